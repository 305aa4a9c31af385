PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
export PDSCHECK_OFFLINE := 1

.PHONY: install demo test test-slow lint format docs bench

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) -e .
	touch $@

.venv/developing: .venv/installed
	$(PIP) -e ".[test,lint,cluster]"
	touch $@

demo: .venv/installed
	$(BIN)/python examples/demo.py

test: .venv/developing
	$(BIN)/pytest -q -n auto -m "not slow"

test-slow: .venv/developing
	$(BIN)/pytest -q -n auto -m slow

lint: .venv/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

format: .venv/developing
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

docs: .venv/installed
	$(BIN)/pdscheck rules --format markdown > docs/rules.md
	for name in acs alice marsis tes; do \
		$(BIN)/pdscheck profiles show $$name --format markdown > docs/instruments/$$name.md || exit; \
	done

bench: .venv/developing
	$(BIN)/python -m benchmarks $(ARGS)
