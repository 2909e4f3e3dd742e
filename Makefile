PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: hunt test lint findings

hunt: $(VENV)/.ready
	$(BIN)/checker hunt

test: $(VENV)/.ready
	$(BIN)/pytest -n auto

lint: $(VENV)/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

findings: $(VENV)/.ready
	$(BIN)/checker hunt --record
	$(BIN)/checker report --out docs/findings.md

$(VENV)/.ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
