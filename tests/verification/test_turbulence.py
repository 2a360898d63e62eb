"""The Spalart-Allmaras model: its equations, the distance to walls, and runs as users make them."""

import itertools
import math
import unittest

import numpy as np
import yaml

import grids
import harness
import manufactured
from turbulent_flows import Flow

MODEL = {"model": "spalart-allmaras"}

# Half of a channel between periodic ends, at a friction Reynolds number of 1000. With a density, a
# half height and a force of 1, the friction velocity is 1 too.
FRICTION_REYNOLDS = 1000


def channel(folder, first=2e-3):
    def stretched(points):
        return np.column_stack([points[:, 0], first * ((1 + 1 / first)**points[:, 1] - 1)])

    return {"mesh": {"file": grids.write(folder, [2, 8], stretched, jitter=0)},
            "discretization": {"subdivisions": 1, "degree": 3},
            "gas": {"viscosity": 1 / FRICTION_REYNOLDS, "gas_constant": 1e6}, "turbulence": MODEL,
            "initial": {"density": 1, "temperature": 1, "velocity": [20, 0]},
            "periodic": [["xmin", "xmax"]], "source": {"force": [1, 0]},
            "boundaries": [{"sides": ["ymin"], "type": "wall", "temperature": 1},
                           {"sides": ["ymax"], "type": "symmetry"}]}


class Orders(harness.Case):
    def assert_orders(self, flow, degree, cells):
        runs = [self.solve(flow.box_deck(count, degree)) for count in cells]
        errors = [{**manufactured.errors(run), "nu_tilde": run.summary["errors"]["nu_tilde"]}
                  for run in runs]
        found = manufactured.orders(*errors, cells[1] / cells[0])
        for order in found.values():
            self.assertGreater(order, degree + 0.5, found)

    def test_positive_branch(self):
        self.assert_orders(Flow(2, 15), 3, (4, 8))

    def test_negative_branch(self):
        self.assert_orders(Flow(2, -3), 3, (4, 8))

    def test_quadratic_stress(self):
        self.assert_orders(Flow(2, 15, qcr=True), 2, (4, 8))

    def test_3d(self):
        self.assert_orders(Flow(3, 15), 1, (2, 4))


class WallDistance(harness.Case):
    def first_fields(self, mesh, dimension, wall, ranks=1, **more):
        return self.solve({
            "mesh": mesh, "discretization": {"subdivisions": 1, "degree": 2}, "turbulence": MODEL,
            "gas": {"viscosity": 1e-3}, "time": {"scheme": "dirk22", "end": 1e-3, "step": 1e-3},
            "initial": {"density": 1, "pressure": 1, "velocity": [0] * dimension},
            "boundaries": [{**wall, "type": "wall"}, {"sides": ["rest"], "type": "slip"}],
            **more}, ranks=ranks).fields

    def test_follows_curved_walls(self):
        """The walls are parabolas, which the mesh has exactly, and the fluid is on either side."""
        along = np.linspace(0, 1, 20001)
        for cells, bend, ranks in ([3, 3], 2, 2), ([3, 3], -2, 1), ([2, 2, 1], -1, 1):
            def bent(points):
                return points + np.outer(bend * (points[:, 0] - 0.5)**2, np.eye(len(cells))[1])

            with self.subTest(cells=cells, bend=bend):
                mesh = grids.write(self.new_folder(), cells, bent, curved=True, jitter=0)
                fields = self.first_fields({"file": mesh}, len(cells), {"sides": ["ymin"]}, ranks)
                x, y = fields.points[:, :1], fields.points[:, 1:2]
                right = np.hypot(x - along, y - bend * (along - 0.5)**2).min(axis=1)
                right[np.isclose(y, bend * (x - 0.5)**2).ravel()] = 0
                self.assert_close(fields["wall_distance"][0], right, 1e-7)

    def test_sees_periodic_images(self):
        """The domain leans, so that its top lies over the wall of the third period."""
        mesh = grids.write(self.new_folder(), [4, 4], lambda p: p + p[:, ::-1] * [3, 0], jitter=0)
        fields = self.first_fields({"file": mesh}, 2, {"sides": ["ymin"], "where": "x < 0.25"},
                                   periodic=[["xmin", "xmax"]])
        x, y = fields.points.T
        gaps = [np.maximum(abs(x - shift - 0.125) - 0.125, 0) for shift in range(-1, 6)]
        self.assert_close(fields["wall_distance"][0], np.hypot(np.min(gaps, axis=0), y), 1e-10)

    def test_sees_rotated_images(self):
        """A quarter of a ring, whose hub is a wall over its first 22.5 degrees."""
        mesh = grids.write(self.new_folder(), [4, 2], grids.ring(1, 2, math.pi / 2), jitter=0)
        fields = self.first_fields({"file": mesh}, 2, {"sides": ["ymin"], "where": "y < 0.39"},
                                   periodic=[["xmin", "xmax"]])
        points, chord = fields.points @ [1, 1j], np.exp(1j * math.pi / 8) - 1
        images = np.outer(1j**np.arange(4), points) - 1
        right = abs(images - chord * np.clip((images / chord).real, 0, 1)).min(axis=0)
        self.assert_close(fields["wall_distance"][0], right, 1e-10)


class Channel(harness.Case):
    def assert_law_of_the_wall(self, run):
        """The model is made to give nu~ = kappa y, and the logarithmic law."""
        fields = run.series[-1]
        y = fields.points[:, 1]
        plus = FRICTION_REYNOLDS * y
        inner, log_layer = (plus > 2) & (plus < 15), (plus > 40) & (plus < 150)
        self.assert_close(fields["nu_tilde"][-1][inner] / (0.41 * y[inner]), 1, 0.03)
        self.assert_close(fields["velocity_x"][-1][log_layer],
                          np.log(plus[log_layer]) / 0.41 + 5.1, 0.25)
        chi = fields["nu_tilde"][-1] * fields["density"][-1] * FRICTION_REYNOLDS
        self.assert_close(FRICTION_REYNOLDS * fields["eddy_viscosity"][-1],
                          np.maximum(chi, 0)**4 / (chi**3 + 7.1**3), 1e-8)

    def test_from_uniform_flow_and_from_its_results(self):
        deck = channel(self.new_folder())
        first = self.solve(deck, ranks=2)
        self.assert_law_of_the_wall(first)
        self.assertNotIn("warning", first.stdout)
        for key in "solution", "checkpoint":
            with self.subTest(key):
                again = self.solve({**deck, "initial": {key: first.directory}})
                self.assertLess(again.summary["nonlinear_iterations"], 8)
                self.assert_law_of_the_wall(again)

    def test_from_a_laminar_run(self):
        deck = channel(self.new_folder())
        laminar = self.solve(deck, "turbulence=null", "gas.viscosity=0.02")
        self.assertNotIn("nu_tilde", laminar.fields.nodal)
        for key in "solution", "checkpoint":
            with self.subTest(key):
                run = self.solve({**deck, "initial": {key: laminar.directory}})
                self.assert_law_of_the_wall(run)
        self.assert_law_of_the_wall(self.solve(deck, folder=laminar.folder, restart=True))

    def test_warns_of_a_coarse_wall(self):
        run = self.solve(channel(self.new_folder(), first=0.1))
        self.assertIn("the wall is too coarse for the turbulence model", run.stdout)


class Inflow(harness.Case):
    def test_has_the_viscosity_ratio(self):
        """In a uniform stream, far from a wall that moves with it, nu~ stays what comes in."""
        stream = {"velocity": ["freestream_speed", 0], "temperature": "freestream_temperature"}
        inlets = [{"type": "inlet"}, {"type": "farfield"}, {"type": "inlet", **stream},
                  {"type": "inlet", "mass_flow": "freestream_density*freestream_speed",
                   "total_temperature": "1.002*freestream_temperature"}]
        own = {"type": "inlet", "nu_tilde": "5e-8*freestream_speed"}
        for inlet, ratio in *zip(inlets, itertools.repeat(7)), (own, 5):
            with self.subTest(inlet=inlet, ratio=ratio):
                fields = self.solve({
                    "mesh": {"box": {"cells": [2, 2]}}, "discretization": {"degree": 1},
                    "freestream": {"mach": 0.1, "reynolds": 1e8},
                    "turbulence": {**MODEL, "viscosity_ratio": 7},
                    "boundaries": [{"sides": ["xmin"], **inlet},
                                   {"sides": ["xmax"], "type": "outlet"},
                                   {"sides": ["ymin"], "type": "wall",
                                    "velocity": stream["velocity"]},
                                   {"sides": ["ymax"], "type": "slip"}]}).fields
                far = (fields.points[:, 1] > 0.9) & (fields.points[:, 0] < 0.1)
                found = 1e8 * fields["nu_tilde"][-1][far] / fields["velocity_x"][-1][far]
                self.assert_close(found / ratio, 1, 0.03)


class Mistakes(harness.Case):
    def check(self, *settings):
        folder = self.new_folder()
        deck = yaml.safe_load((harness.EXAMPLES / "turbulent_plate.yaml").read_text())
        deck["mesh"]["file"] = harness.EXAMPLES / deck["mesh"]["file"]
        words = itertools.chain.from_iterable(("--set", setting) for setting in settings)
        return harness.macroflow("check", harness.deck_file(deck, folder), *words, cwd=folder)

    def test_are_refused(self):
        for message, *settings in (
                ("needs viscosity", "freestream.reynolds=null", "gas.viscosity=0"),
                ("no boundary has type: wall", "boundaries.0.type=slip"),
                ("where nothing comes in", "boundaries.0.nu_tilde=1")):
            with self.subTest(message):
                checked = self.check(*settings)
                self.assertEqual(checked.returncode, 2, checked.stderr)
                self.assertIn(message, checked.stderr)

    def test_nu_tilde_without_a_model_is_noted(self):
        checked = self.check("turbulence=null", "boundaries.2.nu_tilde=1e-4")
        self.assertIn("has no effect without a turbulence model", checked.stdout)


if __name__ == "__main__":
    unittest.main()
