"""Flows along curved walls. The elements are quadratic, which bounds the accuracy at any degree."""

import math

import numpy as np

import theory
from plane_flows import at_rest, conduction_errors, wall
from theory import RADIUS
from verification import grids

CURVED = 3e-3  # Several times the error of these meshes, and half that of a flow 1% short.


def taylor_couette(flow):
    """An adiabatic cylinder of radius 1 turns in an isothermal one of radius 2. Taylor's vortices
    would start at Re = 68."""
    flow.draw(mach=(1e-6, 1), reynolds=(1, 60), degrees=(2, 3, 3, 4), solid=0)
    flow.mesh([32, flow.cells(2)], grids.ring(1, 2, 2 * math.pi), curved=True, jitter=0)
    rate = f"(4/{RADIUS}^2 - 1)/3"
    temperature = f"1 + {flow.heating * 16 / 9}*(1/4 - 1/{RADIUS}^2 - 2*ln({RADIUS}/2))"
    radius = np.linspace(1, 2, 1000)
    pull = theory.evaluate(f"X*({rate})^2/({temperature})", np.outer(radius, [1, 0]))
    pressure = f"exp({flow.dynamic}*{theory.fitted(RADIUS, radius, theory.integral(radius, pull))})"
    flow.solve([wall("ymin", velocity=["-Y", "X"]), wall("ymax", temperature=1)],
               {"velocity": [f"-Y*{rate}", f"X*{rate}"], "temperature": temperature,
                "pressure": pressure})
    # The heating and the pressure follow the velocity's gradient, which is an order less accurate.
    return flow.errors(CURVED, 4 * CURVED, 2 * CURVED, drop=flow.dynamic / flow.reynolds)


def annulus(flow):
    """Conduction from radius 1 to 2, in a sector."""
    flow.draw(mach=(1e-6, 0.1), reynolds=(1, 300))
    flow.mesh([max(flow.cells(2), 4), flow.cells(3)], grids.ring(1, 2, flow.draws.uniform(0.5, 1)),
              curved=True)
    warming = flow.spread(1e-4, 0.3)
    inner = {"temperatures": {"temperature": 1 + warming},
             "flux": {"heat_flux": warming / math.log(2)}}[flow.choose("temperatures", "flux")]
    flow.solve([wall("ymin", **inner), wall("ymax", temperature=1), wall("rest")],
               at_rest(f"1 + {warming / math.log(2)}*ln(2/{RADIUS})"))
    return conduction_errors(flow, warming, CURVED)


def vortex(flow):
    """A potential vortex between slip walls, subsonic or supersonic throughout."""
    flow.draw(mach=flow.draws.choice([(1e-6, 0.6), (1e-6, 0.6), (2, 2.5)]))
    angle = flow.draws.uniform(0.4, 0.8)
    flow.mesh([max(flow.cells(2), 3), flow.cells(2)], grids.ring(1, 1.384, angle), curved=True)
    exact = theory.isentropic([f"Y/{RADIUS}^2", f"-X/{RADIUS}^2"], flow.mach)
    flow.solve([{"sides": ["ymin", "ymax"], "type": "slip"},
                {"sides": ["xmin", "xmax"], "type": "farfield", **exact}], exact,
               stream=(math.sin(angle / 2), -math.cos(angle / 2)))
    return flow.errors(CURVED, CURVED, CURVED)


def potential(flow):
    """Inviscid flow past half a cylinder, with the incompressible solution at radius 4."""
    flow.draw(mach=(1e-6, 0.03), degrees=(2, 3, 3, 4), solid=0.1)
    ring = grids.ring(0, 1, math.pi)
    flow.mesh([max(flow.cells(8), 8), flow.cells(4)],
              lambda points: ring(np.column_stack([points[:, 0], 4**points[:, 1]])), curved=True,
              jitter=0.1)
    exact = theory.isentropic([f"1 - (X^2 - Y^2)/{RADIUS}^4", f"-2*X*Y/{RADIUS}^4"], flow.mach)
    flow.solve([wall("ymin"), {"sides": ["xmin", "xmax"], "type": "symmetry"},
                {"sides": "ymax", "type": "farfield", **exact}], exact)
    # The wall's error is carried downstream as entropy: up to 0.5% at degree 2, and 0.2% above.
    return flow.errors(0.015 if flow.degree == 2 else 0.006, 0.015, 0.01)


FAMILIES = taylor_couette, annulus, vortex, potential
