"""Inviscid flows along curved walls, whose exact entropy is that of the stream."""

import numpy as np

import gmsh_meshes

STREAM = {"density": 1, "pressure": 1 / 1.4}


def entropy_error(run):
    """Its L2 norm over the root of the area, from the nodes of the fields."""
    fields = run.fields
    excess = fields["pressure"][-1] / STREAM["pressure"] / fields["density"][-1]**1.4 - 1
    edges = np.diff(fields.points[fields.cells], axis=1)
    areas = np.abs(np.linalg.det(edges))
    return np.sqrt(areas @ np.mean(excess[fields.cells]**2, axis=1) / areas.sum())


def _deck(mesh, mach, boundaries):
    return {"mesh": {"file": mesh}, "gas": {"gas_constant": 1 / 1.4, "viscosity": 0},
            "initial": {**STREAM, "velocity": [mach, 0]}, "discretization": {"degree": 3},
            "boundaries": boundaries}


def cylinder(folder, half=False):
    """At Mach 0.3. The circle has 24 straight facets. Its upper half has no circulation to find."""
    script = f"""
    Point(1) = {{0, 0, 0}};
    For i In {{0:3}}
      Point(2 + i) = {{Cos(i * Pi / 2), Sin(i * Pi / 2), 0}};
      Point(6 + i) = {{20 * Cos(i * Pi / 2), 20 * Sin(i * Pi / 2), 0}};
      Line(9 + i) = {{2 + i, 6 + i}};
    EndFor
    For i In {{0:{1 if half else 3}}}
      j = (i + 1) % 4; Circle(1 + i) = {{2 + i, 1, 2 + j}}; Circle(5 + i) = {{6 + i, 1, 6 + j}};
      Curve Loop(1 + i) = {{9 + i, 5 + i, -(9 + j), -(1 + i)}}; Plane Surface(1 + i) = {{1 + i}};
      Transfinite Curve{{1 + i, 5 + i}} = 7; Transfinite Surface{{1 + i}};
    EndFor
    Transfinite Curve{{9:12}} = 11 Using Progression 1.4;
    Physical Surface("air") = Surface{{:}};
    Physical Curve("body") = {{{"1, 2" if half else "1:4"}}};
    {'Physical Curve("axis") = {9, 11};' * half}"""
    return _deck(gmsh_meshes.make(folder, script, "-2"), 0.3,
                 [{"sides": ["body"] + ["axis"] * half, "type": "slip"},
                  {"sides": "rest", "type": "farfield", **STREAM, "velocity": [0.3, 0]}])


def bump(folder, cells):
    """y = 0.0625 exp(-25 x^2) in a channel at Mach 0.5, on 3 `cells` by `cells` of order 4."""
    square = gmsh_meshes.make(folder, f"""
    Point(1) = {{-1.5, 0, 0}}; Extrude {{3, 0, 0}} {{Point{{1}}; Layers{{{3 * cells}}};}}
    Extrude {{0, 0.8, 0}} {{Curve{{1}}; Layers{{{cells}}}; Recombine;}}
    Physical Surface("air") = {{5}}; Physical Curve("walls") = {{1, 2}};
    Physical Curve("entry") = {{3}}; Physical Curve("exit") = {{4}};
    """, "-2", "-order", 4, "-format", "msh22")

    def lift(x, y, z):
        return x, y + (1 - y / 0.8) * 0.0625 * np.exp(-25 * x * x), z

    # Total conditions fix the entropy that comes in; a far field does so only to the first order.
    heating = 1 + 0.2 * 0.5**2
    return _deck(gmsh_meshes.moved(square, lift), 0.5,
                 [{"sides": "walls", "type": "slip"},
                  {"sides": "entry", "type": "inlet", "direction": [1, 0],
                   "total_temperature": heating,
                   "total_pressure": STREAM["pressure"] * heating**3.5},
                  {"sides": "exit", "type": "outlet", "pressure": STREAM["pressure"]}])
