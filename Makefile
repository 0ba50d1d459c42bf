# Needs only Python 3.11 or newer. `make run ARGS="--port 8080"` and `make test ARGS="-k motor"`
# pass options on; PYTHON=... chooses the interpreter.

RECENT = -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$name $(RECENT) 2>/dev/null && echo $$name && break; done)
BIN = .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
RUN = $(or $(PYTHON),$(error Recalque needs Python 3.11 or newer)) run.py
PYTEST_OPTIONS = --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
# Tests start many processes, each of which would otherwise compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-all test-servers lint

run:
	@exec $(RUN) $(ARGS)

test: .venv/has-test
	$(BIN)/python -m pytest $(PYTEST_OPTIONS) -m "not slow" $(ARGS)

test-all: .venv/has-test
	$(BIN)/python -m pytest $(PYTEST_OPTIONS) $(ARGS)

# The suite on a PostgreSQL and a Redis of its own. The tests left out always start theirs.
test-servers: .venv/has-test
	$(BIN)/python -m tests.faults.servers \
		$(BIN)/python -m pytest $(PYTEST_OPTIONS) --ignore tests/faults --ignore tests/frozen $(ARGS)

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

.venv/has-product: pyproject.toml constraints.txt
	@$(RUN) --install

.venv/has-%: .venv/has-product
	@echo "Installing the $* tools into .venv..."
	@$(RUN) --install $*
	@touch $@
