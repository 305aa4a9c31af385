"""Time pdscheck against baselines, as whole processes. Run `python -m benchmarks --help`."""
