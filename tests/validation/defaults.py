"""Why `flux: roe` and `supg: false` are the defaults: every choice on the NACA 0012 mesh.

Each run starts from uniform flow, at m = p = 2. Inviscid flow at no incidence has no drag, so its
drag is its error. A run is given up after 60 iterations, or 15 seconds.
"""

import itertools

import figures
from figures import harness

FLOWS = {
    "Mach 0.01, inviscid": ["constants.mach=0.01", "gas.viscosity=0"],
    "Mach 0.1, inviscid": ["constants.mach=0.1", "gas.viscosity=0"],
    "Mach 0.5, inviscid": ["constants.mach=0.5", "gas.viscosity=0"],
    "Mach 0.5, Re = 5000": [],
    "Mach 0.8, Re = 500, 10°": ["constants.mach=0.8", "constants.reynolds=500",
                                "constants.angle=pi/18"],
}


def table(report):
    """Prints the force coefficient along x, and the nonlinear and linear iterations."""
    print("| flux, SUPG |", " | ".join(FLOWS), "|")
    for flux, supg in itertools.product(["roe", "hll", "lax-friedrichs"], ["false", "true"]):
        cells, failures = [], 0
        for settings in FLOWS.values():
            summary = harness.Run(
                harness.EXAMPLES / "naca0012.yaml", "discretization.degree=2", *settings,
                f"discretization.flux={flux}", f"discretization.supg={supg}",
                "solver.max_iterations=60", "time.wall_limit=15", *report.options.set,
                ranks=report.options.ranks).summary
            failures += summary["status"] != "converged"
            cells.append("given up" if summary["status"] != "converged" else
                         f"{summary['forces']['aerofoil']['coefficient'][0]:.3g}; "
                         f"{summary['nonlinear_iterations']}, {summary['linear_iterations']}")
        print(f"| `{flux}`, {supg} |", " | ".join(cells), "|", flush=True)
        report.misses += failures if (flux, supg) == ("roe", "false") else 0


if __name__ == "__main__":
    figures.main(table)
