PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test long-test lint proofs certificates rules

verify: .venv/ready
	$(BIN)/python -m exactbounds.verify --all

test: .venv/ready-test
	$(BIN)/python -m compileall -q exactbounds  # many tests start a new process
	$(BIN)/python -m pytest -q -n 2 --dist loadgroup

long-test: .venv/ready-test
	PYTHONPATH=tests $(BIN)/python -m formulas.generated.long_run $(ARGS)

lint: .venv/ready-lint
	$(BIN)/ruff check .
	$(BIN)/mypy

proofs: .venv/ready
	$(BIN)/python -m exactbounds.verify --all --kernel

certificates: .venv/ready
	$(BIN)/python -m exactbounds.verify --all --certificates proofs/certificates

rules: .venv/ready
	$(BIN)/python proofs/find_rules.py

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/ready-%: .venv/ready
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
