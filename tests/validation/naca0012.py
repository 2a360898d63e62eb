"""NACA 0012 at Mach 0.5 and Re = 5000, against the drag of Swanson and Langer (2016)."""

import figures
from figures import harness


def example(report):
    load = report.solve(harness.EXAMPLES / "naca0012.yaml").summary["forces"]["aerofoil"]
    report.near("drag", load["coefficient"][0], 0.05557, 0.01)
    report.near("pressure drag", load["pressure_coefficient"][0], 0.02279, 0.02)
    report.near("friction drag", load["friction_coefficient"][0], 0.03279, 0.02)
    report.between("user seconds", report.user_seconds, 0, 120)


if __name__ == "__main__":
    figures.main(example)
