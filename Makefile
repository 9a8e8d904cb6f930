# Each target makes the virtual environment it needs. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: app demo test test-lowest lint docs wheel installers messages validation bench

demo: .venv/installed
	$(BIN)/regionco2 run rbpc-1995

app: .venv/installed-app
	$(BIN)/regionco2 serve

test: .venv/installed-dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadgroup -q

test-lowest: .venv-lowest/installed
	.venv-lowest/bin/python -m pytest -n auto --maxprocesses 4 --dist loadgroup -q

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/installed-docs
	rm -rf build/pages && mkdir -p build/pages
	cp -R README.md README.pt-BR.md docs regionco2 build/pages
	$(BIN)/mkdocs build --strict

wheel: .venv/installed-dev
	$(BIN)/python -m build . >/dev/null
	@ls dist/*.whl

installers: wheel
	$(BIN)/python -m pip install -q pipx uv
	$(BIN)/python tests/distribution/try_installers.py

messages: .venv/installed
	$(BIN)/python tests/catalogues.py
	$(BIN)/python tests/studies/catalogue_pages.py

validation: .venv/installed
	$(BIN)/python tests/studies/validation.py

bench: .venv/installed .venv-peer/installed
	$(BIN)/python tests/benchmarks/run.py .venv-peer/bin/python

.venv-lowest/installed: pyproject.toml
	$(PYTHON) -m venv .venv-lowest
	.venv-lowest/bin/python .ci/lowest_versions.py > .venv-lowest/constraints.txt
	.venv-lowest/bin/python -m pip install -q -c .venv-lowest/constraints.txt -e '.[dev]'
	@touch $@

.venv-peer/installed:
	$(PYTHON) -m venv .venv-peer
	.venv-peer/bin/python -m pip install -q emiproc==2.10.0 pyarrow
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	@touch $@

.venv/installed-app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[app]'
	@touch $@ .venv/installed

.venv/installed-docs: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[docs]'
	@touch $@ .venv/installed

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[dev]'
	@touch $@ .venv/installed
