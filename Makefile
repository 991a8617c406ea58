PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check

# Shimer does not use llama.cpp's image support, and leaving it out shortens the compile.
export CMAKE_ARGS := -DLLAVA_BUILD=OFF $(CMAKE_ARGS)

.PHONY: run install test test-tools lint

run: install
	$(BIN)/shimer model pull gpt2
	$(BIN)/shimer serve

install: .venv/installed

# Each of the two workers gets one thread, and whole files, which share their models and browsers.
test: test-tools
	SHIMER_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile

test-tools: .venv/tools-installed node_modules/.package-lock.json
	.ci/system-packages
	$(BIN)/shimer model pull gpt2

lint: .venv/tools-installed node_modules/.package-lock.json
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	npm run lint

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Shimer needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	@echo "Installing. The first time, llama.cpp compiles for several minutes."
	$(PIP) install --editable .
	@touch $@

.venv/tools-installed: .venv/installed
	$(PIP) install --quiet --editable '.[test,lint]'
	@touch $@

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || .ci/system-packages
	npm ci --no-audit --no-fund
