"""A sweep gives what separate runs give, goes on where it stopped, and outlives failures."""

import unittest

import harness
from harness import changed
from sweeps import ANGLE, PLATE, Sweep

CAVITY = {
    "constants": {"rho": 1, "lid": 0.1},
    "mesh": {"box": {"cells": [2, 2]}},
    "discretization": {"subdivisions": 1, "degree": 2},
    "gas": {"gas_constant": 1, "viscosity": 0.01},
    "initial": {"velocity": [0, 0], "density": "rho", "temperature": 1},
    "boundaries": [{"sides": ["ymax"], "type": "wall", "temperature": 1, "velocity": ["lid", 0]},
                   {"sides": ["rest"], "type": "wall"}],
}


class Sweeps(harness.Case):
    def assert_like_separate_runs(self, deck, key, values, columns, ranks=1):
        sweep = Sweep(self.new_folder(), deck, f"{key}={','.join(values)}", ranks=ranks)
        self.assertEqual(sweep.status, 0, sweep.stderr)
        self.assertEqual(sweep.column(key), values)
        runs = [self.solve(deck, f"{key}={value}") for value in values]
        self.assertEqual(sweep.column("status"), [run.summary["status"] for run in runs])
        for name in columns:
            self.assert_close(sweep.numbers(name) / [run.history[name][-1] for run in runs], 1,
                              1e-5, name)
        return sweep

    def test_a_polar(self):
        sweep = self.assert_like_separate_runs(
            PLATE, ANGLE, ["-6", "-4", "-2", "0", "-4"],
            ["plate_drag_coefficient", "plate_lift_coefficient", "xmax_mass_flow"], ranks=2)
        starts = [harness.Results(sweep.directory / f"{ANGLE}={name}").history["residual"][0]
                  for name in ("-6", "-4", "-2", "0", "-4~5")]
        self.assertEqual(starts[0], 1)
        self.assertLess(starts[1], 0.5, "from the last point")
        self.assertLess(starts[2], 0.2 * starts[1], "by extrapolation")
        self.assertLess(starts[3], 0.5 * starts[2], "by a parabola")

    def test_other_meshes_and_degrees(self):
        for key, values in ("mesh.box.cells", ["[2, 2]", "[3,3]"]), ("discretization.degree",
                                                                     ["1", "3"]):
            sweep = self.assert_like_separate_runs(PLATE, key, values, ["plate_drag_coefficient"])
            self.assertNotIn("initial state", sweep.stdout)

    def test_a_closed_domain_has_the_mass_of_its_own_deck(self):
        for key, is_cold in ("constants.rho", True), ("constants.lid", False):
            sweep = self.assert_like_separate_runs(CAVITY, key, ["0.2", "0.3"],
                                                   ["mass", "kinetic_energy"])
            self.assertEqual("initial state" in sweep.stdout, is_cold)

    def test_unsteady_points_start_from_the_deck(self):
        deck = changed(CAVITY, time={"scheme": "dirk22", "end": 0.5, "step": 0.25})
        self.assert_like_separate_runs(deck, "time.step", ["0.25", "0.1"], ["kinetic_energy"])

    def test_a_failed_point_is_marked(self):
        sweep = Sweep(self.new_folder(), PLATE, "solver.max_iterations=1,99,100", ranks=2)
        self.assertEqual(sweep.status, 3)
        self.assertEqual(sweep.column("status"), ["failed", "converged", "converged"])
        self.assertIn("solver.max_iterations = 1: the solver failed", sweep.stderr)

    def test_it_goes_on_where_it_stopped(self):
        folder = self.new_folder()
        first = Sweep(folder, PLATE, f"{ANGLE}=0")
        summary = first.directory / f"{ANGLE}=0/summary.json"
        written = summary.stat().st_mtime_ns
        stopped = Sweep(folder, PLATE, f"{ANGLE}=0,-5,-10", "time.wall_limit=0.001")
        self.assertEqual(stopped.status, 0, stopped.stderr)
        self.assertEqual(stopped.column("status"), ["converged", "stopped", "pending"])
        resumed = Sweep(folder, PLATE, f"{ANGLE}=0,-5,-10")
        self.assertEqual(resumed.column("status"), ["converged"] * 3)
        self.assertIn("restarting after step 1", resumed.stdout)
        self.assertEqual(summary.stat().st_mtime_ns, written)
        self.assertEqual(list(folder.rglob("previous-*")), [])
        drag = resumed.numbers("plate_drag_coefficient")[0]
        other = Sweep(folder, PLATE, f"{ANGLE}=0", "freestream.reynolds=15")
        self.assertGreater(other.numbers("plate_drag_coefficient")[0], 1.2 * drag)
        for kept in other.directory / "previous-1/sweep.csv", summary.parent / "previous-1":
            self.assertTrue(kept.exists(), kept)

    def test_mistakes_are_found_before_anything_is_solved(self):
        for varied, pattern in (("freestream.mach=0.3,-1", "mach.*greater than 0"),
                                ("freestream.angle=1,2", "angle_of_attack"),
                                ("boundaries.0.sides=ymin,floor", "floor"),
                                (f"{ANGLE}=1,,2", "a value is missing"), (ANGLE, "KEY=VALUE")):
            sweep = Sweep(self.new_folder(), PLATE, varied)
            self.assertEqual(sweep.status, 2, sweep.stderr)
            self.assertRegex(sweep.stderr, pattern)
            self.assertFalse(sweep.directory.exists())


if __name__ == "__main__":
    unittest.main()
