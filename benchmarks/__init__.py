"""Speed and memory, measured in one run. `python -m benchmarks [NAME...]` prints the tables of docs/performance.md."""
