"""A goal: its adjoint, its sensitivities, the estimate of its error, and refinement towards it."""

import math
import unittest

import numpy as np

import grids
import harness

# A wall with a bump of sliding speed, under a far field. All of it is smooth.
STREAM = {
    "constants": {"alpha": 3, "mach": 0.3, "reynolds": 20},
    "mesh": {"box": {"cells": [3, 3]}},
    "periodic": [["xmin", "xmax"]],
    "discretization": {"subdivisions": 1, "degree": 2},
    "freestream": {"mach": "mach", "reynolds": "reynolds", "angle_of_attack": "-alpha"},
    "boundaries": [{"sides": "ymin", "type": "wall", "temperature": 300,
                    "velocity": ["0.5*freestream_speed*sin(2*pi*x)", 0]},
                   {"sides": "ymax", "type": "farfield"}],
    "output": {"forces": [{"name": "floor", "sides": "ymin", "center": [0.3, 0.2]}]},
    "solver": {"tolerance": 1e-10},
    "goal": {"force": "floor", "quantity": "drag_coefficient"}}

# The same under a lid that slides with the stream.
CHANNEL = harness.changed(STREAM, boundaries=[
    STREAM["boundaries"][0],
    {"sides": "ymax", "type": "wall", "temperature": 300, "velocity": ["freestream_speed", 0]}])

# Between a wall at rest and one that slides, both at one temperature.
SHEAR = {
    "constants": {"mu": 0.5, "speed": 0.01, "rho": 1.3},
    "mesh": {"box": {"cells": [1, 2]}},
    "periodic": [["xmin", "xmax"]],
    "discretization": {"subdivisions": 1, "degree": 2},
    "gas": {"gas_constant": 2, "viscosity": "mu"},
    "initial": {"density": "rho", "velocity": [0, 0], "temperature": 1},
    "boundaries": [{"sides": "ymin", "type": "wall", "temperature": 1},
                   {"sides": "ymax", "type": "wall", "temperature": 1, "velocity": ["speed", 0]}],
    "output": {"forces": [{"sides": "ymin"}]},
    "goal": {"quantity": "force_x", "sensitivities": ["mu", "speed", "rho"]}}


class Sensitivities(harness.Case):
    def check_differences(self, deck, value_of, ranks=1):
        deck = harness.changed(deck, goal={"sensitivities": list(deck["constants"])})
        summary = self.solve(deck, ranks=ranks).summary
        self.assert_close(summary["goal"]["value"] / value_of(summary["forces"]), 1, 1e-10)
        for name, value in deck["constants"].items():
            above, below = (
                value_of(self.solve(deck, "goal=null", f"constants.{name}={value * factor}")
                         .summary["forces"]) for factor in (1.001, 0.999))
            self.assert_close(summary["goal"]["sensitivities"][name] * 0.002 * value
                              / (above - below), 1, 1e-4, name)

    def test_to_incidence_mach_and_reynolds_number(self):
        self.check_differences(STREAM, lambda forces: forces["floor"]["drag_coefficient"], ranks=3)

    def test_of_a_moment_with_supg_and_a_source_of_the_state(self):
        quantity = "pitching_moment_coefficient"
        deck = harness.changed(STREAM, discretization={"supg": True}, goal={"quantity": quantity},
                               source={"force": ["-drag*density*velocity_x*(1 - y)", 0]},
                               freestream={"mach": 0.3, "reynolds": 20, "angle_of_attack": -3})
        deck["constants"] = {"drag": 30}
        self.check_differences(deck, lambda forces: forces["floor"][quantity])

    def test_in_a_sealed_sector(self):
        mesh = grids.write(self.new_folder(), [2, 2], grids.ring(1, 2, math.pi / 6), jitter=0)
        deck = harness.changed(
            SHEAR, mesh={"box": None, "file": mesh, "curve": True}, goal={"quantity": "force_y"},
            gas={"viscosity": 0.1}, solver={"tolerance": 1e-10},
            boundaries=[{"sides": "ymin", "type": "wall", "velocity": ["-spin*y", "spin*x"]},
                        {"sides": "ymax", "type": "wall", "temperature": 1}])
        deck["constants"] = {"spin": 0.8, "rho": 1.3}
        self.check_differences(deck, lambda forces: forces["ymin"]["force"][1], ranks=2)

    def test_shear_flow_has_its_exact_adjoint(self):
        """The force is mu times the speed, and the floor bears 1 - y of a push at the height y."""
        run = self.solve(SHEAR)
        found = run.summary["goal"]["sensitivities"]
        self.assert_close([found["mu"] / 0.01, found["speed"] / 0.5, found["rho"]], [1, 1, 0], 1e-5)
        self.assert_close(run.fields["adjoint_momentum_x"][-1], 1 - run.fields.points[:, 1], 1e-4)


class Estimates(harness.Case):
    @classmethod
    def setUpClass(cls):
        finest = harness.solve(CHANNEL, "goal=null", "discretization={subdivisions: 2, degree: 5}")
        cls.limit = finest.summary["forces"]["floor"]["drag_coefficient"]

    def test_the_estimate_is_near_the_error(self):
        for m, p in (1, 2), (2, 3):
            run = self.solve(CHANNEL, f"discretization={{subdivisions: {m}, degree: {p}}}", ranks=m)
            goal = run.summary["goal"]
            self.assert_close(goal["error_estimate"] / (self.limit - goal["value"]), 1, 0.3, f"{m}")
            self.assertEqual(goal["corrected"], goal["value"] + goal["error_estimate"])
        self.assertIn(f"corrected {goal['corrected']:.7g}", run.stdout)
        harness.macroflow("report", run.directory)
        self.assertIn(f"{goal['corrected']:.7g}", (run.directory / "report.html").read_text())

    def test_refinement_meets_the_tolerance_and_restarts(self):
        deck = harness.changed(CHANNEL, goal={"tolerance": 5e-6}, adaptation={})
        folder = self.new_folder()
        first = self.solve(deck, "adaptation.cycles=1", folder=folder).summary["goal"]
        self.assertEqual(first["outcome"], "cycles")
        run = self.solve(deck, folder=folder, restart=True, ranks=2)
        goal = run.summary["goal"]
        self.assert_close(run.summary["cycles"][0]["goal"]["value"], first["value"], 1e-9)
        self.assertEqual(goal["outcome"], "met")
        self.assertGreater(goal["degree"], 2)
        self.assert_close(goal["value"], self.limit, 5e-6)
        self.assertGreater(np.abs(run.series[-1]["adjoint_momentum_x"]).max(), 0)

    def test_the_run_says_what_has_ended_it(self):
        deck = harness.changed(CHANNEL, goal={"tolerance": 1e-14}, mesh={"box": {"cells": [2, 1]}})
        for outcome, setting in (("budget", "adaptation.max_unknowns=400"),
                                 ("finest", "adaptation.max_subdivisions=1"),
                                 ("not_adapted", "adaptation=null"),
                                 ("no_estimate", "discretization.degree=6")):
            run = self.solve(deck, setting)
            self.assertEqual(run.summary["goal"]["outcome"], outcome)
            self.assertIn(run.summary["goal"]["message"], run.stdout)
        self.assertIsNone(run.summary["goal"]["corrected"])


class Mistakes(harness.Case):
    def test_are_refused_with_their_cause(self):
        for cause, *settings in (
                ("needs a steady run", "time={scheme: dirk22, end: 1, step: 1}"),
                ("'speed' moves the mesh or its unknowns, through mesh.scale",
                 "constants.size=100*speed", "mesh.scale=size"),
                ("none of the deck's constants, which are mu", "goal.sensitivities=[nu]"),
                ("there is no force 'lid'", "goal.force=lid"),
                ("needs the direction of a freestream", "goal.quantity=lift_coefficient"),
                ("there is no force_z", "goal.quantity=force_z"),
                ("has no meaning with a goal", "adaptation.tolerance=0.1")):
            with self.subTest(cause):
                run = harness.Run(SHEAR, *settings)
                self.assertEqual(run.status, 2)
                self.assertIn(cause, run.stderr)


if __name__ == "__main__":
    unittest.main()
