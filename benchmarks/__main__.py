import sys
from importlib import import_module

SUITES = ("design", "sensitivity", "inspection", "policy", "cracks", "reliability", "data", "sliders")

for name in sys.argv[1:] or SUITES:
    print(f"\n### {name}\n\n| Case | Measured | Aim |\n|---|---|---|")
    for row in import_module(f"benchmarks.{name}").measure():
        print(f"| {' | '.join(row)} |", flush=True)
