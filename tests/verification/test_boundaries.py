"""Each boundary condition against a manufactured flow that satisfies it, from a uniform start.

The domain is a unit square turned off the axes, with coordinates s (along the stream) and n.
"""

import unittest

import numpy as np

import grids
import harness
from manufactured import GAMMA, Flow, errors, orders
from symbolic import cos, dot, sin, texts, x, y, z

ALONG, ACROSS = np.array([[0.8, 0.6], [-0.6, 0.8]])
s, n = dot(ALONG.tolist(), [x, y]), dot(ACROSS.tolist(), [x, y])
SUBSONIC, SUPERSONIC = 0.4, 2.5
DEGREE = 3

DENSITY = 1 + 0.1 * sin(1.5 * s - 1.1 * n + 0.4)
TEMPERATURE = 1 + 0.1 * cos(1.2 * s + 1.4 * n + 0.1)
SPEED, DRIFT = 1 + 0.2 * sin(1.3 * s + 1.7 * n), 0.2 * cos(1.6 * s - 1.2 * n + 0.5)


def turned(density=DENSITY, u=SPEED, v=DRIFT, temperature=TEMPERATURE, **gas):
    """A flow with the velocity u along s and v along n."""
    velocity = [u * float(a) + v * float(b) for a, b in zip(ALONG, ACROSS)]
    return Flow(density, velocity, temperature, **gas)


def regimes(viscosities=(0, 0.02, 1)):
    return [{"mach": mach, "viscosity": viscosity}
            for mach in (SUBSONIC, SUPERSONIC) for viscosity in viscosities]


class Square(harness.Case):
    def run_on(self, cells, flow, side, condition, stream=ALONG):
        """The sides but one are far fields with the exact state."""
        mesh = grids.write(self.new_folder(), [cells, cells], lambda at: at @ [ALONG, ACROSS])
        boundaries = [{"sides": [side], **condition},
                      {"sides": ["rest"], "type": "farfield", **flow.state()}]
        return self.solve(harness.changed(
            flow.deck(mesh, boundaries, stream),
            discretization={"subdivisions": 2, "degree": DEGREE},
            output={"forces": [{"name": "side", "sides": [side], "center": [0.3, -0.2]}]}))

    def assert_converges(self, *problem, **options):
        """A condition that is wrong leaves an error that no mesh removes."""
        coarse, fine = (self.run_on(cells, *problem, **options) for cells in (2, 4))
        for name, order in orders(errors(coarse), errors(fine)).items():
            self.assertGreater(order, DEGREE, name)
        self.assertLess(errors(fine)["velocity"], 5e-5)
        return fine


class FarField(Square):
    def test_converges(self):
        for gas in regimes():
            with self.subTest(**gas):
                flow = turned(**gas)
                self.assert_converges(flow, "xmax", {"type": "farfield", **flow.state()})

    def test_subsonic_outflow_ignores_the_entropy_outside(self):
        flow = turned(mach=SUBSONIC, viscosity=0)
        self.assert_converges(flow, "xmax", {"type": "farfield", "density": 1.3,
                                             "velocity": texts(flow.velocity),
                                             "pressure": str(flow.pressure)})

    def test_supersonic_outflow_ignores_everything_outside(self):
        self.assert_converges(turned(mach=SUPERSONIC, viscosity=0), "xmax",
                              {"type": "farfield", "density": 2, "velocity": [0, 1], "pressure": 1})

    def test_sound_leaves(self):
        still = {"density": 1, "velocity": [0, 0], "pressure": 1 / GAMMA}
        pulse = "1e-4*exp(-50*(x - 0.5)^2)"
        run = self.solve({
            "mesh": {"box": {"cells": [4, 1], "upper": [1, 0.25]}},
            "discretization": {"subdivisions": 2, "degree": 3},
            "gas": {"gas_constant": 1, "viscosity": 0},
            "initial": {**still, "density": f"1 + {pulse}", "pressure": f"1/{GAMMA} + {pulse}"},
            "boundaries": [{"sides": ["xmin", "xmax"], "type": "farfield", **still},
                           {"sides": ["rest"], "type": "slip"}],
            "time": {"scheme": "dirk33", "end": 1.2, "step": 0.04}})
        self.assert_close(run.fields["pressure"][-1], 1 / GAMMA, 1e-6)


class Wall(Square):
    """The wall is n = 0."""

    def assert_loads(self, run, flow):
        nodes, weights = np.polynomial.legendre.leggauss(12)
        points, weights = np.outer((nodes + 1) / 2, ALONG), weights / 2
        normal = (-ACROSS).tolist()
        friction = np.column_stack([entry.at(points) for entry in flow.friction(normal)])
        pressure = np.outer(flow.pressure.at(points), normal)
        arm, traction = points - [0.3, -0.2], friction + pressure
        moment = weights @ (arm[:, 0] * traction[:, 1] - arm[:, 1] * traction[:, 0])
        load = run.summary["forces"]["side"]
        self.assert_close(load["friction_force"][:2], weights @ friction, 1e-5)
        self.assert_close(load["pressure_force"][:2], weights @ pressure, 1e-5)
        self.assert_close(load["force"][:2], weights @ traction, 1e-5)
        self.assert_close(load["moment"], [0, 0, moment], 1e-5)

    def assert_wall_fields(self, run, flow):
        """A macro-element that meets the wall in one corner only shows zero there."""
        fields, normal = run.fields, (-ACROSS).tolist()
        shear = np.column_stack([fields["wall_shear_" + axis][-1] for axis in "xy"])
        shown = shear.any(axis=1)
        points = fields.points[shown]
        self.assertEqual(len(points), 4 * (2 * DEGREE + 1))
        self.assert_close(points @ ACROSS, 0, 1e-12)
        exact = dot(flow.friction(normal), ALONG.tolist()).at(points)
        self.assert_close(shear[shown], np.outer(exact, ALONG), 1e-4)
        self.assert_close(fields["wall_heat_flux"][-1][shown], flow.heat_flux(normal).at(points),
                          1e-4 * max(1, flow.heat_capacity))

    def check(self, condition, *, slide=0, temperature=TEMPERATURE):
        for gas in regimes([0.1]):
            with self.subTest(**gas):
                flow = turned(u=slide + n * SPEED, v=n * DRIFT, temperature=temperature, **gas)
                run = self.assert_converges(flow, "ymin", {"type": "wall", **condition(flow)})
                self.assert_loads(run, flow)
                self.assert_wall_fields(run, flow)

    def test_adiabatic(self):
        self.check(lambda flow: {}, temperature=1 + 0.1 * cos(2 * n) * sin(s + 0.5))

    def test_isothermal(self):
        self.check(lambda flow: {"temperature": str(flow.temperature)})

    def test_heat_flux(self):
        self.check(lambda flow: {"heat_flux": str(flow.heat_flux((-ACROSS).tolist()))})

    def test_moving_and_isothermal(self):
        self.check(lambda flow: {"velocity": texts(flow.velocity),
                                 "temperature": str(flow.temperature)}, slide=0.5 * cos(s))

    def test_moving_and_adiabatic(self):
        self.check(lambda flow: {"velocity": texts(flow.velocity)}, slide=0.5 * cos(s),
                   temperature=1 + 0.1 * cos(2 * n) * sin(s + 0.5))


class Symmetry(Square):
    def test_converges(self):
        even = cos(1.5 * n)
        for gas in regimes():
            with self.subTest(**gas):
                flow = turned(1 + 0.1 * even * sin(s), 1 + 0.2 * even * cos(2 * s),
                              0.2 * sin(n) * cos(s), 1 + 0.1 * even * cos(s + 1), **gas)
                self.assert_converges(flow, "ymin", {"type": "symmetry"})


class Inlet(Square):
    """A subsonic inlet is given a wrong pressure, which it must ignore."""

    # Four values determine a subsonic inflow only if the mesh is coarser than the length
    # viscosity speed / (density sound_speed^2), which is below the mean free path.
    VISCOSITIES = (0, 0.02)

    @staticmethod
    def pressure(flow, gas):
        return str(flow.pressure * (1 if gas["mach"] > 1 else 1.05))

    def test_by_velocity(self):
        for gas in regimes(self.VISCOSITIES):
            with self.subTest(**gas):
                flow = turned(**gas)
                self.assert_converges(flow, "xmin", {
                    "type": "inlet", "velocity": texts(flow.velocity),
                    "temperature": str(flow.temperature), "pressure": self.pressure(flow, gas)})

    def test_by_total_conditions(self):
        for gas in regimes(self.VISCOSITIES):
            with self.subTest(**gas):
                flow = turned(**gas)
                v = flow.velocity
                ratio = 1 + dot(v, v) / (2 * flow.heat_capacity * flow.temperature)
                self.assert_converges(flow, "xmin", {
                    "type": "inlet", "direction": texts(v), "pressure": self.pressure(flow, gas),
                    "total_temperature": str(flow.temperature * ratio),
                    "total_pressure": str(flow.pressure * ratio**(GAMMA / (GAMMA - 1)))})


class Outlet(Square):
    """It is s = 1, where velocity and temperature level off."""

    def test_converges(self):
        level = cos(2 * (s - 1))
        for gas in regimes():
            with self.subTest(**gas):
                flow = turned(DENSITY, 1 + 0.1 * level + 0.1 * sin(2 * n), 0.2 * level * n,
                              1 + 0.1 * level * n, **gas)
                ignored = gas["mach"] > 1
                self.assert_converges(flow, "xmax", {
                    "type": "outlet", "pressure": str(flow.pressure * (0.5 if ignored else 1))})

    def test_local_backflow(self):
        """What comes back has the outlet's pressure as its total, and the initial temperature."""
        u = sin(1.5 * n - 0.5)
        gas_constant = 1 / (GAMMA * SUBSONIC**2)
        for viscosity in (0.02, 1):
            with self.subTest(viscosity=viscosity):
                flow = turned(1, u, 0, 1 - u * u / (2 * gas_constant), mach=SUBSONIC,
                              viscosity=viscosity)
                self.assert_converges(flow, "xmax", {
                    "type": "outlet", "pressure": f"{flow.pressure} + min({u}, 0)^2/2"},
                    stream=[0, 0])


class Cube(harness.Case):
    def test_all_conditions_together(self):
        level, even = cos(x - 1), cos(z)
        flow = Flow(1 + 0.1 * sin(x + y) * even, [y * level * even, 0.1 * y * y, 0.1 * y * z],
                    1 + 0.1 * sin(y) * level * even, mach=SUBSONIC, viscosity=0.05)
        boundaries = [
            {"sides": ["xmin"], "type": "inlet", "velocity": texts(flow.velocity),
             "temperature": str(flow.temperature)},
            {"sides": ["xmax"], "type": "outlet", "pressure": str(flow.pressure)},
            {"sides": ["ymin"], "type": "wall", "heat_flux": str(flow.heat_flux([0, -1, 0]))},
            {"sides": ["zmin"], "type": "symmetry"},
            {"sides": ["rest"], "type": "farfield", **flow.state()}]
        coarse, fine = (self.solve(harness.changed(
            flow.deck(grids.write(self.new_folder(), [cells] * 3, np.copy), boundaries, [0, 0, 0]),
            discretization={"subdivisions": 2, "degree": 2},
            output={"forces": [{"sides": ["ymin"]}]})) for cells in (1, 2))
        for name, order in orders(errors(coarse), errors(fine)).items():
            self.assertGreater(order, 2, name)

        nodes, weights = np.polynomial.legendre.leggauss(8)
        points = np.array([(a + 1, 0, b + 1) for a in nodes for b in nodes]) / 2
        weights = np.outer(weights, weights).ravel() / 4
        traction = np.column_stack([entry.at(points) for entry in flow.friction([0, -1, 0])])
        traction[:, 1] -= flow.pressure.at(points)
        load = fine.summary["forces"]["ymin"]
        self.assert_close(load["force"], weights @ traction, 2e-4)
        self.assert_close(load["moment"], weights @ np.cross(points, traction), 2e-4)


if __name__ == "__main__":
    unittest.main()
