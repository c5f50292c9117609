PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile
COMPILE_SEARCH := $(BIN)/python -m fogpat._solver.search.warm_up
LOCK := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --all-extras \
	--no-annotate --custom-compile-command "make lock"

.PHONY: app demo install dev test test-all lint bench lock

demo: install  ## Run the pipeline on a synthetic class.
	$(BIN)/fogpat run

app: install  ## Set up teams in a browser. Its files go in teams/, which git ignores.
	mkdir -p teams && cd teams && ../$(BIN)/fogpat app

install: .venv/run.installed
dev: .venv/dev.installed

# What was edited is compiled first, or else each worker and each of their children might do that.
test: CHOICE = -m "not slow"
test test-all: dev
	$(BIN)/python -m compileall -q fogpat flows tasks
	$(COMPILE_SEARCH)
	$(BIN)/pytest -n 3 --dist loadgroup $(CHOICE)

# mypy cannot follow the mapping of flows/ and tasks/ into the package, so it reads a copy
# that is laid out as the wheel is.
lint: dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint sql
	node_modules/.bin/biome check --error-on-warnings
	node_modules/.bin/tsc
	rm -rf build/typed && mkdir -p build/typed && cp -R fogpat build/typed/
	cp -R flows tasks sql expectations build/typed/fogpat/
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache fogpat

bench: install  ## CONFIGS="a.toml b.toml" adds your own cases.
	$(BIN)/python benchmarks/run.py $(CONFIGS)

lock:  ## Needs uv.
	$(LOCK) --group dev --output-file requirements/dev.txt
	$(LOCK) --group build --constraint requirements/dev.txt --output-file requirements/run.txt

node_modules/.package-lock.json: package-lock.json  # Only lint needs Node.
	npm ci --ignore-scripts --no-audit --no-fund

$(BIN)/python:
	$(PYTHON) -m venv .venv

# The search compiles while the other packages install. Bytecode comes last, on every core, and
# leaves out the libraries' own tests. As in pip, a file that does not compile is passed over.
.venv/%.installed: requirements/%.txt pyproject.toml | $(BIN)/python
	@echo "Installing the locked packages. The first time, this takes a minute or two."
	$(INSTALL) --constraint $< numba scipy
	$(COMPILE_SEARCH) & \
	$(INSTALL) --requirement $< && \
	$(INSTALL) --no-deps --no-build-isolation --editable . || exit; \
	$(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib fogpat flows tasks; \
	wait
	touch $@
