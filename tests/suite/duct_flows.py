"""Flows that a pressure drives from an inlet to an outlet."""

import numpy as np

import theory
from curved_flows import CURVED
from plane_flows import POLYNOMIAL
from theory import EXPONENT, RADIUS
from units import GAMMA
from verification import grids


def inlet(flow, side, state, direction):
    """One of the two kinds, with the values that the exact state has there."""
    if flow.choose("velocity", "total") == "velocity":
        return {"sides": side, "type": "inlet", "velocity": state["velocity"],
                "temperature": state["temperature"]}
    square = " + ".join(f"({component})^2" for component in state["velocity"])
    ratio = f"(1 + {(GAMMA - 1) / 2 * flow.mach**2}*({square})/({state['temperature']}))"
    return {"sides": side, "type": "inlet", "direction": direction,
            "total_temperature": f"({state['temperature']})*{ratio}",
            "total_pressure": f"({state['pressure']})*{ratio}^{EXPONENT}"}


def channel(flow):
    """Poiseuille's flow. The theory leaves out the expansion, which is as large as the drop."""
    flow.draw(mach=(1e-6, 0.02), reynolds=(2, 300), degrees=(2, 3, 3, 4))
    length = flow.spread(1, 5)
    flow.mesh([flow.draws.choice([2, 3]), flow.cells(5)], lambda points: points * [length, 1])
    drop, speed = 8 * length * flow.dynamic / flow.reynolds, "4*Y*(1 - Y)"
    exact = {"velocity": [speed, 0], "temperature": f"1 - {flow.heating / 2}*({speed})^2",
             "pressure": f"1 + {drop}*(1 - X/{length})"}
    flow.solve([inlet(flow, "xmin", exact, [1, 0]),
                {"sides": "xmax", "type": "outlet", "pressure": 1},
                {"sides": ["ymin", "ymax"], "type": "wall", "temperature": 1}], exact)
    allowance = POLYNOMIAL + drop
    return flow.errors(allowance, allowance, allowance, drop=drop, warming=drop)


def funnel(flow):
    """Inviscid flow towards the apex of a sector, from radius 2 to 1. Every stream tube narrows as
    the radius does, so the theory of nozzles is exact."""
    flow.draw(mach=(1e-6, 0.7))
    angle = flow.draws.uniform(0.2, 0.5)
    flow.mesh([max(flow.cells(1), 2), flow.cells(4)], grids.ring(1, 2, angle), curved=True)
    radius = np.linspace(1, 2, 200)
    mach = theory.subsonic_mach(theory.area_ratio(flow.mach) * radius)
    speed = mach / flow.mach * np.sqrt(theory.total_temperature(flow.mach)
                                       / theory.total_temperature(mach))
    rate = theory.fitted(RADIUS, radius, speed / radius)
    exact = theory.isentropic([f"-X*{rate}", f"-Y*{rate}"], flow.mach)
    flow.solve([inlet(flow, "ymax", exact, ["-X", "-Y"]),
                {"sides": "ymin", "type": "outlet", "pressure": 1},
                {"sides": ["xmin", "xmax"], "type": "slip"}], exact, stream=(-1, -angle / 2))
    return flow.errors(CURVED, CURVED, CURVED)


FAMILIES = channel, funnel
