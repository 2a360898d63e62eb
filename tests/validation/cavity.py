"""The lid-driven cavity at Re = 100, against the centre lines of Ghia, Ghia and Shin (1982)."""

import json

import numpy as np

import figures
from figures import harness


def compare(report, place, upward, *settings):
    """`place` takes a point of the unit square to the mesh, whose axis `upward` meets the lid."""
    table = np.loadtxt(figures.reference_data("cavity_ghia_1982.dat"))[1:-1]
    heights, u, positions, v = table[:, [0, 1, 6, 7]].T
    points = [place(0.5, y) for y in heights] + [place(x, 0.5) for x in positions]
    probes = json.dumps([{"at": point} for point in points])
    run = report.solve(harness.EXAMPLES / "cavity.yaml", *settings, f"output.probes={probes}")
    vertical, horizontal = np.split(
        np.array([probe["velocity"] for probe in run.summary["probes"].values()]), 2)
    report.between("largest difference in u", np.abs(vertical[:, 0] - u).max(), 0, 0.015)
    report.between("largest difference in v", np.abs(horizontal[:, upward] - v).max(), 0, 0.015)


def example(report):
    compare(report, lambda x, y: [x, y], 1)


def cavity_tet4(report):
    mesh = json.dumps({"file": str(figures.sample_mesh("cavity_tet4.g"))})
    boundaries = json.dumps([
        {"sides": [4], "type": "wall", "temperature": 1, "velocity": [1, 0, 0]},
        {"sides": [1, 2, 3], "type": "wall", "temperature": 1},
        {"sides": [5], "type": "symmetry"}])
    compare(report, lambda x, y: [x, 0, y], 2, f"mesh={mesh}", f"boundaries={boundaries}",
            "initial.velocity=[0, 0, 0]", "discretization={subdivisions: 1, degree: 2}")


if __name__ == "__main__":
    figures.main(example, cavity_tet4)
