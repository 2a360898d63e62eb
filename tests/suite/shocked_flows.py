"""Inviscid flows with shocks. A captured shock is as wide as a sub-element at any degree."""

import math

import numpy as np

import readings
import theory
from judge import Figure, near
from layer_flows import STREAM
from theory import EXPONENT
from verification import shocks

DEGREES = 1, 2, 2, 3


def _cells(flow, count):
    """Macro-elements for `count` sub-elements of degree 2."""
    return math.ceil(count * {1: 1.5, 2: 1, 3: 0.75}[flow.degree] / flow.subdivisions)


def wedge(flow):
    """An oblique shock. The mesh is as high as the shock needs, and does not follow it. The
    allowances are several times the errors of these meshes, 0.3% and 0.13 degrees."""
    flow.draw(mach=(1.8, 5), degrees=DEGREES, solid=0.1)
    exact = shocks.Wedge(flow.mach, math.radians(flow.draws.uniform(5, 15)))
    flow.note(f"{math.degrees(exact.angle):.0f}deg")
    along, top = _cells(flow, 10), 1.4 * math.tan(exact.shock_angle)

    def ramp(points):
        x = (points[:, 0] * (along + 1) - 1) / along
        floor = np.maximum(x, 0) * math.tan(exact.angle)
        return np.column_stack([x, floor + (top - floor) * points[:, 1]])

    flow.mesh([along + 1, _cells(flow, 12)], ramp, depth=0.1, jitter=0)
    fields = flow.solve([{"sides": "ymin", "type": "wall"},
                         {"sides": ["xmin", "xmax", "ymax"], "type": "farfield", **STREAM}])
    fields.points = fields.points[:, :2]
    angle, pressure = exact.measure(fields)
    return [near("jump of pressure", pressure - 1, exact.pressure_ratio - 1, 0.01),
            Figure("shock angle in degrees", math.degrees(angle - exact.shock_angle), 0.5)]


def pitot(flow):
    """Rayleigh's pressure at the nose of a cylinder. The mesh leaves room for the bow shock, by
    Billig's correlation of its distance. With seven sub-elements between the shock and the nose,
    the shock's width costs up to 4%."""
    flow.draw(mach=(2.5, 8), degrees=DEGREES, solid=0)
    distance = 0.386 * math.exp(4.67 / flow.mach**2)

    def shell(points):
        angle, outward = math.pi / 2 * points[:, 0], distance * points[:, 1]
        return np.column_stack([-(1 + 1.7 * outward) * np.cos(angle),
                                (1 + 5.5 * outward) * np.sin(angle)])

    flow.mesh([max(_cells(flow, 10), 4), _cells(flow, 12)], shell, curved=True, jitter=0.1)
    fields = flow.solve([{"sides": "ymin", "type": "wall"}, {"sides": "xmin", "type": "symmetry"},
                         {"sides": ["xmax", "ymax"], "type": "farfield", **STREAM}])
    _, pressure = readings.around_the_nose(fields, "pressure")
    return [near("nose pressure", pressure[0], shocks.pitot_ratio(flow.mach), 0.05)]


def _exit_of_nozzle(mach, exit_area):
    """The Mach number and the pressure there, over the reservoir's, after a normal shock."""
    recovery = shocks.pitot_ratio(mach) / theory.total_temperature(mach)**EXPONENT
    exit_mach = theory.subsonic_mach(exit_area * recovery)
    return exit_mach, recovery / theory.total_temperature(exit_mach)**EXPONENT


def normal_shock(flow):
    """A choked nozzle with the area 1 + X^2, so slender that its flow is one-dimensional. The
    outlet has the pressure that holds the shock at a drawn Mach number. Its place is good to a
    sub-element. The throat fixes the Mach number at the inlet, up to 0.3% from two-dimensional
    flow. A shock across so few cells leaves shear behind it, of up to 7% at the exit."""
    flow.draw(mach=(1.3, 1.9), degrees=DEGREES)
    cells, place = _cells(flow, 32), math.sqrt(theory.area_ratio(flow.mach) - 1)
    flow.mesh([cells, 1], lambda points: np.column_stack(
        [2 * points[:, 0] - 1, 0.05 * points[:, 1] * (1 + (2 * points[:, 0] - 1)**2)]),
        depth=0.05, curved=True)
    exit_mach, exit_pressure = _exit_of_nozzle(flow.mach, 2)
    exit_speed = exit_mach / math.sqrt(theory.total_temperature(exit_mach))
    fields = flow.solve([{"sides": "xmin", "type": "inlet", "total_temperature": 1,
                          "total_pressure": 1 / exit_pressure, "direction": ["1 + X^2", "2*X*Y"]},
                         {"sides": "xmax", "type": "outlet", "pressure": 1},
                         {"sides": ["ymin", "ymax"], "type": "slip"}],
                        stream=(exit_speed / flow.mach, 0))
    x, mach = fields.points[:, 0], fields["mach"][-1]
    return [Figure("place of the shock", readings.shock_place(fields, beyond=0.1) - place,
                   2 / (cells * flow.subdivisions)),
            near("inlet Mach number", mach[x < 1e-6 - 1].mean(), theory.subsonic_mach(2), 0.01),
            near("exit Mach number", mach[x > 1 - 1e-6].mean(), exit_mach, 0.1)]


FAMILIES = wedge, pitot, normal_shock
