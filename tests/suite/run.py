"""Judges the steady solver: is each answer right, and what did it cost?

Each case prints its verdict, its nonlinear and linear iterations, its processor seconds, and the
error that is nearest to its allowance. WRONG means that the run claimed to have converged.

The exit status is 1 if a case is WRONG, if one outside the sweep is not right or takes too many
iterations, or if under 98% of the sweep converges. MF_PROGRAM names the program, MF_CASES the
folder with the decks of the group `table`, and MF_SAMPLE_GRIDS that with the grids of `turbulent`.
"""

import argparse
import collections
import concurrent.futures
import fnmatch
import multiprocessing
import pathlib
import shutil
import sys
import tempfile

import examples
import judge
import small
import sweep
import table
import turbulent

CONVERGING = 0.98  # the least share of the sweep
QUICK = ["small/slow-*", "small/conduction-*", "small/rooms", "small/plate-1e-7",
         "small/back-pressure*", "sweep/*-1"]
_selected = []  # Workers inherit the cases, which hold closures and so cannot be sent to them.


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("patterns", nargs="*", metavar="PATTERN",
        help="a group (table, small, examples, turbulent, sweep), a family (couette), a case "
             "(couette-7, table/wedge), or any of them with wildcards")
    add("--quick", action="store_true", help="a few small cases of each kind")
    add("--ranks", type=int, default=1)
    add("--jobs", type=int, default=1, help="how many cases run at once")
    add("--seed", type=int, default=0, help="of the sweep")
    add("--count", type=int, default=256, help="of the sweep's cases, over all its families")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="changes every deck")
    add("--seconds", type=int, help="the limit of processor time, in place of each case's own")
    add("--from-exact", action="store_true",
        help="starts the sweep from its exact fields, which leaves the discretization's error")
    add("--keep", type=lambda path: pathlib.Path(path).resolve(), metavar="FOLDER",
        help="where to leave each case's deck, mesh, results and log, which has the command")
    add("--verbose", action="store_true", help="shows all the errors of each case")
    return parser.parse_args()


def matching(cases, pattern):
    """By the first reading of the pattern that fits: `wedge` is the sweep's, not the table's."""
    for reading in "{}", "{}/*", "{}-[0-9]*", "sweep/{}", "sweep/{}-[0-9]*", "*/{}":
        found = [case for case in cases if fnmatch.fnmatchcase(case.name, reading.format(pattern))]
        if found:
            return found
    sys.exit(f"no case matches {pattern}")


def select(options):
    patterns = options.patterns + QUICK * options.quick or ["*"]
    known = [*small.CASES, *sweep.cases(options.count, patterns), *examples.CASES, *table.CASES,
             *turbulent.CASES]
    names = {case.name for pattern in patterns for case in matching(known, pattern)}
    cases = [case for case in known if case.name in names]
    for group, folder, variable in (("table", table.FOLDER, "MF_CASES"),
                                    ("turbulent", turbulent.FOLDER, "MF_SAMPLE_GRIDS")):
        if not folder and any(case.group == group for case in cases):
            print(f"{group}: skipped; set {variable} to the folder that holds its inputs")
            cases = [case for case in cases if case.group != group]
    return cases


def run_case(index, options):
    case = _selected[index]
    with tempfile.TemporaryDirectory(prefix="macroflow-") as temporary:
        folder = (options.keep or pathlib.Path(temporary)) / case.name
        shutil.rmtree(folder / "out", ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "log.txt").unlink(missing_ok=True)
        return judge.judge(case, folder, options)


def run_all(cases, options):
    """Yields each outcome as its case ends."""
    _selected[:] = cases
    pool = concurrent.futures.ProcessPoolExecutor(options.jobs, multiprocessing.get_context("fork"))
    try:
        futures = [pool.submit(run_case, index, options) for index in range(len(cases))]
        for future in concurrent.futures.as_completed(futures):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def print_outcome(outcome):
    verdict = outcome.verdict + ", SLOW" * outcome.slow
    print(f"{outcome.name:30}{verdict:14}{outcome.nonlinear:5}{outcome.linear:7}"
          f"{outcome.seconds:7.1f}  {outcome.parameters}{outcome.remark}", flush=True)


def print_totals(outcomes):
    rows = collections.defaultdict(list)
    for outcome in sorted(outcomes, key=lambda outcome: outcome.name):
        if outcome.name.startswith("sweep/"):
            rows["  " + outcome.name.split("/")[1].rsplit("-", 1)[0]].append(outcome)
    for outcome in outcomes:
        rows[outcome.name.split("/")[0]].append(outcome)
    headings = *judge.VERDICTS, "slow", "nonlinear", "linear", "seconds"
    print("\n" + " " * 18 + "".join(f"{heading:>{len(heading) + 3}}" for heading in headings))
    for name, row in [*rows.items(), ("all", outcomes)]:
        totals = [sum(outcome.verdict == verdict for outcome in row) for verdict in judge.VERDICTS]
        totals += [sum(getattr(outcome, key) for outcome in row) for key in headings[len(totals):]]
        print(f"{name:18}" + "".join(f"{total:{len(heading) + 3}.0f}"
                                     for heading, total in zip(headings, totals)))


def passed(outcomes):
    drawn = [outcome.verdict for outcome in outcomes if outcome.name.startswith("sweep/")]
    fixed = [outcome for outcome in outcomes if not outcome.name.startswith("sweep/")]
    return (all(outcome.verdict == judge.RIGHT and not outcome.slow for outcome in fixed)
            and judge.WRONG not in drawn and drawn.count(judge.RIGHT) >= CONVERGING * len(drawn))


def main():
    options, outcomes = parse_options(), []
    cases = select(options)
    print(f"{'case':30}{'verdict':10}nonlinear linear seconds", flush=True)
    for outcome in run_all(cases, options):
        print_outcome(outcome)
        outcomes.append(outcome)
    print_totals(outcomes)
    return not passed(outcomes)


if __name__ == "__main__":
    sys.exit(int(main()))
