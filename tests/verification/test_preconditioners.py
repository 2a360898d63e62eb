"""What `auto` chooses when memory is short and where shocks move, and that the flow is the same."""

import re
import unittest

import harness

COUETTE = harness.EXAMPLES / "couette.yaml"
TUBE = harness.EXAMPLES / "shock_tube.yaml"
SHORT_TUBE = "mesh.box.cells=[16, 1]", "time.end=0.04"


class Preconditioners(harness.Case):
    def test_lean_when_memory_is_short(self):
        size = "mesh={box: {cells: [2, 2, 2]}}", "discretization.subdivisions=2"
        full = self.solve(COUETTE, *size)
        needed = int(re.search(r"memory +about (\d+) MB", full.stdout)[1])
        lean = self.solve(COUETTE, *size, f"solver.memory={needed - 1}e6")
        self.assertIn("auto falls back to lean", lean.stdout)
        self.assertEqual(lean.summary["preconditioner"], "lean")
        self.assertLess(lean.summary["peak_memory_bytes"], full.summary["peak_memory_bytes"])
        self.assertLess(lean.summary["linear_iterations"], 4 * full.summary["linear_iterations"])
        self.assert_close(lean.fields["velocity_x"], full.fields["velocity_x"], 1e-6)

    def test_short_steps_take_a_cheap_one(self):
        linear = "discretization.subdivisions=1", "discretization.degree=1"
        for size, ranks, name in ((), 1, "face"), ((), 2, "face"), (linear, 1, "ilu"):
            with self.subTest(size=size, ranks=ranks):
                settings = *SHORT_TUBE, *size, "solver.tolerance=1e-7"
                cheap = self.solve(TUBE, *settings, ranks=ranks)
                strong = self.solve(TUBE, *settings, "solver.preconditioner=two-level")
                self.assertEqual(cheap.summary["preconditioner"], name)
                self.assert_close(cheap.fields["density"], strong.fields["density"], 1e-5)

    def test_long_steps_outgrow_it(self):
        run = self.solve(harness.EXAMPLES / "taylor_green_re100.yaml", "constants.mach=0.01",
                         "discretization={subdivisions: 1, degree: 2, shock_capturing: true}",
                         "time.end=1")
        self.assertEqual(run.summary["preconditioner"], "two-level")


if __name__ == "__main__":
    unittest.main()
