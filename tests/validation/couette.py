"""The paper's Couette flow: its table of errors, and its orders of convergence at m = 2."""

import functools
import importlib

import figures
from figures import harness

manufactured = importlib.import_module("manufactured")
NAMES = "density", "velocity_x", "total_energy"
PAPER = {12: importlib.import_module("test_couette").PUBLISHED,
         44: {(2, 4): (1.37e-7, 8.90e-7, 8.94e-6), (4, 2): (1.52e-5, 6.40e-5, 9.43e-4),
              (8, 1): (2.22e-4, 9.15e-4, 1.40e-2)}}


@functools.cache
def solve(report, m, p, cells=None):
    mesh = [f"mesh={{box: {{cells: {[cells] * 3}}}}}"] if cells else []
    return report.solve(harness.EXAMPLES / "couette.yaml", f"discretization.subdivisions={m}",
                        f"discretization.degree={p}", *mesh).summary["errors"]


def errors(report):
    """A box of 48 macro-elements stands for the paper's mesh of 44."""
    for count, cells in (12, None), (44, 2):
        for (m, p), published in PAPER[count].items():
            found = solve(report, m, p, cells)
            for name, bound in zip(NAMES, published):
                report.between(f"{name} at ({m}, {p})", found[name], 0, bound)


def check_orders(report, p):
    """From 48 macro-elements to 162. From 6 to 48, not even the velocity has its order yet."""
    found = manufactured.orders(solve(report, 2, p, 2), solve(report, 2, p, 3), 1.5)
    for name, least in ("velocity_x", p + 0.7), ("total_energy", p + 0.6):
        report.between(f"order of {name} at p = {p}", found[name], least, p + 2)


def orders(report):
    for p in range(1, 5):
        check_orders(report, p)


def orders_p5(report):
    """It takes longer than all the rest, and 3 GB."""
    check_orders(report, 5)


if __name__ == "__main__":
    figures.main(errors, orders, orders_p5)
