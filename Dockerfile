FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1 \
    STREAMLIT_SERVER_HEADLESS=true

WORKDIR /src
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt
COPY . ./
RUN pip install --no-cache-dir --no-deps .
RUN python -P -m mooring_core.cli.precompile

RUN useradd --uid 10001 --no-create-home mooring
USER 10001
WORKDIR /

EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s CMD ["python", "-m", "mooring_core.cli.health"]
CMD ["mooring", "serve", "--host", "0.0.0.0"]
