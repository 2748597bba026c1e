PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
BENCHMARKS ?= savings plans rules quotes outputs pensions scale

.PHONY: demo test lint format benchmark setup clean

demo: setup
	$(BIN)/perenne demo --out out/demo

test: lint
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

format: setup
	$(BIN)/ruff format -q .
	$(BIN)/ruff check -q --fix .

benchmark: setup
	for name in $(BENCHMARKS); do $(BIN)/python -m tests.benchmarks.$$name || exit; done

setup: $(UV)
	@$(UV) sync --quiet --all-extras --python $(PYTHON)

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet uv

clean:
	rm -rf .tools .venv build out *.egg-info uv.lock
