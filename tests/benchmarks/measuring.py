"""Takes measurements side by side, and keeps each one as soon as it is made."""

import collections
import hashlib
import importlib
import json
import pathlib
import resource
import shutil
import statistics
import subprocess
import sys
import time

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "validation"))
figures = importlib.import_module("figures")
harness, Missing = figures.harness, figures.Missing
LIBRARY = pathlib.Path(harness.PROGRAM).parents[1] / "lib/libmacroflow.so"

# `take` returns a map that JSON can hold. It goes stale when one of the files in `inputs` changes.
Job = collections.namedtuple("Job", "name inputs take")


class Clock:
    """Times the processes that end within a `with` block: user plus system time, of them all."""

    @staticmethod
    def _used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def __enter__(self):
        self._start = self._used()
        return self

    def __exit__(self, *_):
        self.core_seconds = self._used() - self._start


def require(program, package):
    """Installs Debian's package if the program is not there."""
    if not shutil.which(program):
        subprocess.run([harness.SOURCE_DIR / "tools/install-packages", package], stdout=sys.stderr)
    if not shutil.which(program):
        raise Missing(f"{program} is not on the PATH; Debian has it in the package {package}")


def macroflow(example, *settings, ranks=1):
    """Its result is summary.json, with `core_seconds` and the columns of `history`."""
    deck = harness.EXAMPLES / f"{example}.yaml"

    def take():
        with Clock() as clock:
            run = harness.solve(deck, *settings, ranks=ranks, timeout=None)
        return {**run.summary, "core_seconds": clock.core_seconds,
                "history": {name: column.tolist() for name, column in run.history.items()}}

    return Job(" ".join([example, *settings] + [f"on {ranks} ranks"] * (ranks > 1)),
               [LIBRARY, deck], take)


def resolution(m, p):
    return f"discretization.subdivisions={m}", f"discretization.degree={p}"


def seconds(results):
    return [result["core_seconds"] for result in results]


def spread(values):
    """The median, and the range if there are several."""
    extremes = f" ({min(values):.3g} to {max(values):.3g})" if len(values) > 1 else " (one run)"
    return f"{statistics.median(values):.3g}{extremes}"


def table(headings, rows):
    for row in headings, ["---"] * len(headings), *rows:
        print("| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell)
                                for cell in row) + " |")


class Bench:
    """Is handed to each study. Results are lines of JSON in one file; the last of a name counts."""

    def __init__(self, options):
        self.options, self.misses = options, 0
        self._path, self._kept = options.results / "results.jsonl", {}
        if options.resume and self._path.exists():
            for entry in map(json.loads, self._path.read_text().splitlines()):
                self._kept[entry["name"], entry["round"], entry["inputs"]] = entry["result"]

    def pick(self, full, quick):
        return quick if self.options.quick else full

    def compare(self, jobs, rounds=1):
        """Maps each label to its results. Jobs take turns, so that a busy spell slows them all."""
        results = {label: [] for label in jobs}
        for number in range(self.options.rounds or self.pick(rounds, 1)):
            for label, job in jobs.items():
                results[label].append(self._result(job, number))
        return results

    def bound(self, name, values, low=0, high=float("inf")):
        """Prints a figure of each round beside its target, which the median must meet."""
        met = low <= statistics.median(values) <= high or self.options.quick
        self.misses += not met
        wanted = f"at least {low:.3g}" if low else f"at most {high:.3g}"
        print(f"{name}: {spread(values)}; wanted {wanted}{'' if met else '  MISSED'}")

    def _result(self, job, number):
        inputs = hashlib.sha256(b"".join(pathlib.Path(path).read_bytes() for path in job.inputs))
        key = job.name, number, inputs.hexdigest()
        if key not in self._kept:
            print(f"  {job.name} ...", end="", file=sys.stderr, flush=True)
            start = time.monotonic()
            self._kept[key] = job.take()
            print(f" {time.monotonic() - start:.1f} s", file=sys.stderr)
            with open(self._path, "a") as file:
                print(json.dumps({**dict(zip(("name", "round", "inputs"), key)),
                                  "result": self._kept[key]}), file=file)
        return self._kept[key]


def ratios(above, below):
    return [a / b for a, b in zip(above, below)]
