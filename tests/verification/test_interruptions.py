"""A run that is killed, told to stop or out of disk loses nothing, and can be finished."""

import resource
import signal
import time
import unittest

import harness
import small_flows
from harness import changed
from live_run import ENDLESS, LiveRun

DECK = changed(small_flows.WAVES, solver=small_flows.TIGHT, discretization={"subdivisions": 1},
               time={"scheme": "esdirk43", "step": 1 / 64},
               output={"every": 2, "checkpoint_every": 3, "average_from": 0.05,
                       "probes": [{"at": [1, 2]}]})

# Its sparse factors take over a minute, and all that comes before them about a second.
LONG_FACTORIZATION = changed(
    small_flows.CHANNEL, mesh={"box": {"cells": [8, 8, 8]}},
    discretization={"subdivisions": 1, "degree": 1},
    initial={"velocity": [0.3, 0, 0]}, solver={"krylov": "direct"},
    boundaries=[{"sides": ["rest"], "type": "farfield", "density": 1, "velocity": [0.4, 0, 0],
                 "pressure": 1}], time={"scheme": "dirk22", "end": 1, "step": 1})


class Interruptions(small_flows.Case):
    def assert_can_be_finished(self, deck, folder, ranks=1):
        """Takes it a few steps beyond wherever it got to, beside a run that was never broken."""
        steps = len((folder / "out/history.csv").read_bytes().splitlines()) + 3
        end = f"time.end={steps / 64}"
        finished = self.solve(deck, end, folder=folder, ranks=ranks, restart=True)
        self.assertEqual(finished.summary["status"], "finished")
        self.assertEqual(list(finished.history["step"]), list(range(steps + 1)))
        self.assert_same_run(finished, self.solve(deck, end))
        self.assertFalse(list(finished.directory.glob("previous-*")))

    def assert_stopped(self, run, why):
        self.assertEqual(run.summary["status"], "stopped")
        self.assertIn(why, run.summary["message"])
        self.assertEqual(run.history["step"][-1], run.summary["steps"])
        self.assertEqual(run.fields.times[-1], run.summary["time"])

    def test_killed_again_and_again(self):
        for every in 1, 3:
            deck, folder = changed(DECK, output={"checkpoint_every": every}), self.new_folder()
            for attempt, (ranks, steps) in enumerate(((1, 1), (2, 4), (1, 2), (3, 5), (1, 3))):
                with LiveRun(deck, ENDLESS, folder=folder, ranks=ranks, restart=attempt > 0) as run:
                    run.await_lines("step", steps)
                    run.signal_ranks(signal.SIGKILL)
                    self.assertNotEqual(run.finish()[0], 0)
            self.assert_can_be_finished(deck, folder, ranks=2)

    def test_a_killed_restart_leaves_no_earlier_summary(self):
        folder = self.solve(DECK, "time.end=0.125", folder=self.new_folder()).folder
        with LiveRun(DECK, ENDLESS, folder=folder, restart=True) as run:
            run.await_lines("step")
        self.assertFalse((run.directory / "summary.json").exists())

    def test_signals(self):
        deck, folder = changed(DECK, output={"checkpoint_every": 0}), self.new_folder()
        for attempt, number in enumerate((signal.SIGTERM, signal.SIGINT, signal.SIGUSR2)):
            with LiveRun(deck, ENDLESS, folder=folder, restart=attempt > 0) as run:
                run.await_lines("step", 3)
                run.process.send_signal(number)
                status, stdout, stderr = run.finish()
            self.assertEqual((status, stderr), (0, ""))
            self.assertIn("--restart", stdout)
            self.assertNotIn("retrying", stdout)
            self.assert_stopped(run, "signal")
        self.assert_can_be_finished(deck, folder)

    def test_signals_to_the_launcher(self):
        # Open MPI kills its ranks this many seconds after it has passed the signal on.
        patience = {"OMPI_MCA_odls_base_sigkill_timeout": "1"}
        folder = self.new_folder()
        for attempt, number in enumerate((signal.SIGTERM, signal.SIGINT, signal.SIGUSR1)):
            with LiveRun(DECK, ENDLESS, folder=folder, ranks=2, restart=attempt > 0,
                         environment=patience) as run:
                run.await_lines("step")
                run.process.send_signal(number)
                run.finish()
            self.assert_stopped(run, "signal")
        self.assert_can_be_finished(DECK, folder)

    def test_a_signal_to_one_rank_stops_all(self):
        with LiveRun(DECK, ENDLESS, folder=self.new_folder(), ranks=3) as run:
            run.await_lines("step")
            run.signal_ranks(signal.SIGTERM, slice(-1, None))
            self.assertEqual(run.finish()[0], 0)
        self.assert_stopped(run, "signal")

    def test_outlives_the_reader_of_its_log(self):
        with LiveRun(DECK, folder=self.new_folder()) as run:
            run.process.stdout.close()
            self.assertEqual(run.process.wait(), 0)
        self.assertEqual(run.summary["status"], "finished")

    def test_wall_limit(self):
        folder = self.new_folder()
        for steps, ranks in (1, 2), (2, 1), (3, 1):
            run = self.solve(DECK, "time.wall_limit=1e-6", folder=folder, ranks=ranks,
                             restart=steps > 1)
            self.assert_stopped(run, "wall-time limit")
            self.assertEqual(run.summary["steps"], steps)
        self.assert_can_be_finished(DECK, folder)

    def test_wall_limit_within_a_direct_solve(self):
        run = self.solve(LONG_FACTORIZATION, "time.wall_limit=1", timeout=30)
        self.assert_stopped(run, "too short for even one step")
        self.assertEqual(run.summary["steps"], 0)

    def test_a_signal_to_a_waiting_rank_ends_a_direct_solve(self):
        with LiveRun(LONG_FACTORIZATION, folder=self.new_folder(), ranks=2) as run:
            run.await_lines("memory")
            time.sleep(3)
            run.signal_ranks(signal.SIGTERM, slice(-1, None))
            self.assertEqual(run.process.wait(timeout=30), 0)
        self.assert_stopped(run, "signal")
        self.assertEqual(run.summary["steps"], 0)
        rest = self.solve(LONG_FACTORIZATION, "solver=null", "time.end=1e-3", restart=True,
                          folder=run.directory.parent)
        self.assertEqual(rest.summary["status"], "finished")

    def test_full_disk(self):
        """A limit on the size of files stands in for it. The largest file meets it first."""
        for name, output in (("solution.exo", {"every": 1, "checkpoint_every": 1}),
                             ("checkpoint.mfc", {"every": 0, "checkpoint_every": 1}),
                             ("history.csv", {"every": 0, "checkpoint_every": 0})):
            with self.subTest(name):
                deck, folder = changed(DECK, output=output), self.new_folder()
                with LiveRun(deck, ENDLESS, folder=folder) as run:
                    run.await_lines("step", 2)
                    run.process.send_signal(signal.SIGSTOP)
                    history = (run.directory / "history.csv").stat().st_size
                    checkpoint = (run.directory / "checkpoint.mfc").stat().st_size
                    limit = max(history, checkpoint if name == "solution.exo" else 0) + 4000
                    if name == "checkpoint.mfc" and limit >= checkpoint:
                        name = "history.csv"  # the run got far ahead of the test
                    resource.prlimit(run.process.pid, resource.RLIMIT_FSIZE, (limit, limit))
                    run.process.send_signal(signal.SIGCONT)
                    status, _, stderr = run.finish()
                self.assertEqual(status, 1)
                self.assertRegex(stderr, rf"cannot write \S*{name}: File too large\n$")
                self.assertEqual(run.summary["status"], "failed")
                self.assert_can_be_finished(deck, folder)

    def test_a_failed_step_keeps_the_last_good_state(self):
        """The source draws all of the internal energy out by time 0.125."""
        deck = changed(DECK, initial={"density": 1, "velocity": [0, 0], "pressure": 1},
                       source={"energy": -20}, time={"step": 0.05})
        run = harness.Run(deck, ranks=2)
        self.assertEqual(run.status, 3)
        self.assertEqual(run.stderr.count("macroflow:"), 1)
        self.assertRegex(run.stderr, r"at time 0\.12\d* .*positive.* element \d+ near \(")
        self.assertEqual(run.summary["status"], "failed")
        self.assertIn(run.summary["message"], run.stderr)
        left = 1 - 8 * run.summary["time"]
        self.assert_close(run.fields["pressure"][-1], left, 1e-6)
        self.assertGreater(left, 0)
        rescued = self.solve(deck, "source=null", "time.end=0.2", folder=run.folder, restart=True)
        self.assert_close(rescued.fields["pressure"][-1], left, 1e-6)

    def test_a_steady_run_that_gives_up_can_go_on(self):
        run = harness.Run(small_flows.CHANNEL, "solver.max_iterations=2")
        self.assertEqual(run.status, 3)
        self.assertRegex(run.stderr, r"solver\.max_iterations.* element \d+ near \(")
        self.assertEqual((run.summary["status"], run.summary["steps"]), ("failed", 2))
        rescued = self.solve(small_flows.CHANNEL, folder=run.folder, restart=True, ranks=2)
        self.assert_same_state(rescued, self.solve(small_flows.CHANNEL))


if __name__ == "__main__":
    unittest.main()
