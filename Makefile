PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# `make bench BENCH=latency` runs one.
BENCH ?= $(filter-out __init__ common,$(basename $(notdir $(wildcard benchmarks/*.py))))

.PHONY: run test lint bench screenshots image-test

run: $(VENV)/.run
	$(BIN)/mxcore app $(ARGS)

# All at the lowest priority, or the other tests would starve the dashboard's background workers.
test: $(VENV)/.dev
	@$(BIN)/python -m tests.browser.install
	nice -n 19 $(BIN)/python -m pytest -n 2 --dist loadgroup --no-loadscope-reorder $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev
	$(if $(filter schedule_openql,$(BENCH)),-$(BIN)/python -m pip install --quiet qutechopenql)
	$(if $(filter compiler,$(BENCH)),-$(BIN)/python -m pip install --quiet pytket)
	@for name in $(BENCH); do printf '\n## %s\n' $$name; $(BIN)/python -m benchmarks.$$name || exit; done

screenshots: $(VENV)/.dev
	$(BIN)/python -m docs.screenshots

image-test: $(VENV)/.dev
	$(BIN)/python -m tests.replay_dockerfile

$(BIN)/python:
	@echo 'Making a Python environment in $(VENV).'
	@$(PYTHON) -m venv $(VENV)

# Kernels and the opening examples are compiled here, so that nobody waits for them in the browser.
$(VENV)/.run: pyproject.toml | $(BIN)/python
	@echo 'Installing the libraries. This happens once, and takes a minute or two.'
	@$(BIN)/python -m pip install -e .
	@$(BIN)/python -m mxcore.ui.warmup
	@touch $@

$(VENV)/.dev: $(VENV)/.run
	$(BIN)/python -m pip install --quiet -e '.[dev]'
	touch $@
