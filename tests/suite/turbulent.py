"""The benchmarks of validation/turbulence.py. Their grids lie in the folder MF_SAMPLE_GRIDS."""

import os
import pathlib
import sys

import judge

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "validation"))
import turbulence  # noqa: E402

FOLDER = os.environ.get("MF_SAMPLE_GRIDS")
SECONDS = 1800


class Report:
    """Keeps the figures of a validation case for the judge."""

    def __init__(self, trial):
        self.solve, self.figures = trial.solve, []

    def between(self, *arguments):
        self.figures.append(judge.between(*arguments))

    def near(self, *arguments):
        self.figures.append(judge.near(*arguments))


def _case(benchmark):
    def measure(trial):
        report = Report(trial)
        benchmark(report)
        return report.figures

    return judge.Case(f"turbulent/{benchmark.__name__}", measure, judge.TURBULENT, SECONDS)


CASES = [_case(benchmark) for benchmark in turbulence.BENCHMARKS]
