"""What the validation scripts share. Each has named cases, which print figures beside their ranges.

    python3 tests/validation/pipe.py [CASE]... [--set KEY=VALUE]... [--ranks N] [--keep FOLDER]

The exit status is 1 if a figure misses. A case whose mesh or reference data is not at hand
(MF_SAMPLE_MESHES, MF_SAMPLE_GRIDS, MF_REFERENCE_DATA) is skipped. MF_PROGRAM names the program.
"""

import argparse
import importlib
import os
import pathlib
import resource
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "verification"))
harness = importlib.import_module("harness")


class Missing(Exception):
    pass


def _existing(folder, variable, name):
    path = pathlib.Path(folder, name).resolve()
    if not (folder and path.is_file()):
        raise Missing(f"set {variable} to a folder that holds {name}")
    return path


def sample_mesh(name):
    return _existing(harness.SAMPLE_MESHES, "MF_SAMPLE_MESHES", name)


def sample_grid(name):
    return _existing(os.environ.get("MF_SAMPLE_GRIDS", ""), "MF_SAMPLE_GRIDS", name)


def reference_data(name):
    return _existing(harness.REFERENCE_DATA, "MF_REFERENCE_DATA", name)


def _user_seconds():
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime


class Report:
    """Is handed to each case."""

    def __init__(self, options):
        self.options = options
        self.misses = 0
        self.user_seconds = 0

    def solve(self, deck, *settings):
        """Runs a deck, and prints what that took."""
        start = _user_seconds()
        run = harness.solve(deck, *settings, *self.options.set, ranks=self.options.ranks,
                            folder=self.options.keep, timeout=None)
        self.user_seconds = _user_seconds() - start
        summary = run.summary
        if self.options.verbose:
            print(run.stdout)
        print(f"  {summary['macro_elements']} macro-elements, {summary['unknowns']['trace']} trace "
              f"unknowns; {summary['nonlinear_iterations']} nonlinear and "
              f"{summary['linear_iterations']} linear iterations; {self.user_seconds:.1f} s of "
              f"user time, {summary['peak_memory_bytes'] / 1e6:.0f} MB")
        if summary["status"] == "stopped":
            self.misses += 1
            print(f"  stopped early: {summary['message']}  MISSED")
        return run

    def between(self, name, value, low, high):
        met = low <= value <= high
        self.misses += not met
        print(f"  {name}: {value:.5g}, wanted {low:.5g} to {high:.5g}{'' if met else '  MISSED'}")

    def near(self, name, value, reference, fraction):
        self.between(f"{name} ({value / reference - 1:+.2%})", value,
                     reference - fraction * abs(reference), reference + fraction * abs(reference))


def main(*cases):
    """Cases are functions of a Report."""
    known = {case.__name__: case for case in cases}
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(known)}")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--ranks", type=int, default=1)
    parser.add_argument("--keep", type=lambda path: pathlib.Path(path).resolve(), metavar="FOLDER",
                        help="where to leave the decks and their results")
    parser.add_argument("--verbose", action="store_true", help="show what each run printed")
    report = Report(parser.parse_args())
    if not set(report.options.cases) <= set(known):
        parser.error(f"the cases are {', '.join(known)}")
    if report.options.keep:
        report.options.keep.mkdir(parents=True, exist_ok=True)
    for name in report.options.cases or known:
        print(name, flush=True)
        try:
            known[name](report)
        except Missing as missing:
            print(f"  skipped: {missing}")
    sys.exit(report.misses > 0)
