"""Prints the cost of examples/couette.yaml, and the memory of each further macro-element.

    python3 tests/benchmarks/footprint.py

MF_PROGRAM names the program.
"""

import importlib
import pathlib
import resource
import statistics
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "verification"))
harness = importlib.import_module("harness")
DECK = harness.EXAMPLES / "couette.yaml"


def core_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    times = []
    for _ in range(5):
        start = core_seconds()
        small = harness.solve(DECK).summary
        times.append(core_seconds() - start)
    print(f"{small['macro_elements']} macro-elements: {statistics.median(times):.2f} core-seconds "
          f"({min(times):.2f} to {max(times):.2f})")
    large = harness.solve(DECK, "mesh={box: {cells: [3, 3, 3]}}").summary
    growth = {key: large[key] - small[key] for key in ("macro_elements", "peak_memory_bytes")}
    print(f"each of {growth['macro_elements']} more: "
          f"{growth['peak_memory_bytes'] / growth['macro_elements'] / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
