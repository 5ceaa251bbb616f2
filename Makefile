PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(shell find earsearch/kernel/src -type f)
tests = $(1:%=tests/*/test_%.py)
KERNEL_TESTS := $(call tests,counts labeller saturated completions vertex_tree graph_files reconstruction constraints invariants critical regular random_formulas verdicts polynomials distinct)
PACKAGE_TESTS := $(call tests,bad_input counts database invariants python_use report sites)

.PHONY: demo test test-on-pool test-on-old-pool test-lengthy test-lowest test-thorough lint sanitize benchmark

# The environment, with the kernel built from the present sources.
.venv/installed: pyproject.toml CMakeLists.txt $(KERNEL)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable . $(PIP_FLAGS)
	touch $@

.venv/developing: pyproject.toml CMakeLists.txt $(KERNEL)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]' $(PIP_FLAGS)
	touch $@ .venv/installed

# The table of names in the manual comes from their definitions.
docs/invariants.md: .venv/installed earsearch/expressions/library.py earsearch/properties/*.py
	sed -i '/^|/d' $@
	$(BIN)/python -P -c 'from earsearch.expressions.descriptions import *; print(*table_for_the_manual(), sep="\n")' >>$@

demo: .venv/installed
	rm -rf build/demo
	$(BIN)/earsearch-plan saturated -n 3:10 -r 4 --out build/demo
	$(BIN)/earsearch work build/demo
	$(BIN)/earsearch-collect build/demo
	$(BIN)/earsearch export build/demo --format csv
	$(BIN)/earsearch report build/demo

test: .venv/developing
	$(BIN)/pytest -n auto --dist worksteal -m 'not pool and not lengthy and not thorough'

# These mostly wait, so many of them run at once.
test-on-pool: .venv/developing
	$(BIN)/pytest -n 8 -m 'pool and not alone'
	$(BIN)/pytest -m alone

test-on-old-pool:
	CONDOR_POOL_VERSION=23 $(BIN)/pytest -n 4 -m logs

test-lengthy: .venv/developing
	$(BIN)/pytest -n auto --dist worksteal -m 'lengthy and not thorough'

# The oldest version of each package that we declare and that $(PYTHON) can install.
LOWEST = build/lowest-$(notdir $(PYTHON))
test-lowest: .venv/developing
	$(BIN)/uv venv --quiet --clear --python $(PYTHON) $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct \
		--config-setting wheel.cmake=false --editable . --requirement pyproject.toml --extra postgres
	$(BIN)/uv pip install --quiet --python $(LOWEST) hypothesis numpy playwright pytest
	EARSEARCH_KERNEL=$$(find $(CURDIR)/.venv -name 'libearsearch.*') \
	$(LOWEST)/bin/pytest -m 'not pool and not lengthy and not thorough' $(PACKAGE_TESTS)

test-thorough: .venv/developing
	$(BIN)/pytest -n auto -m thorough

lint: .venv/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/clang-format --dry-run -Werror $(KERNEL) examples/*.c
	$(CC) -fsyntax-only -Wall -Wextra -Wshadow -Werror -I earsearch/kernel/src earsearch/kernel/src/formulas/reals.h
	$(BIN)/mypy
	$(BIN)/lint-imports

# The SSSE3 path differs from the portable one by one instruction, and costs minutes to build.
build/sanitize/libearsearch.so: CMakeLists.txt $(KERNEL)
	cmake -S . -B build/sanitize -DEARSEARCH_SANITIZE=ON -DEARSEARCH_WERROR=ON -DEARSEARCH_LEAVE_OUT=ssse3
	cmake --build build/sanitize --parallel 2

# Python itself is not built with the sanitizers, so their runtime is preloaded. Needs GCC and CMake.
sanitize: .venv/developing build/sanitize/libearsearch.so
	EARSEARCH_KERNEL=$(CURDIR)/build/sanitize/libearsearch.so ASAN_OPTIONS=detect_leaks=0 \
	CC="env -u LD_PRELOAD $(CC) -fsanitize=address,undefined -fno-sanitize-recover=all" \
	LD_PRELOAD="$$(c++ -print-file-name=libasan.so) $$(c++ -print-file-name=libstdc++.so)" \
	$(BIN)/pytest -n auto -m 'not unsanitized and not thorough' $(KERNEL_TESTS)

benchmark: .venv/developing
	$(BIN)/python benchmarks/against_geng.py
	$(BIN)/python benchmarks/random_searches.py
	$(BIN)/python benchmarks/spellings.py
	$(BIN)/python benchmarks/questions.py
	$(BIN)/python benchmarks/formulas.py
	$(BIN)/python benchmarks/reals.py
	$(BIN)/python benchmarks/critical.py
	$(BIN)/python benchmarks/specialists.py
	$(BIN)/python benchmarks/sources.py
	$(BIN)/python benchmarks/hard_graphs.py
	$(BIN)/python benchmarks/saturated.py
	$(BIN)/python benchmarks/edges.py
	$(BIN)/python benchmarks/campaigns.py
	$(BIN)/python benchmarks/verification.py
