"""Each module prints tables of docs/benchmarks.md: `python -m benchmarks.NAME`."""

from extraction.parallel import tune_process

tune_process()
