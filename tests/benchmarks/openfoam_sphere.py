"""The sphere at Re = 100 in simpleFoam, OpenFOAM's steady incompressible solver.

The domain is that of examples/sphere.yaml: a quarter of the space between radii 0.5 and 30. Its
mesh is a cubed sphere of hexahedra, graded towards the wall and the wake.
"""

import shutil

import numpy as np

import measuring
import openfoam

VISCOSITY, WALL, FAR = 0.01, 0.5, 30
LAYERS = 3.0  # radial cells for each cell along the edge of a block
CORE = 0.06  # cells grow in proportion to this plus their distance from the wall
WAKE = 0.25  # they are narrower by this fraction behind the sphere, and wider before it
RELAXATION = 0.9
PRESSURE = {"solver": "GAMG", "smoother": "GaussSeidel", "tolerance": 0, "relTol": 0.1}
VELOCITY = {"solver": "smoothSolver", "smoother": "symGaussSeidel", "tolerance": 0, "relTol": 0.1}


def write_blocks(case, n):
    """Four blocks between the cubes of half-widths 1 and 2: behind, before, and two beside."""
    corners = [(x * r, y * r, z * r) for r in (1, 2) for x in (-1, 1) for y in (0, 1)
               for z in (0, 1)]
    quads = {(4, 6, 7, 5): n, (0, 1, 3, 2): n, (6, 2, 3, 7): 2 * n, (1, 5, 7, 3): 2 * n}
    blocks, planes = [], []
    for quad, length in quads.items():
        blocks += ["hex", quad + tuple(v + 8 for v in quad), (length, n, round(LAYERS * n)),
                   "simpleGrading", (1, 1, 1)]
        planes += [(a, b, b + 8, a + 8) for a, b in zip(quad, quad[1:] + quad[:1])]
    boundary = ["sphere", {"type": "wall", "faces": list(quads)},
                "outer", {"type": "patch", "faces": np.add(list(quads), 8)}]
    for axis in 1, 2:
        faces = [face for face in planes if all(corners[v][axis] == 0 for v in face)]
        boundary += [f"plane{axis}", {"type": "symmetryPlane", "faces": faces}]
    case.write("system/blockMeshDict", vertices=corners, blocks=blocks, boundary=boundary)


def onto_spheres(points):
    width = abs(points).max(axis=1, keepdims=True)
    x, y, z = np.tan(np.pi / 4 * points / width).T
    polar, around = np.arctan2(np.hypot(y, z), x), np.arctan2(z, y)
    polar -= WAKE * np.sin(polar)
    radius = WALL + CORE * ((1 + (FAR - WALL) / CORE) ** (width - 1) - 1)
    return radius * np.column_stack([np.cos(polar), np.sin(polar) * np.cos(around),
                                     np.sin(polar) * np.sin(around)])


def write_case(case, n):
    case.write_control(1, 1, 1)
    case.write("system/fvSchemes", ddtSchemes={"default": "steadyState"},
               gradSchemes={"default": "Gauss linear"},
               divSchemes={"default": "Gauss linear", "div(phi,U)": "bounded Gauss linear"},
               laplacianSchemes={"default": "Gauss linear corrected"},
               interpolationSchemes={"default": "linear"}, snGradSchemes={"default": "corrected"})
    case.write("system/fvSolution", solvers={"p": PRESSURE, "U": VELOCITY},
               SIMPLE={"consistent": "yes"}, relaxationFactors={"equations": {"U": RELAXATION}})
    case.write("constant/transportProperties", transportModel="Newtonian", nu=VISCOSITY)
    case.write("constant/turbulenceProperties", simulationType="laminar")
    write_blocks(case, n)
    case.run("blockMesh")
    points = case.array("constant/polyMesh/points", 3)
    points[:] = onto_spheres(points)
    points.flush()
    case.run("renumberMesh", "-overwrite")
    planes, stream = {'"plane.*"': {"type": "symmetryPlane"}}, "uniform (1 0 0)"
    case.write_field("U", "0 1 -1 0 0 0 0", (1, 0, 0), {
        "sphere": {"type": "noSlip"}, **planes,
        "outer": {"type": "freestreamVelocity", "freestreamValue": stream, "value": stream}})
    case.write_field("p", "0 2 -2 0 0 0 0", 0, {
        "sphere": {"type": "zeroGradient"}, **planes,
        "outer": {"type": "freestreamPressure", "freestreamValue": "uniform 0",
                  "value": "uniform 0"}})


def iterate(case, count):
    """From uniform flow. Returns the core seconds, and the drag coefficient at each iteration."""
    case.write_control(count, 1, 10**6, functions={"forces": {
        "type": "forces", "libs": ['"libforces.so"'], "patches": ["sphere"], "rho": "rhoInf",
        "rhoInf": 1, "CofR": (0, 0, 0)}})
    shutil.rmtree(case.folder / "postProcessing", ignore_errors=True)
    seconds = case.run("simpleFoam")
    rows = (case.folder / "postProcessing/forces/0/force.dat").read_text().splitlines()
    forces = [float(row.replace("(", " ").split()[1]) for row in rows if not row.startswith("#")]
    return seconds, np.array(forces) / (0.5 * np.pi * WALL**2 / 4)


def job(n):
    """Only a second solve is timed, which stops as soon as the drag stays within 0.1% of its last
    value. A user could not know when that is."""
    def take():
        with openfoam.Case() as case:
            write_case(case, n)
            _, drags = iterate(case, 40 * n)
            needed = int(np.flatnonzero(abs(drags / drags[-1] - 1) > 1e-3)[-1]) + 2
            seconds, _ = iterate(case, needed)
        return {"core_seconds": seconds, "drag": drags[-1], "iterations": needed,
                "cells": 6 * n * n * round(LAYERS * n)}

    return measuring.Job(f"simpleFoam with n = {n}", [__file__], take)
