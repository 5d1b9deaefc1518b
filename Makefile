# Each target sets up what it needs from a bare Python, 3.11 to 3.14.
PYTHON ?= python3
REGION ?= Nigeria
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# To compile these would take hours, and fail on most computers.
WHEELS := --prefer-binary --only-binary coolprop,llvmlite,numba,pyarrow,pyogrio,pyproj,rasterio,scipy
LOWEST := $(VENV)/lowest
PYTEST := -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder
SOURCES := app cli datasets planning plants regions reports

.PHONY: app plan test test-quick test-keys test-lowest test-programs lint benchmark atlas constraints windows test-windows

plan: $(VENV)/.product
	$(BIN)/coolsite plan "$(REGION)"

app: $(VENV)/.product
	$(BIN)/coolsite app

# Each core has a process of tests already.
test test-quick test-lowest: export OPENBLAS_NUM_THREADS = 1

test: $(VENV)/.tools test-programs
	$(BIN)/python $(PYTEST)

test-quick: $(VENV)/.tools test-programs
	$(BIN)/python $(PYTEST) -m "not slow"

test-keys: $(VENV)/.tools
	COOLSITE_EVERY_KEY=1 $(BIN)/python -m pytest tests/keys

test-programs:
	sh scripts/install_test_programs.sh

# Runs the tests on the oldest version of each library that pyproject.toml allows.
test-lowest: test-programs
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet uv
	$(LOWEST)/bin/python -m uv pip compile --quiet pyproject.toml --resolution lowest-direct \
		--only-binary :all: --output-file $(LOWEST)/versions.txt
	$(LOWEST)/bin/python -m uv pip install --quiet --constraint $(LOWEST)/versions.txt --editable ".[test]"
	$(LOWEST)/bin/python $(PYTEST) --ignore tests/test_install.py

# mypy needs the root of the checkout to bear the package's name.
lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/deptry $(SOURCES)
	mkdir -p $(VENV)/typed && ln -sfn "$(CURDIR)" $(VENV)/typed/coolsite
	cd $(VENV)/typed && ../bin/mypy --config-file coolsite/pyproject.toml \
		--explicit-package-bases $(addprefix coolsite/,$(SOURCES) scripts benchmarks)

benchmark: $(VENV)/.product
	$(INSTALL) --constraint constraints.txt --editable ".[benchmarks]"
	$(BIN)/python -m benchmarks $(PARTS)

windows: $(VENV)/.product
	$(INSTALL) --constraint scripts/windows/constraints.txt uv distlib
	$(BIN)/python -m scripts.windows

test-windows: $(VENV)/.product
	$(BIN)/python -m scripts.windows.under_wine

atlas: $(VENV)/.product
	$(INSTALL) xarray netcdf4 country-converter babel
	$(INSTALL) --no-deps --upgrade --target $(VENV)/atlas-sources -r scripts/atlas/sources.txt
	$(BIN)/python -m scripts.atlas $(VENV)/atlas-sources "$(NATURAL_EARTH)" "$(STATISTICS)"

# Moves every dependency to its newest version.
constraints:
	$(PYTHON) -m venv --clear $(VENV)/newest
	$(VENV)/newest/bin/python -m pip install --quiet ".[test]"
	$(VENV)/newest/bin/python -m pip list --format freeze \
		--exclude coolsite --exclude pip --exclude setuptools > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) $(WHEELS) --constraint constraints.txt --editable . \
		|| { echo "Trying the newest libraries that are built for this computer."; \
			$(INSTALL) $(WHEELS) --editable .; } \
		|| { echo "There is no network, or no libraries for this computer. See Install in README.md."; \
			false; }
	touch $@

$(VENV)/.tools: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --constraint constraints.txt --editable ".[test]"
	touch $@ $(VENV)/.product
