# Every target sets up what it needs in .venv, and repeats a step only when its sources change.

PYTHON ?= python3
# Extras to install as well, as in `make test EXTRAS=learn`.
EXTRAS ?=
# Arguments for pytest, as in `make bench ARGS="-k evaluator"`.
ARGS ?=

VENV := $(CURDIR)/.venv
BIN := .venv/bin
LOWEST := target/lowest
RUST := Cargo.toml Cargo.lock $(shell find rust -name Cargo.toml -o -path '*/src/*.rs')

# A file in .venv records that a step is done: `core`, or the name of an extra.
done = $(addprefix .venv/done/,$(1))
LIST_EXTRA := import sys, tomllib; project = tomllib.load(sys.stdin.buffer)["project"]; \
	print(*project["optional-dependencies"][sys.argv[1]], sep="\n")
SAVED_RUNS = $(wildcard .benchmarks/*/*.json)

export PYO3_PYTHON := $(VENV)/bin/python
export PIP_DISABLE_PIP_VERSION_CHECK := 1

.PHONY: demo test test-lowest lint bench clean
.NOTPARALLEL:

demo: $(call done,core)
	$(BIN)/gfjsp solve instances/machine-shop.json --weighted carbon=0.5,tardiness=0.5 \
		--time-limit 3 --out plan.json --report plan.html

test: $(call done,core test $(EXTRAS))
	cargo test --locked --workspace --exclude gfjsp-python
	$(BIN)/pytest $(ARGS)

# Needs uv. The package is built and installed as a user's would be, in an environment of its own.
test-lowest:
	uv venv --quiet --clear --python 3.11 $(LOWEST)
	env -u PYO3_PYTHON uv pip install --quiet --python $(LOWEST) \
		--resolution lowest-direct --reinstall-package gfjsp-fast \
		--requirements pyproject.toml $(addprefix --extra ,test $(EXTRAS)) .
	$(LOWEST)/bin/pytest $(ARGS)

lint: $(call done,core lint test $(EXTRAS))
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

bench: $(call done,core test bench $(EXTRAS))
	$(BIN)/pytest benches -o python_files='bench_*.py' --benchmark-autosave \
		--benchmark-columns=min,median,rounds $(if $(SAVED_RUNS),--benchmark-compare) $(ARGS)

clean:
	rm -rf .venv target python/gfjsp_fast/_core.*.so

$(BIN)/maturin:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet 'maturin>=1.9,<2'
	@mkdir -p .venv/done

# The install is editable, so a change to the Python sources needs no rebuild.
$(call done,core): pyproject.toml $(RUST) | $(BIN)/maturin
	env -u CONDA_PREFIX VIRTUAL_ENV="$(VENV)" $(BIN)/maturin develop --release --locked
	@touch $@

# Asking pip for ".[extra]" would build the core again, so it is given the extra's own list.
$(call done,%): pyproject.toml | $(BIN)/maturin
	$(BIN)/python -c '$(LIST_EXTRA)' $* < $< > $@.txt
	$(BIN)/python -m pip install --quiet --requirement $@.txt
	@touch $@
