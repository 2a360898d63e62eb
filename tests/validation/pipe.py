"""Poiseuille's pressure drop along pipes."""

import math

import figures
from figures import harness


def poiseuille(viscosity, speed, length, radius):
    return 8 * viscosity * speed * length / radius**2


def example(report):
    probes = report.solve(harness.EXAMPLES / "pipe.yaml").summary["probes"]
    drop = probes["upstream"]["pressure"] - probes["downstream"]["pressure"]
    report.near("pressure drop", drop, poiseuille(1.8e-5, 0.75, 4e-3, 1e-3), 0.01)


def mean_drop(report, mesh, area, degree):
    """From side set 2 to side set 1, along z, at unit density and speed, Re = 100 and Mach 0.03."""
    radius = math.sqrt(area / math.pi)
    viscosity, pressure = 2 * radius / 100, 1 / (1.4 * 0.03**2)
    forces = report.solve({
        "mesh": {"file": figures.sample_mesh(mesh)},
        "discretization": {"subdivisions": 1, "degree": degree},
        "gas": {"gas_constant": pressure, "viscosity": viscosity},
        "initial": {"velocity": [0, 0, 0], "pressure": pressure, "temperature": 1},
        "boundaries": [
            {"sides": [2], "type": "inlet", "temperature": 1,
             "velocity": [0, 0, f"2*(1 - (x^2 + y^2)/{radius}^2)"]},
            {"sides": [1], "type": "outlet", "pressure": pressure},
            {"sides": [3], "type": "wall", "temperature": 1}],
        "output": {"forces": [{"name": "ends", "sides": [1, 2]}]},
    }).summary["forces"]
    return -forces["ends"]["pressure_force"][2] / area, poiseuille(viscosity, 1, 1, radius)


def cyl_tet10(report):
    drop, gradient = mean_drop(report, "cyl_tet10.gen", math.pi, degree=2)
    report.near("pressure drop", drop, gradient, 0.01)


def pipe_hex8(report):
    """Its section is a polygon of 24 sides; the reference is a circle of the same area."""
    drop, gradient = mean_drop(report, "pipe_hex8.exo", 12e-4 * math.sin(math.pi / 12), degree=1)
    report.near("pressure drop", drop, 0.2 * gradient, 0.02)


if __name__ == "__main__":
    figures.main(example, cyl_tet10, pipe_hex8)
