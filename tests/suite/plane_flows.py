"""Closed flows between plane walls, driven by a wall, by heat or by a force."""

import math

import numpy as np

import theory
from judge import Figure

# The profiles are polynomials, but the unknowns are their products with the density. The meshes
# keep that error below this, which a flow that is 1% short of its answer exceeds threefold.
POLYNOMIAL = 2e-3
PERIODIC = [["xmin", "xmax"]]


def _slab(flow, count):
    """From Y = 0 to 1. Its vertices move alike on opposite sides, which may then be periodic."""
    cells = np.array([flow.draws.choice([1, 2, 3][:5 - flow.dimension]), flow.cells(count)])
    width, phase = flow.spread(0.5, 3) * cells[0] / cells[1], flow.draws.uniform(0, 2 * math.pi)
    shift = {"even": 0, "uneven": 0.2}[flow.choose("even", "uneven")] / cells

    def mapping(points):
        waves = np.sin(math.pi * points) * np.sin(2 * math.pi * points[:, ::-1] + phase)
        return (points + shift * waves) * [width, 1]

    flow.mesh(cells, mapping, depth=1 / cells[1], jitter=0)


def wall(side, **values):
    return {"sides": side, "type": "wall", **values}


def at_rest(temperature):
    return {"velocity": [0, 0], "temperature": temperature, "pressure": 1}


def conduction_errors(flow, warming, allowance):
    """Gas at rest has no speed of its own: the scale is that at which it would carry as much heat
    as it conducts. Its pressure is judged on what the warming does to it."""
    return flow.errors(5 * allowance, allowance, allowance, warming=warming, drop=warming,
                       speed=1 / (flow.reynolds * flow.prandtl))


def couette(flow):
    """A lid slides over a wall, and friction heats the gas. The flow is stable at any Re, and the
    domain too small for the other solutions that there are in 3-D."""
    flow.draw(mach=(1e-6, 3), reynolds=(1, 5000))
    _slab(flow, 4 if flow.mach < 1 else 6)
    floor = flow.choose("adiabatic", "isothermal", "warmer")
    step = flow.spread(1e-3, 0.1) if floor == "warmer" else 0
    temperature = (f"1 + {flow.heating / 2}*(1 - Y^2)" if floor == "adiabatic"
                   else f"1 + {step}*(1 - Y) + {flow.heating / 2}*Y*(1 - Y)")
    flow.solve([wall("ymin") if floor == "adiabatic" else wall("ymin", temperature=1 + step),
                wall("ymax", temperature=1, velocity=[1, 0])],
               {"velocity": ["Y", 0], "temperature": temperature, "pressure": 1}, periodic=PERIODIC)
    return flow.errors(POLYNOMIAL, POLYNOMIAL, POLYNOMIAL, warming=step, drop=1e-3 * step)


def poiseuille(flow):
    """A force drives the gas, with or without its work as a source of energy."""
    flow.draw(mach=(1e-6, 1), reynolds=(1, 1000), degrees=(2, 3, 3, 4))
    _slab(flow, 6)
    speed, source = "4*Y*(1 - Y)", {"momentum": [8 / flow.reynolds, 0]}
    temperature = f"1 - {flow.heating / 2}*({speed})^2"
    if flow.choose("work", "no-work") == "work":
        source["energy"] = f"{8 * flow.heating}*{speed}"
        temperature = f"1 + {flow.heating / 3}*(1 - (1 - 2*Y)^4)"
    flow.solve([wall(["ymin", "ymax"], temperature=1)],
               {"velocity": [speed, 0], "temperature": temperature, "pressure": 1},
               source=source, periodic=PERIODIC)
    return flow.errors(POLYNOMIAL, POLYNOMIAL, POLYNOMIAL)


def conduction(flow):
    """Here the Mach number sets only the size of the box, and the speed of a poor guess."""
    flow.draw(mach=(1e-6, 0.1), reynolds=(1, 300))
    _slab(flow, 4)
    warming, kind = flow.spread(1e-4, 0.3), flow.choose("temperatures", "flux", "source")
    floor = {"temperatures": {"temperature": 1 + warming}, "flux": {"heat_flux": warming},
             "source": {}}[kind]
    flow.solve([wall("ymin", **floor), wall("ymax", temperature=1), wall("rest")],
               at_rest(f"1 + {warming}*(1 - Y^{2 if kind == 'source' else 1})"),
               source={"energy": 2 * warming} if kind == "source" else None)
    return conduction_errors(flow, warming, POLYNOMIAL)


def sutherland(flow):
    """Conduction across a large difference. The integral of the conductivity is linear in Y."""
    flow.draw(mach=(1e-6, 0.1), reynolds=(1, 300))
    _slab(flow, 6)
    warming, constant = flow.spread(0.1, 1.5), flow.draws.uniform(0.2, 0.6)
    temperature = np.linspace(1, 1 + warming, 1000)
    potential = theory.integral(temperature, temperature**1.5 / (temperature + constant))
    flow.solve([wall("ymin", temperature=1), wall("ymax", temperature=1 + warming)],
               at_rest(theory.fitted("Y", potential / potential[-1], temperature)),
               sutherland=constant, periodic=PERIODIC)
    return conduction_errors(flow, warming, POLYNOMIAL)


def rooms(flow):
    """Sealed rooms, each with walls of its own temperature, keep their density. The answer is
    uniform in each, so the discretization has no error."""
    flow.draw(mach=(1e-6, 0.1), reynolds=(1, 300), degrees=(1, 2, 3))
    count, warming = flow.draws.choice([2, 3]), flow.spread(1e-3, 1)
    nodes = {2: 6, 3: 10}[flow.dimension]

    def apart(points):
        """The mesh is curved only so that the mapping sees each element's nodes by themselves."""
        room = np.floor(count * points[:, 0].reshape(-1, nodes).mean(axis=1)).repeat(nodes)
        return np.column_stack([count * points[:, 0] + room, points[:, 1]])

    flow.mesh([2 * count, 2], apart, curved=True, jitter=0)
    temperature = f"1 + {warming}*((X < 1.5) + 0.4*(X > 3.5))"
    fields = flow.solve([wall("rest", temperature=temperature)],
                        {**at_rest(temperature), "pressure": temperature})
    return [*conduction_errors(flow, warming, 1e-4),
            Figure("density", abs(fields["density"][-1] - 1).max() / warming, 1e-3)]


FAMILIES = couette, poiseuille, conduction, sutherland, rooms
