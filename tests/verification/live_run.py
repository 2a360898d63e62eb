"""A run that a test follows through its log, and interferes with."""

import os
import pathlib
import signal
import subprocess

import harness

# For a run that must still be going whenever the test gets to it.
ENDLESS = "time.end=1e6"


class LiveRun(harness.Results):
    """A context; whatever is left of the run is killed on leaving it."""

    def __init__(self, deck, *settings, folder, ranks=1, restart=False, environment=()):
        super().__init__(folder / "out")
        words = harness.run_words(deck, folder, *settings, restart=restart)
        self.process = subprocess.Popen(
            harness.command(*words, ranks=ranks), env={**harness.ENVIRONMENT, **dict(environment)},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
            start_new_session=True)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        if self.process.poll() is None:
            self.signal_ranks(signal.SIGKILL)
        self.process.__exit__(*exception)

    def await_lines(self, start, count=1):
        for line in self.process.stdout:
            count -= line.startswith(start)
            if count == 0:
                return
        raise AssertionError(f"it ended before '{start}': {self.process.stderr.read()}")

    def ranks(self):
        """The ids of the program's processes in the session that this run started."""
        found = []
        for entry in pathlib.Path("/proc").glob("[0-9]*"):
            try:
                if (os.getsid(int(entry.name)) == self.process.pid and
                        (entry / "exe").samefile(harness.PROGRAM)):
                    found.append(int(entry.name))
            except OSError:
                continue  # it has just ended
        return sorted(found)

    def signal_ranks(self, number, which=slice(None)):
        for rank in self.ranks()[which]:
            try:
                os.kill(rank, number)
            except ProcessLookupError:
                continue  # the launcher was quicker

    def finish(self):
        """The exit status, and what is left of the output and the errors."""
        stdout, stderr = self.process.communicate(timeout=120)
        return self.process.returncode, stdout, stderr
