# The benchmarks. See bench/README.md.
BENCH_PLANS ?= .tools/plans/peer
BENCH_CACHE ?= .tools/peer-cache
BENCH_OUT ?= docs/measured
BENCH_WRAP ?=
BENCH_PAPERS ?=

bench_venv   := .tools/bench
bench_python := PYTHONPATH=$(CURDIR)/bench $(CURDIR)/$(bench_venv)/bin/python

.PHONY: bench bench-methods bench-lint bench-test bench-programs

bench: bench-programs $(bench_venv)/installed
	$(bench_python) -m taktbench --taktbox .tools/taktbox --export .tools/export \
		--cache $(BENCH_CACHE) --out $(BENCH_OUT) --wrap '$(BENCH_WRAP)' $(BENCH_PLANS)

bench-methods: bench-programs $(bench_venv)/installed
	$(bench_python) -m taktbench.papers .tools/taktbox .tools/plans/papers docs/methods.md $(BENCH_PAPERS)

bench-programs:
	go build -o .tools/ ./cmd/taktbox ./bench/export
	rm -rf .tools/plans
	go run ./bench/generate .tools/plans

bench-lint: $(bench_venv)/installed
	$(bench_python) -m ruff check .
	$(bench_python) -m ruff format --check bench
	cd bench && $(bench_python) -m mypy .

bench-test: $(bench_venv)/installed
	go build -o .tools/ ./bench/export
	cd bench && TAKTBOX_EXPORT=$(CURDIR)/.tools/export $(bench_python) -m pytest

$(bench_venv)/installed: bench/requirements.txt
	python3 -m venv $(bench_venv)
	$(bench_venv)/bin/pip install --quiet --requirement $<
	touch $@
