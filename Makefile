PYTHON ?= python3
BIN := .venv/bin
# For the notebooks' kernels, and for the commands that tests start.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: replicate lab book slides check test lint refresh

replicate: .venv/compiled
	$(BIN)/vlsupport replicate

lab: .venv/compiled
	$(BIN)/jupyter lab notebooks/00_start_here.ipynb --notebook-dir .

book: .venv/publishing
	$(BIN)/python -m book.site

slides: .venv/publishing
	$(BIN)/python -m book.slides

check: lint
	$(BIN)/pytest -q -n auto --dist loadscope -m "not slow"

test: lint
	$(BIN)/pytest -q -n auto --dist loadscope
	NUMBA_BOUNDSCHECK=1 NUMBA_CACHE_DIR=build/boundscheck $(BIN)/pytest -q -n auto --dist loadscope -m "not slow"
	$(BIN)/pytest -q --nbval --nbval-current-env notebooks

lint: .venv/developing
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

# Execute all notebooks in place. The first reads the papers' claims, so it comes last.
refresh: replicate
	$(BIN)/python -m tests.notebooks.refresh

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.lock --editable .
	touch $@

.venv/compiled: .venv/installed
	$(BIN)/vlsupport compile
	touch $@

.venv/publishing: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.lock --editable ".[book]"
	touch $@

.venv/developing: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.lock --editable ".[dev,dask,book]"
	touch $@
