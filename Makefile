PYTHON ?= python3
BIN := .venv/bin
UV ?= $(if $(shell command -v uv),uv)

PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadgroup

.PHONY: lab test test-all lint

lab: .venv/installed
	@echo "Opening JupyterLab. Press Ctrl+C here to close it."
	$(BIN)/workbench lab $(OPTIONS)

test: .venv/installed
	$(PYTEST) -m "not slow"

test-all: .venv/installed
	$(PYTEST)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	@echo "Making a Python environment in .venv. This is done once."
	@$(PYTHON) -m venv .venv
ifneq ($(UV),)
	@echo "Installing JupyterLab and the scientific libraries with uv. Its last step is silent for up to a minute..."
	@$(UV) pip install --compile-bytecode --python $(BIN)/python --editable ".[dev]"
else
	@echo "Installing JupyterLab and the scientific libraries with pip. This takes a few minutes..."
	@$(BIN)/python -m pip install --disable-pip-version-check --editable ".[dev]"
endif
	@touch $@
