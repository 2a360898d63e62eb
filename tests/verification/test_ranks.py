"""Meshes that are large enough for all ranks to partition them, and to write their files."""

import signal
import unittest

import harness
import small_flows
from live_run import ENDLESS, LiveRun

# No memory is shared between the ranks.
OVER_TCP = {"OMPI_MCA_btl": "tcp,self", "OMPI_MCA_btl_tcp_if_include": "lo"}

# A warm spot that drifts along a wall, and takes the refinement with it.
SPOT = {
    "mesh": {"box": {"cells": [60, 60]}},
    "discretization": {"subdivisions": 1, "degree": 1},
    "gas": {"gas_constant": 1, "viscosity": 0.002},
    "initial": {"density": "1 - 0.2*exp(-200*((x - 0.9)^2 + (y - 0.1)^2))",
                "velocity": ["y*(1 - y)", 0], "pressure": 1},
    "periodic": [["xmin", "xmax"]],
    "boundaries": [{"sides": ["ymin", "ymax"], "type": "wall", "temperature": 1}],
    "source": {"acceleration": [0, "-0.1*(y > 0.6)"]},
    "time": {"scheme": "dirk22", "end": 0.03, "step": 0.01},
    "solver": {"tolerance": 1e-9},
    "output": {"checkpoint_every": 1, "forces": [{"sides": ["ymin"]}],
               "surfaces": [{"name": "floor", "sides": ["ymin", "xmin"]}],
               "probes": [{"name": "spot", "at": [0.91, 0.13]}]},
}


class Ranks(small_flows.Case):
    def test_adaptation_over_tcp_gives_the_answer_of_one_rank(self):
        deck = harness.changed(SPOT, adaptation={"every": 2, "max_subdivisions": 2})
        alone = self.solve(deck)
        shared = self.solve(deck, ranks=3, env={**harness.ENVIRONMENT, **OVER_TCP})
        self.assertEqual(len(shared.series), 2)
        for one, several in zip(alone.series, shared.series):
            self.assert_close(several.cell_values["subdivisions"],
                              one.cell_values["subdivisions"], 0)
            self.assert_close(several["density"], one["density"], 1e-8)
        self.assertLess(shared.summary["load_imbalance"], 1.05)
        for name, column in alone.surface("floor").items():
            self.assert_close(shared.surface("floor")[name], column, 1e-7, name)
        for name in alone.history.keys() - {"residual"}:
            self.assert_close(shared.history[name], alone.history[name], 1e-8, name)

    def test_the_distributed_coarse_level_is_the_replicated_one(self):
        deck = harness.changed(SPOT, mesh={"box": {"cells": [28, 28]}},
                               solver={"preconditioner": "two-level"},
                               time={"end": 0.4, "step": 0.4})
        shared = harness.Run(deck, "solver.coarse_level=distributed", ranks=3)
        if "built without" in shared.stderr:
            self.skipTest("there is no MUMPS")
        self.assertEqual(shared.status, 0, shared.stderr)
        repeated = self.solve(deck, "solver.coarse_level=replicated", ranks=3)
        none = self.solve(deck, "solver.preconditioner=ilu", ranks=3)
        self.assert_same_state(shared, repeated)
        counts = [run.summary["linear_iterations"] for run in (shared, repeated, none)]
        self.assert_close(counts[0], counts[1], 0.05 * counts[1])
        self.assertLess(counts[0], 0.8 * counts[2])

    def test_killing_a_rank_ends_the_job_and_loses_nothing(self):
        folder = self.new_folder()
        with LiveRun(SPOT, ENDLESS, folder=folder, ranks=3, environment=OVER_TCP) as run:
            run.await_lines("step", 2)
            run.signal_ranks(signal.SIGKILL, slice(1, 2))
            self.assertNotEqual(run.finish()[0], 0)
        end = f"time.end={run.history['time'][-1] + 0.01:.2f}"
        restarted = self.solve(SPOT, end, folder=folder, ranks=2, restart=True)
        self.assertRegex(restarted.stdout, "restarting after step [2-9]")
        unbroken = self.solve(SPOT, end)
        self.assert_same_state(restarted, unbroken)
        self.assert_close(restarted.fields.times, unbroken.fields.times, 1e-12)
        self.assert_close(restarted.history["spot_density"], unbroken.history["spot_density"], 1e-8)


if __name__ == "__main__":
    unittest.main()
