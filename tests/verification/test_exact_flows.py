"""Flows that need no source term, from a cold start, and what no flow may depend on."""

import math
import unittest

import numpy as np

import grids
import harness
from manufactured import GAMMA, PRANDTL, VELOCITY, errors, orders

HEATING = (GAMMA - 1) * PRANDTL  # viscosity / conductivity, at unit Mach number and temperature


def gas(mach, viscosity):
    return {"gamma": GAMMA, "prandtl": PRANDTL, "gas_constant": 1 / (GAMMA * mach**2),
            "viscosity": viscosity}


def last(run, *names):
    return np.column_stack([run.fields[name][-1] for name in names])


class Walls(harness.Case):
    def test_supersonic_couette_flow(self):
        """The lower wall is adiabatic, so all the lid's work leaves through the lid."""
        mach, viscosity = 2, 0.05
        run = self.solve({
            "mesh": {"box": {"cells": [1, 4]}}, "periodic": [["xmin", "xmax"]],
            "discretization": {"subdivisions": 2, "degree": 4}, "gas": gas(mach, viscosity),
            "initial": {"density": 1, "velocity": [0, 0], "temperature": 1},
            "boundaries": [{"sides": "ymin", "type": "wall"},
                           {"sides": "ymax", "type": "wall", "velocity": [1, 0], "temperature": 1}],
            "output": {"forces": [{"sides": "ymin"}, {"sides": "ymax"}]}})
        height, rise = run.fields.points[:, 1], HEATING * mach**2 / 2
        self.assert_close(run.fields["velocity_x"][-1], height, 1e-5)
        self.assert_close(run.fields["temperature"][-1], 1 + rise * (1 - height**2), 1e-5)
        self.assert_close(run.fields["wall_heat_flux"][-1].min(), -viscosity, 1e-5)
        # The pressure is that at which the channel holds its initial mass.
        root = math.sqrt(rise / (1 + rise))
        pressure = (1 + rise) * root / math.atanh(root) / (GAMMA * mach**2)
        forces = run.summary["forces"]
        self.assert_close(forces["ymin"]["force"], [viscosity, -pressure, 0], 1e-6)
        self.assert_close(forces["ymax"]["force"], [-viscosity, pressure, 0], 1e-6)

    def test_taylor_couette_flow(self):
        """An adiabatic cylinder of radius 1 turns at speed 1 in an isothermal one of radius 2."""
        mach, viscosity, swirl = 0.5, 0.05, 4 / 3
        mesh = grids.write(self.new_folder(), [24, 2], grids.ring(1, 2, 2 * math.pi), curved=True,
                           jitter=0)
        run = self.solve({
            "mesh": {"file": mesh}, "discretization": {"subdivisions": 2, "degree": 3},
            "gas": gas(mach, viscosity),
            "initial": {"density": 1, "velocity": [0, 0], "temperature": 1},
            "boundaries": [{"sides": "ymin", "type": "wall", "velocity": ["-y", "x"]},
                           {"sides": "ymax", "type": "wall", "temperature": 1}],
            "output": {"forces": [{"sides": "ymin"}, {"sides": "ymax"}]}})
        x, y = run.fields.points.T
        r = np.hypot(x, y)
        around = np.column_stack([-y / r, x / r])
        self.assert_close(last(run, *VELOCITY[:2]), (swirl / r - r / 3)[:, None] * around, 1e-3)
        rise = HEATING * mach**2 * swirl**2 * (1 / 4 - 1 / r**2 - 2 * np.log(r / 2))
        self.assert_close(run.fields["temperature"][-1], 1 + rise, 1e-4)

        torque = 4 * math.pi * viscosity * swirl
        for side, sign in ("ymin", -1), ("ymax", 1):
            self.assert_close(run.summary["forces"][side]["moment"][2] / torque, sign, 1e-3)
        shear = last(run, "wall_shear_x", "wall_shear_y")
        wall, outer = shear.any(axis=1), r > 1.5
        stress = np.where(outer, 1, -1) * torque / (2 * math.pi * r**2)
        self.assert_close((shear / stress[:, None])[wall], around[wall], 0.02)
        self.assert_close(run.fields["wall_heat_flux"][-1][wall] * 4 * math.pi / torque,
                          np.where(outer, -1, 0)[wall], 0.02)

    def test_closed_domain_keeps_its_mass(self):
        run = self.solve({
            "mesh": {"file": grids.write(self.new_folder(), [3, 3], curved=True)},
            "gas": gas(0.3, 0.02),
            "initial": {"density": "1 + 0.2*x", "velocity": [0, 0], "temperature": 1},
            "boundaries": [{"sides": "ymax", "type": "wall", "velocity": [1, 0], "temperature": 2},
                           {"sides": "xmin", "type": "slip"}, {"sides": "rest", "type": "wall"}]})
        self.assertGreater(run.history["total_energy"][-1], 1.9 * run.history["total_energy"][0])
        self.assert_close(run.history["mass"] / run.history["mass"][0], 1, 1e-12)


class Channel(harness.Case):
    def test_poiseuille_flow_from_rest(self):
        """Degree 4 holds the kinetic energy exactly, and Mach 0.001 leaves little compression."""
        pressure, profile = 1 / (GAMMA * 1e-3**2), "6*y*(1 - y)"
        for viscosity in 1, 0.01:
            drop = 24 * viscosity
            for inlet in ({"velocity": [profile, 0], "temperature": 1},
                          {"total_pressure": f"{pressure + drop} + ({profile})^2/2",
                           "total_temperature": 1, "direction": [1, 0]}):
                with self.subTest(viscosity=viscosity, inlet=inlet):
                    run = self.solve({
                        "mesh": {"box": {"cells": [4, 2], "upper": [2, 1]}},
                        "discretization": {"subdivisions": 1, "degree": 4},
                        "gas": gas(1e-3, viscosity),
                        "initial": {"density": 1, "velocity": [0, 0], "temperature": 1},
                        "boundaries": [{"sides": "xmin", "type": "inlet", **inlet},
                                       {"sides": "xmax", "type": "outlet", "pressure": pressure},
                                       {"sides": "rest", "type": "wall", "temperature": 1}]})
                    x, y = run.fields.points.T
                    self.assert_close(run.fields["velocity_x"][-1], 6 * y * (1 - y), 1e-3)
                    self.assert_close((run.fields["pressure"][-1] - pressure) / drop, 1 - x / 2,
                                      1e-3)


class Euler(harness.Case):
    def test_vortex_between_curved_walls(self):
        """A potential vortex turns through a sector. Without viscosity a wall is a slip wall."""
        angle = math.pi / 6
        stream = [0.8 * math.sin(angle / 2), -0.8 * math.cos(angle / 2)]
        for mach, wall in (0.5, "slip"), (2.25, "wall"):
            temperature = f"(1 + {(GAMMA - 1) / 2 * mach**2}*(1 - 1/(x^2 + y^2)))"
            vortex = {"velocity": ["y/(x^2 + y^2)", "-x/(x^2 + y^2)"], "temperature": temperature,
                      "density": f"{temperature}^{1 / (GAMMA - 1)}"}
            with self.subTest(mach=mach):
                coarse, fine = (errors(self.solve({
                    "mesh": {"file": grids.write(self.new_folder(), [cells, cells],
                                                 grids.ring(1, 1.384, angle), curved=True)},
                    "discretization": {"subdivisions": 2, "degree": 2}, "gas": gas(mach, 0),
                    "initial": {"density": 1, "temperature": 1, "velocity": stream},
                    "boundaries": [{"sides": ["ymin", "ymax"], "type": wall},
                                   {"sides": "rest", "type": "farfield", **vortex}],
                    "exact": vortex})) for cells in (3, 6))
                for name, order in orders(coarse, fine).items():
                    self.assertGreater(order, 2, name)
                self.assertLess(fine["velocity"], 1e-4)


class Invariance(harness.Case):
    def test_uniform_flow_on_curved_meshes(self):
        for cells in [3, 3], [1, 2, 1]:
            velocity = [0.8, 0.5, 0.3][:len(cells)]
            stream = {"density": 1, "velocity": velocity, "temperature": 1}
            for degree, subdivisions in (1, 1), (2, "x + y > 1 ? 2 : 1"), (3, 2):
                with self.subTest(cells=cells, degree=degree):
                    run = self.solve({
                        "mesh": {"file": grids.write(self.new_folder(), cells, curved=True)},
                        "discretization": {"subdivisions": subdivisions, "degree": degree},
                        "gas": gas(0.5, 0.01), "initial": stream, "exact": stream,
                        "boundaries": [{"sides": "rest", "type": "farfield", **stream}],
                        "time": {"scheme": "dirk22", "end": 1, "step": 0.5}})
                    self.assert_close(list(errors(run).values()), 0, 1e-12)

    def duct(self, length, speed, density, temperature):
        """A heated duct at Mach 0.2 and Re = 50, with every figure made non-dimensional again."""
        rt = speed**2 / (GAMMA * 0.2**2)
        viscosity = {"viscosity": density * speed * length / 50, "temperature": temperature,
                     "constant": 0.4 * temperature}
        run = self.solve({
            "mesh": {"file": grids.write(self.new_folder(), [4, 3], curved=True), "scale": length},
            "gas": {"gas_constant": rt / temperature,
                    "viscosity": {"sutherland": viscosity}},
            "initial": {"density": density, "velocity": [speed, 0], "temperature": temperature},
            "boundaries": [
                {"sides": "xmin", "type": "inlet", "velocity": [speed, 0],
                 "temperature": temperature},
                {"sides": "xmax", "type": "outlet", "pressure": density * rt},
                {"sides": "ymin", "type": "wall", "heat_flux": 0.5 * density * speed**3},
                {"sides": "ymax", "type": "farfield", "velocity": [speed, 0], "density": density,
                 "temperature": temperature}],
            "output": {"forces": [{"sides": "ymin", "reference": {
                "density": density, "speed": speed, "area": length}}]}})
        fields = last(run, "density", *VELOCITY[:2], "temperature")
        return run.summary, fields / [density, speed, speed, temperature]

    def test_units(self):
        summary, fields = self.duct(1, 1, 1, 1)
        for name, units in {"SI": (1e-5, 68.0, 1.225, 288.15),
                            "mm, tonne, s": (1e-2, 68e3, 1.225e-12, 288.15)}.items():
            with self.subTest(name):
                other, other_fields = self.duct(*units)
                self.assert_close(other_fields, fields, 1e-6)
                for key in "coefficient", "moment_coefficient":
                    self.assert_close(other["forces"]["ymin"][key], summary["forces"]["ymin"][key],
                                      1e-5)
                self.assert_close(other["nonlinear_iterations"], summary["nonlinear_iterations"], 1)
                self.assert_close(other["linear_iterations"] / summary["linear_iterations"], 1, 0.1)


if __name__ == "__main__":
    unittest.main()
