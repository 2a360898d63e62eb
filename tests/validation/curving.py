"""Curved meshes: walls that are recovered from their facets, and geometry of the fourth order."""

import math
import pathlib
import tempfile

import numpy as np

import figures
import curved_walls  # from tests/verification, which figures has put on the path
import harness


def uniform(mesh, dimension, degree, **sections):
    stream = {"density": 1, "temperature": 1, "velocity": [1] * dimension}
    return {"mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": degree},
            "gas": {"viscosity": 0}, "initial": stream, "exact": {**stream, "density": 2},
            "boundaries": [{"sides": "rest", "type": "farfield", **stream}], **sections}


def naca0012(report):
    def distance(run):
        wall = run.surface("wall")
        kept = (wall["x"] > 0.05) & (wall["x"] < 0.95)
        x, y = wall["x"][kept], wall["y"][kept]
        powers = np.sqrt(x), x, x**2, x**3, x**4
        factors = 0.298222773, -0.127125232, -0.357907906, 0.291984971, -0.105174606
        return np.abs(np.abs(y) - 0.594689181 * np.dot(factors, powers)).max()

    for name in "n0012_113-33.su2", "n0012_225-65.su2":
        deck = uniform(figures.sample_grid(name), 2, 2,
                       output={"surfaces": [{"name": "wall", "sides": ["airfoil"]}]})
        straight, curved = (distance(report.solve(deck, f"mesh.curve={curve}"))
                            for curve in (False, True))
        report.between(f"{name}: {straight:.2e} from the section over {curved:.2e}",
                       straight / curved, 10, math.inf)
    for name in "n0012_113-33.p2dfmt", "n0012_225-65.p2dfmt":
        deck = uniform(figures.sample_grid(name), 2, 4,
                       output={"surfaces": [{"name": "wall", "sides": ["viscous_solid"]}]})
        straight = distance(report.solve(deck, "discretization.degree=2"))
        for n in 2, 4:
            curved = distance(report.solve(deck, f"mesh.coarsen={n}"))
            report.between(f"{name}, coarsen {n}: {straight:.2e} over {curved:.2e}",
                           straight / curved, 10, math.inf)


def pipe(report):
    """The norm of an error of 1 is the root of the volume."""
    deck = uniform(figures.sample_mesh("pipe_hex8.exo"), 3, 1)
    volume = report.solve(deck, "mesh.curve=true").summary["errors"]["density"]**2
    report.between("error of the volume", volume / (math.pi * 0.01**2 * 0.2) - 1, -2e-4, 2e-4)


def cylinder(report):
    """On the facets the flow separates and need not settle, so its last state is taken."""
    with tempfile.TemporaryDirectory() as folder:
        deck = harness.changed(curved_walls.cylinder(pathlib.Path(folder)),
                               discretization={"subdivisions": 1})
        straight = curved_walls.entropy_error(harness.Run(deck))
        curved = curved_walls.entropy_error(report.solve(deck, "mesh.curve=true"))
    report.between(f"entropy error {straight:.2e} over {curved:.2e}", straight / curved, 100,
                   math.inf)


def bump(report):
    for degree in 1, 2, 3, 4:
        errors = []
        for cells in 4, 8, 16:
            with tempfile.TemporaryDirectory() as folder:
                errors.append(curved_walls.entropy_error(report.solve(
                    curved_walls.bump(pathlib.Path(folder), cells),
                    f"discretization.degree={degree}", "solver.tolerance=1e-11")))
        print(f"  p = {degree}, entropy errors:", ", ".join(f"{error:.2e}" for error in errors))
        report.between("order", math.log2(errors[-2] / errors[-1]), degree + 0.5, math.inf)


if __name__ == "__main__":
    figures.main(naca0012, pipe, cylinder, bump)
