"""Any smooth flow solves the steady Navier-Stokes equations, given the source that it leaves."""

import math
import pathlib
import tempfile

import grids
import harness
from symbolic import cos, divergence, dot, expression, sin, texts, x, y, z

GAMMA, PRANDTL = 1.4, 0.71
VELOCITY = ["velocity_x", "velocity_y", "velocity_z"]


class Flow:
    """Fields of order one; `mach` is that of unit speed at unit temperature.

    With `sutherland`, that law's constant, `viscosity` holds at unit temperature.
    """

    def __init__(self, density, velocity, temperature, *, mach, viscosity, sutherland=None):
        self.density, self.temperature = expression(density), expression(temperature)
        self.velocity = [expression(entry) for entry in velocity]
        self.axes = range(len(velocity))
        self.gas_constant = 1 / (GAMMA * mach**2)
        self.heat_capacity = GAMMA / (GAMMA - 1) * self.gas_constant
        self.pressure = self.gas_constant * self.density * self.temperature
        self.viscosity = expression(viscosity)
        self.gas = {"gamma": GAMMA, "gas_constant": self.gas_constant, "prandtl": PRANDTL,
                    "viscosity": viscosity}
        if sutherland is not None:
            self.viscosity *= (1 + sutherland) * self.temperature**1.5 / (
                self.temperature + sutherland)
            self.gas["viscosity"] = {
                "sutherland": {"viscosity": viscosity, "temperature": 1, "constant": sutherland}}

    def _strain(self, i):
        v = self.velocity
        return [v[i].derivative(k) + v[k].derivative(i) - (i == k) * 2 / 3 * divergence(v)
                for k in self.axes]

    def _conduction(self, k):
        return self.heat_capacity / PRANDTL * self.temperature.derivative(k)

    def friction(self, normal):
        """What the fluid exerts on a wall, per area; the normal points out of the fluid."""
        return [-self.viscosity * dot(self._strain(i), normal) for i in self.axes]

    def heat_flux(self, normal):
        """Into the fluid."""
        return self.viscosity * dot([self._conduction(k) for k in self.axes], normal)

    def source(self):
        v, mu = self.velocity, self.viscosity
        mass_flux = [self.density * entry for entry in v]
        mass = divergence(mass_flux)

        def transport(quantity):
            return mass * quantity + dot(mass_flux, [quantity.derivative(k) for k in self.axes])

        momentum = [transport(v[i]) + self.pressure.derivative(i) -
                    divergence([mu * entry for entry in self._strain(i)]) for i in self.axes]
        energy = transport(self.heat_capacity * self.temperature + 0.5 * dot(v, v)) - divergence(
            [mu * (dot(self._strain(k), v) + self._conduction(k)) for k in self.axes])
        return {"mass": str(mass), "momentum": texts(momentum), "energy": str(energy)}

    def state(self):
        return {"density": str(self.density), "velocity": texts(self.velocity),
                "temperature": str(self.temperature)}

    def deck(self, mesh, boundaries, stream):
        """It starts from uniform flow at the velocity `stream`."""
        return {"mesh": {"file": mesh}, "gas": self.gas,
                "initial": {"density": 1, "velocity": stream, "temperature": 1},
                "boundaries": boundaries, "source": self.source(), "exact": self.state()}


STREAM = [0.8, 0.5, 0.3]


def wavy_flow(dimension, **gas):
    """Every field varies along every axis, about STREAM."""
    def phase(a, b, c, shift):
        return dot([a, b, c][:dimension], [x, y, z]) + shift

    velocity = [STREAM[0] + 0.3 * sin(phase(1.3, 1.7, -1.1, 0.2)),
                STREAM[1] + 0.3 * cos(phase(1.6, -1.2, 1.4, 0.5)),
                STREAM[2] + 0.3 * sin(phase(-1.2, 1.5, 1.6, 0.9))]
    return Flow(1 + 0.1 * sin(phase(1.5, -1.1, 1.3, 0.4)), velocity[:dimension],
                1 + 0.1 * cos(phase(1.2, 1.4, -1.5, 0.1)), **{"mach": 0.5, "viscosity": 0.1, **gas})


def prescribed_deck(flow, mesh, **discretization):
    boundaries = [{"sides": ["rest"], "type": "prescribed", **flow.state()}]
    return harness.changed(flow.deck(mesh, boundaries, STREAM[:len(flow.axes)]),
                           discretization=discretization, solver={"tolerance": 1e-12})


def errors(run):
    """Those of the velocity's components are taken together."""
    found = run.summary["errors"]
    return {"density": found["density"], "energy": found["total_energy"],
            "velocity": math.hypot(*(found.get(name, 0) for name in VELOCITY))}


def orders(coarse, fine, refinement=2):
    """From the errors of two runs."""
    return {name: math.log(coarse[name] / fine[name], refinement) for name in coarse}


def errors_on_grid(flow, refinement, curved=False, solve=harness.solve, **discretization):
    """On eight triangles or six tetrahedra, refined."""
    cells = [2, 2] if len(flow.axes) == 2 else [1, 1, 1]
    with tempfile.TemporaryDirectory(prefix="macroflow-") as folder:
        mesh = grids.write(pathlib.Path(folder), cells, curved=curved, refinement=refinement)
        return errors(solve(prescribed_deck(flow, mesh, **{"subdivisions": 2, **discretization})))
