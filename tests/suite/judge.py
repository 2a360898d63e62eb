"""Runs one case, and says whether its answer is right."""

import dataclasses
import math
import resource
import shlex
import signal
import subprocess
import typing

from verification import harness

RIGHT, WRONG, UNCONVERGED, FAILED, TIMED_OUT = VERDICTS = (
    "right", "WRONG", "not converged", "failed", "timed out")
SMOOTH, SHOCKED, TURBULENT = 60, 100, 150  # the most nonlinear iterations of a steady run
PATIENCE = 30  # wall time over processor time, beyond which a run is taken to hang


class Figure(typing.NamedTuple):
    name: str
    error: float
    allowance: float

    @property
    def share(self):
        """Of the allowance that the error takes."""
        return abs(self.error) / self.allowance if math.isfinite(self.error) else math.inf

    def __str__(self):
        return f"{self.name}: {abs(self.error):.1e} of {self.allowance:.1e}"


def near(name, value, right, fraction):
    return Figure(f"{name} {value:.5g} for {right:.5g}", value / right - 1, fraction)


def between(name, value, low, high):
    return Figure(f"{name} {value:.5g} for {low:.5g} to {high:.5g}", value - (low + high) / 2,
                  (high - low) / 2)


@dataclasses.dataclass
class Case:
    name: str  # group/case
    measure: typing.Callable  # takes a Trial, solves with it, and returns Figures
    iteration_limit: float = SMOOTH  # of each of its runs
    seconds_limit: int = 60  # of processor time, for each rank of each run

    @property
    def group(self):
        return self.name.split("/")[0]


@dataclasses.dataclass
class Outcome:
    name: str
    parameters: str = ""
    verdict: str = FAILED
    remark: str = ""
    nonlinear: int = 0  # these two are of the case's longest run
    linear: int = 0
    seconds: float = 0
    slow: bool = False  # over its limit of iterations


class NoAnswer(Exception):
    """Holds the verdict and its cause."""


def _processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Trial:
    """Is handed to a case, and keeps the account of its runs."""

    def __init__(self, case, folder, options):
        self.case, self.folder, self.options = case, folder, options
        self.outcome = Outcome(case.name)

    def solve(self, deck, *settings, restart=False):
        """The Results of a run that claims an answer. Any other run ends the case."""
        words = harness.run_words(deck, self.folder, *settings, *self.options.set, restart=restart)
        process = self._execute(words)
        results = harness.Results(self.folder / "out")
        complaint = " ".join(process.stderr.split())[:160]
        if process.returncode in (-signal.SIGKILL, 128 + signal.SIGKILL):
            raise NoAnswer(TIMED_OUT, "killed")
        if process.returncode not in (0, 3) or not (results.directory / "summary.json").exists():
            raise NoAnswer(FAILED, f"exit {process.returncode}: {complaint}")
        summary, outcome = results.summary, self.outcome
        outcome.nonlinear, outcome.linear = max(
            (outcome.nonlinear, outcome.linear),
            (summary["nonlinear_iterations"], summary["linear_iterations"]))
        if summary["status"] not in ("converged", "finished"):
            raise NoAnswer(UNCONVERGED, summary.get("message", complaint)[:160])
        return results

    def _execute(self, words):
        """The limit is on processor time, so that a busy machine changes no verdict."""
        limit, ranks = self.options.seconds or self.case.seconds_limit, self.options.ranks
        start = _processor_seconds()
        with open(self.folder / "log.txt", "a", encoding="utf-8") as log:
            print("$", shlex.join(harness.command(*words, ranks=ranks)), file=log, flush=True)
            try:
                process = harness.macroflow(
                    *words, ranks=ranks, cwd=self.folder, timeout=PATIENCE * limit,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)))
            except subprocess.TimeoutExpired:
                raise NoAnswer(TIMED_OUT, "it hangs") from None
            finally:
                self.outcome.seconds += _processor_seconds() - start
            log.write(process.stdout + process.stderr)
        return process


def judge(case, folder, options):
    trial = Trial(case, folder, options)
    outcome = trial.outcome
    try:
        figures = sorted(case.measure(trial), key=lambda figure: -figure.share)
    except NoAnswer as reason:
        outcome.verdict, outcome.remark = reason.args
        return outcome
    except (ValueError, LookupError) as error:  # as when there is no shock to measure
        outcome.verdict, outcome.remark = WRONG, f"the answer cannot be measured: {error!r}"
        return outcome
    missed = [figure for figure in figures if figure.share > 1]
    outcome.verdict = WRONG if missed else RIGHT
    outcome.remark = "; ".join(map(str, figures if options.verbose else missed or figures[:1]))
    outcome.slow = outcome.nonlinear > case.iteration_limit
    return outcome
