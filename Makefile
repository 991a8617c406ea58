BIN := .venv/bin
INSTALL := sh installer/python install.py
# The tests start hundreds of processes, which should not each compile the source.
unexport PYTHONDONTWRITEBYTECODE
# Four workers of one thread keep two cores busy while browsers wait. See tests/support/lanes.py.
PYTEST := SHIMER_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest \
	--numprocesses 4 --dist loadgroup --no-loadscope-reorder

.PHONY: run install check test test-arm test-gpu test-tools lint lint-python lint-extension

run:
	@$(INSTALL)

install:
	@$(INSTALL) --no-setup

# For use while working: the Python linters, and quick tests of the formats.
QUICK := tests/codec/test_{coder,seal,vectors,forks,weights}.py tests/text/test_limits.py \
	tests/vault/test_{invite,vectors}.py tests/fuzz tests/launcher/test_other_systems.py
check: SHELL := bash
check: lint-python
	$(PYTEST) $(QUICK)

test: test-tools
	$(PYTEST) -m 'not emulated_gpt2'

test-arm: test-tools
	SHIMER_THREADS=2 $(BIN)/pytest -m emulated_gpt2 tests/portable/test_under_qemu.py

# For a computer with an NVIDIA card. It builds llama.cpp for CUDA, in .cache/gpu-venv.
test-gpu:
	@sh installer/python -m tests.gpu.run

test-tools: .venv/tools-installed node_modules/.package-lock.json .cache/arm-root/compiled
	.ci/system-packages
	$(BIN)/shimer model pull gpt2

.cache/arm-root/compiled: .venv/tools-installed $(shell find daemon/shimerd/engines/portable -name '*.py')
	.ci/system-packages
	.ci/arm-python -c 'from shimerd.engines.portable import self_check; self_check()'
	@touch $@

lint: lint-python lint-extension

lint-python: .venv/tools-installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

lint-extension: node_modules/.package-lock.json
	npm run lint

# For development llama.cpp is compiled, or comes from pip's cache.
.venv/tools-installed: pyproject.toml
	@SHIMER_WHEELS=$${SHIMER_WHEELS:-off} $(INSTALL) --no-setup --extras test,lint
	@touch $@

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || .ci/system-packages
	npm ci --no-audit --no-fund
