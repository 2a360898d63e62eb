"""Takes measurements side by side, and keeps each one as soon as it is made."""

import collections
import datetime
import hashlib
import importlib
import json
import pathlib
import resource
import shutil
import subprocess
import sys
import time

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "validation"))
figures = importlib.import_module("figures")
harness, Missing = figures.harness, figures.Missing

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


def macroflow(deck, *settings, ranks=1):
    """Its result is summary.json, with `core_seconds` and the columns of `history`."""
    def take():
        with Clock() as clock:
            run = harness.solve(deck, *settings, ranks=ranks, timeout=None)
        if run.summary["status"] == "stopped":
            raise RuntimeError(f"the run was stopped: {run.summary['message']}")
        return {**run.summary, "core_seconds": clock.core_seconds,
                "history": {name: column.tolist() for name, column in run.history.items()}}

    name = " ".join([deck.name, *settings] + [f"on {ranks} ranks"] * (ranks > 1))
    return Job(name, [harness.PROGRAM, deck], take)


def resolution(m, p):
    return f"discretization.subdivisions={m}", f"discretization.degree={p}"


def _digest(paths):
    return hashlib.sha256(b"".join(pathlib.Path(path).read_bytes() for path in paths)).hexdigest()


class Bench:
    """Is handed to each study. Results are lines of JSON in one file; the last of a name counts."""

    def __init__(self, options):
        self.options, self.repeats = options, 1
        self.path = options.results / "results.jsonl"
        self.reused = []  # when the results that came from the file were taken
        self._fresh = set()
        self._kept = {}
        for line in self.path.read_text().splitlines() if self.path.exists() else []:
            self._keep(json.loads(line))

    def pick(self, full, quick):
        return quick if self.options.quick else full

    def once(self, job, repeat=0):
        key = job.name, repeat
        if key not in self._fresh:
            if self._can_reuse(job, self._kept.get(key)):
                self.reused.append(self._kept[key]["date"])
            else:
                self._take(job, repeat)
        return self._kept[key]["result"]

    def compare(self, jobs):
        """Maps each label to its results. Jobs take turns, so that a busy spell slows them all."""
        results = {label: [] for label in jobs}
        for repeat in range(self._rounds(jobs.values())):
            for label, job in jobs.items():
                results[label].append(self.once(job, repeat))
        return results

    def _keep(self, entry):
        """A new first round outdates the later ones."""
        if entry["repeat"] == 0:
            self._kept = {key: kept for key, kept in self._kept.items() if key[0] != entry["name"]}
        self._kept[entry["name"], entry["repeat"]] = entry

    def _rounds(self, jobs):
        if not self.options.redraw or self.options.repeats:
            return self.repeats
        rounds = 1
        while jobs and all((job.name, rounds) in self._kept for job in jobs):
            rounds += 1
        return rounds

    def _can_reuse(self, job, entry):
        if self.options.redraw:
            if not entry:
                raise Missing(f"no result is kept for {job.name}")
            return True
        return self.options.resume and entry and entry["inputs"] == _digest(job.inputs)

    def _take(self, job, repeat):
        print(f"  {job.name} ...", end="", file=sys.stderr, flush=True)
        start = time.monotonic()
        entry = {"name": job.name, "repeat": repeat, "inputs": _digest(job.inputs),
                 "date": f"{datetime.datetime.now():%Y-%m-%d %H:%M}", "result": job.take()}
        print(f" {time.monotonic() - start:.1f} s", file=sys.stderr)
        self._keep(entry)
        self._fresh.add((job.name, repeat))
        with open(self.path, "a") as file:
            file.write(json.dumps(entry) + "\n")
