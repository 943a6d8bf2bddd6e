PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: book test install chapter lab lint bench faults clean

book: $(INSTALLED)
	$(BIN)/jupyter-book build book -W -n --all --keep-going
	@echo "The book is at $(CURDIR)/book/_build/html/index.html"

test: $(INSTALLED)
	$(BIN)/pytest

install: $(INSTALLED)

$(INSTALLED): requirements.txt requirements-dev.txt pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -r requirements-dev.txt
	touch $@

# make chapter NAME=static_swap
chapter: $(INSTALLED)
	@test -f book/$(NAME).md || { echo "NAME must name a page, as in NAME=static_swap"; exit 1; }
	BOOK_CHAPTER=$(NAME) $(BIN)/jupyter-book build book --all --path-output book/_build/chapter
	@echo "The chapter is at $(CURDIR)/book/_build/chapter/_build/html/$(NAME).html"

# Binder's own set-up script, with Jupyter's settings kept inside .venv.
lab: export PATH := $(CURDIR)/$(BIN):$(PATH)
lab: export JUPYTER_CONFIG_DIR := $(CURDIR)/.venv/lab-settings
lab: $(INSTALLED)
	bash postBuild
	$(BIN)/jupyter lab $(LAB_OPTIONS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.speed

faults: $(INSTALLED)
	$(BIN)/python -m benchmarks.faults

clean:
	rm -rf book/_build book/coursework
