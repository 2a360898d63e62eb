"""Flows with one thin feature, which a coarse mesh must find."""

import numpy as np

import harness
import manufactured
from symbolic import cos, exp, sin, x, y

VORTEX = harness.EXAMPLES / "vortex.yaml"


def boundary_layer(cells, thickness=0.02, **sections):
    """A manufactured one along y = 0, on the unit square."""
    layer = exp(-y / thickness)
    velocity = [(1 - layer) * (1 + 0.2 * sin(2 * x)), 0.02 * y * y]
    flow = manufactured.Flow(1 + 0.02 * sin(x + y), velocity, 1 + 0.1 * layer * cos(x), mach=0.3,
                             viscosity=thickness)
    deck = manufactured.prescribed_deck(flow, None, subdivisions=1, degree=2)
    return harness.changed({**deck, "mesh": {"box": {"cells": [cells, cells]}}},
                           solver={"tolerance": 1e-9}, **sections)


def unknowns(summary):
    return sum(summary["unknowns"].values())


def subdivisions_near(fields, point, radius):
    """Of the cells with their centres in a disc, at the last step."""
    within = np.linalg.norm(fields.points[fields.cells].mean(axis=1) - point, axis=1) < radius
    return fields.cell_values["subdivisions"][-1][within]
