PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: hunt test lint

hunt: $(VENV)/.ready
	$(BIN)/checker hunt

test: $(VENV)/.ready
	$(BIN)/pytest -n auto

lint: $(VENV)/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

$(VENV)/.ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
