import os
import sys
from importlib import import_module

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the `mooring` command does

SUITES = (
    "design",
    "sensitivity",
    "integrity",
    "inspection",
    "policy",
    "cracks",
    "reliability",
    "data",
    "simulation",
    "sizes",
    "whole_life",
    "start",
    "sliders",
    "load",
)

for name in sys.argv[1:] or SUITES:
    print(f"\n### {name}\n\n| Case | Measured | Aim |\n|---|---|---|")
    for row in import_module(f"benchmarks.{name}").measure():
        print(f"| {' | '.join(row)} |", flush=True)
