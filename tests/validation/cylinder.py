"""The circular cylinder: steady at Re = 40, and shedding vortices at Re = 100."""

import numpy as np

import figures
from figures import harness


def street_tri_quad(report):
    """The inflow is only ten diameters away, which raises the drag above 1.50 to 1.52."""
    pressure = 1 / (1.4 * 0.1**2)
    stream = {"velocity": [1, 0], "temperature": 1}
    forces = report.solve({
        "mesh": {"file": figures.sample_mesh("street_tri_quad.exo")},
        "discretization": {"subdivisions": 1, "degree": 1},
        "gas": {"gas_constant": pressure, "viscosity": 1 / 40},
        "initial": {**stream, "pressure": pressure},
        "boundaries": [{"sides": "Inflow", "type": "inlet", **stream},
                       {"sides": "Outflow", "type": "outlet", "pressure": pressure},
                       {"sides": "Sides", "type": "symmetry"},
                       {"sides": "Cylinder", "type": "wall"}],
        "output": {"forces": [{"sides": "Cylinder",
                               "reference": {"density": 1, "speed": 1, "area": 1}}]},
    }).summary["forces"]
    report.between("drag", forces["Cylinder"]["coefficient"][0], 1.49, 1.62)


def upward_crossings(time, values):
    i = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
    return time[i] - values[i] * (time[i + 1] - time[i]) / (values[i + 1] - values[i])


def example(report):
    """Over the last two periods of the lift. Williamson (1989) gives 0.164."""
    history = report.solve(harness.EXAMPLES / "cylinder.yaml").history
    time, drag, lift = (history[name] for name in
                        ("time", "cylinder_coefficient_x", "cylinder_coefficient_y"))
    start, _, end = upward_crossings(time, lift)[-3:]
    instants = np.linspace(start, end, 400, endpoint=False)
    report.near("Strouhal number", 2 / (end - start), 0.164, 0.02)
    report.near("mean drag", np.interp(instants, time, drag).mean(), 1.34, 0.02)


if __name__ == "__main__":
    figures.main(street_tri_quad, example)
