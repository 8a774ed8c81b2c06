PYTHON ?= python3
BIN := .venv/bin
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile

.PHONY: run test test-long compiled lint docs benchmarks

run: .venv/installed
	$(BIN)/mooring serve

test: .venv/installed-dev compiled
	$(PYTEST) -m "not long"

test-long: .venv/installed-dev compiled
	$(PYTEST) -m long

# Before the tests, since a process that compiles a solver rounds differently from those that load it.
compiled: .venv/installed
	$(BIN)/python -m mooring_core.cli.precompile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	$(BIN)/python -m mooring_core.study.reference > docs/study-keys.md
	$(BIN)/python -m mooring_core.validation.page > docs/validation.md

benchmarks: .venv/installed-dev
	$(BIN)/python -m benchmarks

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt -e .
	$(BIN)/python -m mooring_core.cli.precompile
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install --quiet -r requirements-dev.txt
	touch $@
