"""Runs the benchmarks named on the command line, or all of them, and prints one table."""

import sys
from importlib import import_module

NAMES = ("start_up", "explore", "topics", "angles", "crowd", "without_opengl", "commands", "files")

print("| Work | Takes | Beside | Which takes | Ratio | Target |\n|---|--:|---|--:|---|---|")
missed = 0
for name in sys.argv[1:] or NAMES:
    for result in import_module(f"benchmarks.{name}").results():
        print(result.row(), flush=True)
        missed += not result.met
sys.exit(bool(missed))
