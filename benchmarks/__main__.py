"""Each job beside its baseline: python -m benchmarks [MODULE ...], or with none, every module here."""

import os
import sys
from importlib import import_module
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command line does.

print("| Job | Crosszone | Baseline | Result | Target |\n|---|--:|--:|---|---|")
for group in sys.argv[1:] or sorted(file.stem for file in Path(__file__).parent.glob("[a-z]*.py")):
    for row in getattr(import_module(f"benchmarks.{group}"), "rows", tuple)():
        print("| " + " | ".join(row) + " |", flush=True)
