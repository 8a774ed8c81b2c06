"""The container's health check: `python -m mooring_core.cli.health [PORT]` exits 0 if the dashboard answers."""

import os
import sys
from http.client import HTTPConnection


def healthy(port: int, base_path: str = "") -> bool:
    base = base_path.strip("/")
    connection = HTTPConnection("127.0.0.1", port, timeout=4)
    try:
        connection.request("GET", f"/{base}/_stcore/health" if base else "/_stcore/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


if __name__ == "__main__":
    sys.exit(
        not healthy(int(sys.argv[1]) if sys.argv[1:] else 8501, os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", ""))
    )
