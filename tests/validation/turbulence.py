"""The Spalart-Allmaras model, against the benchmarks of NASA's Turbulence Modeling Resource.

The grids lie in the folder MF_SAMPLE_GRIDS.
"""

import math
import pathlib
import tempfile

import numpy as np

import figures

COUNT = 1e-4
MOST_ITERATIONS = 150
PLATE_FRICTION, PLATE_PLACE = 0.0027056, 0.97008


def deck(mesh, degree, wall, boundaries, force=None, **stream):
    return {"mesh": mesh, "freestream": {"temperature": 300, **stream}, "gas": {"prandtl": 0.72},
            "turbulence": {"model": "spalart-allmaras"},
            "discretization": {"subdivisions": 1, "degree": degree},
            "boundaries": [{"name": "body", "type": "wall", **wall}, *boundaries],
            "output": {"forces": [{"sides": ["body"], **(force or {})}],
                       "surfaces": [{"sides": ["body"]}]}}


def plate_deck():
    mesh = {"file": figures.sample_grid("flatplate_clust2_3levelsdown_69x49.p2dfmt"), "coarsen": 4}
    kinds = {"symmetry_z_strong": "symmetry", "subsonic_inflow_pt": "inlet",
             "back_pressure": "outlet", "farfield_riem": "farfield"}
    return deck(mesh, 4, {"sides": ["viscous_solid"]},
                [{"sides": [side], "type": kind} for side, kind in kinds.items()],
                {"reference": {"area": 2}}, mach=0.2, reynolds=5e6)


def naca0012_deck(angle, degree=3):
    mesh = {"file": figures.sample_grid("n0012_225-65.p2dfmt"), "coarsen": 4}
    return deck(mesh, degree, {"sides": ["viscous_solid"]},
                [{"sides": ["farfield_riem"], "type": "farfield"}], {"center": [0.25, 0]},
                mach=0.15, reynolds=6e6, angle_of_attack=angle)


def solve(report, given):
    """The run, and its coefficients of drag and lift."""
    run = report.solve(given)
    report.between("iterations", run.summary["nonlinear_iterations"], 1, MOST_ITERATIONS)
    force = run.summary["forces"]["body"]
    return run, force["drag_coefficient"], force["lift_coefficient"]


def within_counts(report, drag, right, counts):
    report.between(f"drag {drag:.7f}, counts off", (drag - right) / COUNT, -counts, counts)


def plate(report):
    run, drag, _ = solve(report, plate_deck())
    table = run.surface("body")
    order = table["x"].argsort()
    friction = np.interp(PLATE_PLACE, table["x"][order], table["friction_coefficient_x"][order])
    report.near("friction", friction, PLATE_FRICTION, 0.001)
    within_counts(report, drag, 0.002859, 0.3)


def naca0012(report, degree=3, counts=1):
    _, drag, lift = solve(report, naca0012_deck(10, degree))
    within_counts(report, drag, 0.012272, counts)
    report.near("lift", lift, 1.0910, 0.005)


def naca0012_finer(report):
    naca0012(report, degree=4, counts=0.3)


def naca0012_level(report):
    report.between("drag", solve(report, naca0012_deck(0))[1], 0.00812, 0.00830)


def naca0012_steep(report):
    """Near stall the drag needs degree 4: at degree 3 it is 4 counts below that at degree 5."""
    _, drag, lift = solve(report, naca0012_deck(15, degree=4))
    report.between("drag", drag, 0.0207, 0.0216)
    report.between("lift", lift, 1.545, 1.564)


def rae2822(report):
    """Against SU2 on the same grid."""
    mesh = {"file": figures.sample_grid("mesh_RAE2822_turb.su2"), "curve": True}
    given = deck(
        mesh, 1, {"sides": ["AIRFOIL"]}, [{"sides": ["FARFIELD"], "type": "farfield"}],
        mach=0.729, reynolds=6.5e6, angle_of_attack=2.31, temperature=288.15)
    _, drag, lift = solve(report, given)
    report.near("drag", drag, 0.01349, 0.05)
    report.near("lift", lift, 0.725, 0.03)


def write_bump(path, across):
    """The 2-D grid is swept over y in `across` cells, and shifted by 0.3 sin^4(pi y).

    The flow is symmetric about y = -0.5, so the grid covers half of the benchmark's span.
    """
    words = figures.sample_grid("bump_4levelsdown_89x41.p2dfmt").read_text().split()
    x, z = np.array(words[3:], float).reshape(2, int(words[2]), 1, -1)
    y = np.linspace(-0.5, 0, across + 1)[:, None]
    x = x + 0.3 * np.sin(math.pi * y)**4 * (abs(x) < 24)
    points = np.stack(np.broadcast_arrays(x, y, z))
    sizes = " ".join(map(str, points.shape[:0:-1]))
    np.savetxt(path, points.ravel(), header=f"1\n{sizes}", comments="")


def bump_deck(folder, across=4, degree=4):
    mesh = pathlib.Path(folder, "bump.xyz")
    write_bump(mesh, across)
    along = "x - 0.3*sin(pi*y)^4"
    return deck({"file": mesh, "coarsen": 4}, degree,
                {"sides": ["kmin"], "where": f"{along} > 0 && {along} < 1.5"},
                [{"sides": ["imin"], "type": "inlet"}, {"sides": ["imax"], "type": "outlet"},
                 {"sides": ["rest"], "type": "symmetry"}],
                {"reference": {"area": 0.75}}, mach=0.2, reynolds=3e6)


def bump(report):
    with tempfile.TemporaryDirectory() as folder:
        _, drag, lift = solve(report, bump_deck(folder))
    report.near("drag", drag, 0.00358, 0.01)
    report.near("lift", lift, 0.0251, 0.01)


BENCHMARKS = plate, naca0012, naca0012_finer, naca0012_level, naca0012_steep, rae2822, bump

if __name__ == "__main__":
    figures.main(*BENCHMARKS)
