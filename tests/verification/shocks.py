"""Flows with shocks whose exact solutions are known, for a gas with a gamma of 1.4."""

import math

import numpy as np

import grids

GAMMA = 1.4


def _root(function, low, high):
    """Of a function that rises from `low` to `high`."""
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return low


class Tube:
    """Gas at rest on both sides of x = 0.5, each as (density, pressure); the left one expands."""

    def __init__(self, left, right):
        self.left, self.right = left, right
        self.sound = math.sqrt(GAMMA * left[1] / left[0])
        self.pressure = _root(lambda p: self._pushed(p) - self._expanded(p), right[1], left[1])
        self.velocity = self._pushed(self.pressure)
        ratio, limit = self.pressure / right[1], (GAMMA - 1) / (GAMMA + 1)
        self.shocked = right[0] * (ratio + limit) / (limit * ratio + 1)
        self.shock_speed = self.velocity * self.shocked / (self.shocked - right[0])

    def _pushed(self, p):
        density, ahead = self.right
        return (p - ahead) * math.sqrt(2 / (density * ((GAMMA + 1) * p + (GAMMA - 1) * ahead)))

    def _expanded(self, p):
        return 2 * self.sound / (GAMMA - 1) * (1 - (p / self.left[1])**((GAMMA - 1) / (2 * GAMMA)))

    def density(self, x, time):
        speed = (x - 0.5) / time
        velocity = np.clip(2 / (GAMMA + 1) * (self.sound + speed), 0, self.velocity)
        expanded = self.left[0] * (1 - (GAMMA - 1) / 2 * velocity / self.sound)**(2 / (GAMMA - 1))
        return np.select([speed < self.velocity, speed < self.shock_speed],
                         [expanded, self.shocked], self.right[0])

    def initial(self, dimension):
        return {name: f"x < 0.5 ? {left} : {right}"
                for name, left, right in zip(("density", "pressure"), self.left, self.right)
                } | {"velocity": [0] * dimension}

    def errors(self, fields):
        """The mean error over the nodes; and the most by which a node leaves the range that the
        exact density has within 0.05 of it, over the jump from left to right."""
        x, time, density = fields.points[:, 0], fields.times[-1], fields["density"][-1]
        nearby = self.density(x + np.linspace(-0.05, 0.05, 21)[:, None], time)
        excess = np.maximum(density - nearby.max(axis=0), nearby.min(axis=0) - density)
        return (np.abs(density - self.density(x, time)).mean(),
                excess.max() / (self.left[0] - self.right[0]))


SOD = Tube((1, 1), (0.125, 0.1))


def pitot_ratio(mach):
    """Rayleigh's: the stagnation pressure behind a normal shock, over the pressure before it."""
    square = mach**2
    return (((GAMMA + 1)**2 * square / (4 * GAMMA * square - 2 * (GAMMA - 1)))
            ** (GAMMA / (GAMMA - 1)) * (2 * GAMMA * square - GAMMA + 1) / (GAMMA + 1))


class Wedge:
    """A stream along x meets a ramp that starts at the origin. Angles are in radians."""

    def __init__(self, mach, angle):
        self.mach, self.angle = mach, angle
        self.shock_angle = _root(lambda shock: self._deflection(shock) - angle,
                                 math.asin(1 / mach), 1.1)
        normal = mach * math.sin(self.shock_angle)
        self.pressure_ratio = 1 + 2 * GAMMA / (GAMMA + 1) * (normal**2 - 1)

    def _deflection(self, shock):
        return math.atan(2 / math.tan(shock) * ((self.mach * math.sin(shock))**2 - 1) /
                         (self.mach**2 * (GAMMA + math.cos(2 * shock)) + 2))

    def deck(self, folder, cells):
        """The mesh has `cells`, a multiple of 4, along each axis. It does not follow the shock."""
        def ramp(points):
            x = 4 / 3 * points[:, 0] - 1 / 3
            floor = np.maximum(x, 0) * math.tan(self.angle)
            return np.column_stack([x, floor + (1.2 - floor) * points[:, 1]])

        stream = {"density": GAMMA, "velocity": [self.mach, 0], "pressure": 1}
        return {"mesh": {"file": grids.write(folder, [cells, cells], ramp, jitter=0)},
                "discretization": {"subdivisions": 2, "degree": 2, "shock_capturing": True},
                "gas": {"gas_constant": 1, "viscosity": 0}, "initial": stream,
                "boundaries": [{"sides": ["ymin"], "type": "slip"},
                               {"sides": ["rest"], "type": "farfield", **stream}]}

    def measure(self, fields):
        """The slope of a line through the nodes within the shock, and the pressure behind it."""
        (x, y), pressure = fields.points.T, fields["pressure"][-1]
        bearing = np.arctan2(y, x)
        behind = pressure[(x > 0.6) & (bearing < (self.angle + self.shock_angle) / 2)].mean()
        rise = (pressure - 1) / (behind - 1)
        within = (x > 0.3) & (x < 0.95) & (abs(rise - 0.5) < 0.3)
        terms = np.column_stack([x, np.ones_like(x), rise - 0.5])[within]
        return math.atan(np.linalg.lstsq(terms, y[within], rcond=None)[0][0]), behind


def viscous_shock(viscosity, cells, **discretization):
    """Becker's shock at a Prandtl number of 3/4, as a deck with its exact solution.

    The total enthalpy is uniform, and the velocity v falls from 1 to w, so that
    (1 - v) / (v - w)^w grows exponentially with x. With w = 1/2 that is a quadratic equation for v,
    and the stream has Mach number 1.58.
    """
    square = ((GAMMA + 1) / 2 - (GAMMA - 1)) / 2  # of the speed of sound upstream
    growth = f"exp({3 * (GAMMA + 1) / (8 * GAMMA * viscosity)}*x)"
    velocity = f"(1 - 1/(1 + sqrt(1 + 2/{growth})))"
    enthalpy = square / (GAMMA - 1) + 0.5
    state = {"density": f"1/{velocity}", "velocity": [velocity, 0],
             "temperature": f"{(GAMMA - 1) / GAMMA}*({enthalpy} - {velocity}^2/2)"}
    return {"mesh": {"box": {"cells": [cells, 1], "lower": [-1, 0], "upper": [1, 2 / cells]}},
            "discretization": discretization,
            "gas": {"gas_constant": 1, "prandtl": 0.75, "viscosity": viscosity},
            "initial": state, "exact": state, "periodic": [["ymin", "ymax"]],
            "boundaries": [{"sides": ["rest"], "type": "prescribed", **state}]}
