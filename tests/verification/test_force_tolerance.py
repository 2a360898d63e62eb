"""solver.force_tolerance ends a steady run early, with the forces as near their limit as asked."""

import unittest

import numpy as np

import grids
import harness
from harness import changed
from test_freestream import BODY, around_ellipse

SETTLED = "the forces have settled"


def forces(run):
    body = run.summary["forces"]["body"]
    return np.array([body["drag_coefficient"], body["lift_coefficient"]])


class ForceTolerance(harness.Case):
    def setUp(self):
        mesh = grids.write(self.new_folder(), [10, 3], around_ellipse, curved=True, jitter=0)
        self.deck = changed(BODY, mesh={"file": mesh}, freestream={"angle_of_attack": 12},
                            solver={"tolerance": 1e-12})

    def test_stops_early_and_near_the_limit(self):
        whole = self.solve(self.deck)
        self.assertNotIn(SETTLED, whole.stdout)
        for tolerance, ranks in ((1e-2, 1), (1e-5, 2)):
            run = self.solve(self.deck, f"solver.force_tolerance={tolerance}", ranks=ranks)
            self.assertEqual(run.summary["status"], "converged")
            self.assertIn(SETTLED, run.stdout)
            self.assertLess(len(run.history["residual"]), len(whole.history["residual"]))
            self.assert_close(forces(run) / forces(whole), 1, tolerance)

    def test_needs_a_force_and_a_steady_run(self):
        for sections, cause in (({"output": None}, "needs a force"),
                                ({"time": {"scheme": "dirk22", "end": 1, "step": 1}}, "unsteady")):
            run = harness.Run(changed(self.deck, **sections), "solver.force_tolerance=1e-3")
            self.assertNotEqual(run.status, 0)
            self.assertIn("force_tolerance", run.stderr)
            self.assertIn(cause, run.stderr)


if __name__ == "__main__":
    unittest.main()
