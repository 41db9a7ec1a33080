# Every target makes the environment first if it is missing. Choose another interpreter with `make PYTHON=python3.12`.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: parts test lint docs record benchmarks

parts: $(VENV)/has-cadgen
	$(BIN)/cadgen build specs -o out

# The tests run one to a core, so threads in the maths libraries would only slow them.
test: $(VENV)/has-dev-tools
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto

lint: $(VENV)/has-dev-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/has-cadgen
	$(BIN)/python -m scripts.spec_reference

record: $(VENV)/has-dev-tools parts
	$(BIN)/python -m tests.public_surface out

benchmarks: $(VENV)/has-cadgen
	$(BIN)/python -m pip install --quiet --editable '.[bench]'
	$(BIN)/python benchmarks/builds.py
	$(BIN)/python benchmarks/gears.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-cadgen: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-dev-tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/has-cadgen
