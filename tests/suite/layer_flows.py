"""Boundary layers on stretched cells."""

import numpy as np

from judge import near

STREAM = {"velocity": [1, 0], "temperature": 1, "pressure": 1}


def _heights(first, thickness, top):
    """Cells double within the layer, and grow fourfold below and above it."""
    heights = [0, first]
    while heights[-1] < top:
        heights.append(heights[-1] * (2 if 0.1 < heights[-1] / thickness < 8 else 4))
    return heights


def _lines(xs, ys):
    """The cells and the mapping of a mesh with these lines."""
    def mapping(points):
        return np.column_stack([np.interp(column, np.linspace(0, 1, len(lines)), lines)
                                for column, lines in zip(points.T, (xs, ys))])
    return [len(xs) - 1, len(ys) - 1], mapping


def plate(flow):
    """Blasius's friction from X = 1/4 to 1, away from the singular leading edge. Four cells of
    degree 2 across the layer leave under 1%, its displacement 0.5%, and its warming 0.7%."""
    flow.draw(mach=(1e-6, 0.3), reynolds=(1e5, 2e6), degrees=(2, 2, 3), solid=0, order=4)
    thickness = flow.reynolds**-0.5
    first = flow.spread(3e-7, 0.1 * thickness)
    flow.note(f"aspect={0.3 / first:.0e}")
    xs = [-1, -0.2, -0.03, 0, 0.01, 0.04, 0.12, 0.25, 0.45, 0.7, 1]
    flow.mesh(*_lines(xs, _heights(first, thickness, 1)), jitter=0)
    flow.solve([{"sides": "ymin", "where": "X < 0", "type": "symmetry"},
                {"sides": "ymin", "where": "(X > 0)*(X < 0.25)", "type": "wall"},
                {"sides": "ymin", "where": "X > 0.25", "type": "wall", "name": "rear"},
                {"sides": ["xmin", "ymax"], "type": "farfield", **STREAM},
                {"sides": "xmax", "type": "outlet", "pressure": 1}],
               output={"forces": [{"sides": "rear"}]})
    length, speed, density, *_ = flow.scales
    force = flow.results.summary["forces"]["rear"]["friction_force"][:2] @ flow.axes[:, 0]
    return [near("friction", force / (density * speed**2 * length * thickness), 0.66411 / 2, 0.02)]


def suction(flow):
    """The asymptotic suction layer, of unit thickness. The theory leaves out changes of density,
    under 1e-4, and the mesh leaves under 5e-4."""
    flow.draw(mach=(1e-6, 0.03), reynolds=(10, 3000), degrees=(2, 3, 3, 4))
    width = flow.spread(1, 1e4)
    flow.note(f"aspect={100 * width:.0e}")
    flow.mesh(*_lines([0, width], [0, 0.01, 0.1, 0.4, 0.9, 1.6, 2.6, 4, 7, 12]), depth=width,
              jitter=0)
    rise = flow.heating / (4 - 2 * flow.prandtl)
    exact = {"velocity": ["1 - exp(-Y)", -1 / flow.reynolds], "pressure": 1,
             "temperature": f"1 + {rise}*(exp(-{flow.prandtl}*Y) - exp(-2*Y))"}
    flow.solve([{"sides": "ymin", "type": "prescribed", **exact},
                {"sides": "ymax", "type": "farfield", **exact}], exact, periodic=[["xmin", "xmax"]])
    return flow.errors(2e-3, 2e-3, 2e-3)


FAMILIES = plate, suction
