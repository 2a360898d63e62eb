"""Shock capturing, against exact solutions."""

import math
import unittest

import numpy as np

import harness
import manufactured
import shocks

TUBE = harness.EXAMPLES / "shock_tube.yaml"
CAPTURING = "discretization.shock_capturing=true"


class Tubes(harness.Case):
    def test_sod(self):
        """With an odd number of cells the jump lies inside macro-elements."""
        run = self.solve(TUBE, "mesh.box={cells: [31, 1], upper: [1, 0.03]}")
        error, overshoot = shocks.SOD.errors(run.fields)
        self.assertLess(error, 0.01)
        self.assertLess(overshoot, 0.03)
        for name in "mass", "total_energy":
            self.assert_close(run.history[name] / run.history[name][0], 1, 1e-12, name)
        x, viscosity = run.fields.points[:, 0], run.fields["artificial_viscosity"][-1]
        self.assert_close(x[viscosity.argmax()], 0.5 + 0.2 * shocks.SOD.shock_speed, 0.03)
        self.assertFalse(viscosity[(x < 0.45) | (x > 0.95)].any())

    def test_pressure_ratio_of_100(self):
        tube = shocks.Tube((10, 10), (0.1, 0.1))
        for cells in 20, 21:
            with self.subTest(cells=cells):
                fields = self.solve(TUBE, f"mesh.box={{cells: [{cells}, 1], upper: [1, 0.05]}}",
                                    f"initial={tube.initial(2)}", "time.end=0.1").fields
                self.assertGreater(min(fields["density"].min(), fields["pressure"].min()), 0)
                self.assertLess(tube.errors(fields)[0], 0.02 * tube.left[0])

    def test_initial_smoothing_keeps_the_totals(self):
        run = self.solve(TUBE, f"initial={shocks.Tube((1, 1000), (1, 0.01)).initial(2)}",
                         "time={scheme: dirk22, end: 1e-4, step: 1e-4}", ranks=3)
        self.assert_close(run.history["total_energy"], 0.0625 * 1000.01 / 0.8, 1e-9)
        x, pressure = run.fields.points[:, 0], run.fields["pressure"][0]
        self.assertGreater(pressure[(x > 0.5) & (x < 0.52)].min(), 1)
        self.assert_close(pressure[x > 0.75], 0.01, 1e-12)

    def test_strong_shock_in_3d(self):
        """At Mach 5, into gas at rest, from a jump that cuts through the tetrahedra."""
        tube = shocks.Tube((1, 10), (0.125, 0.1))
        run = self.solve(TUBE, "mesh.box={cells: [5, 1, 1], upper: [0.65, 0.05, 0.05]}",
                         "mesh.box.lower=[0.38, 0, 0]", f"initial={tube.initial(3)}",
                         "time={scheme: dirk22, end: 0.012, step: 0.002}", ranks=2)
        self.assertLess(run.summary["steps"], 10)
        self.assert_close(run.history["total_energy"] / run.history["total_energy"][0], 1, 1e-12)
        x, pressure = run.fields.points[:, 0], run.fields["pressure"][-1]
        front = x[pressure > tube.pressure / 2].max()
        self.assert_close(front, 0.5 + 0.012 * tube.shock_speed, 0.03)

    def test_failure_names_the_remedy(self):
        run = harness.Run(TUBE, "discretization.shock_capturing=false", "mesh.box.cells=[9, 1]",
                          f"initial={shocks.Tube((1, 1000), (1, 0.01)).initial(2)}")
        self.assertEqual(run.status, 3)
        self.assertIn("shock_capturing", run.stderr)


class Steady(harness.Case):
    def assert_converged(self, run):
        self.assertEqual(run.summary["status"], "converged")
        self.assertLess(run.summary["residual"], 1e-8)

    def test_wedge(self):
        wedge = shocks.Wedge(2, math.radians(10))
        self.assert_close([math.degrees(wedge.shock_angle), wedge.pressure_ratio],
                          [39.314, 1.7066], 1e-3, "NACA Report 1135")
        for ranks in 1, 2:
            run = self.solve(wedge.deck(self.new_folder(), 12), ranks=ranks)
            self.assert_converged(run)
            angle, pressure = wedge.measure(run.fields)
            self.assert_close(math.degrees(angle - wedge.shock_angle), 0, 0.5)
            self.assert_close(pressure / wedge.pressure_ratio, 1, 0.01)

    def test_blunt_body(self):
        run = self.solve(harness.EXAMPLES / "blunt_body.yaml")
        self.assert_converged(run)
        self.assert_close(run.summary["probes"]["nose"]["pressure"] / shocks.pitot_ratio(3), 1,
                          0.01)


class SmoothFlow(harness.Case):
    def test_viscous_shock_converges_at_full_order(self):
        for degree in 1, 2, 3:
            with self.subTest(degree=degree):
                coarse, fine = (manufactured.errors(self.solve(
                    shocks.viscous_shock(0.1, cells, subdivisions=2, degree=degree), CAPTURING,
                    "solver.tolerance=1e-10")) for cells in (16, 32))
                for name, order in manufactured.orders(coarse, fine).items():
                    self.assertGreater(order, degree + 0.8, name)

    def test_couette_is_left_alone(self):
        plain, captured = (self.solve(harness.EXAMPLES / "couette.yaml",
                                      "discretization.subdivisions=2", *settings)
                           for settings in ([], [CAPTURING]))
        for name, error in plain.summary["errors"].items():
            self.assert_close(captured.summary["errors"][name], error, 0.01 * error, name)
        self.assertFalse(np.any(captured.fields["artificial_viscosity"]))
        self.assertNotIn("artificial_viscosity", plain.fields.nodal)


if __name__ == "__main__":
    unittest.main()
