"""Flows with shocks, against exact solutions. Steady ones start from uniform flow."""

import importlib
import math
import pathlib
import tempfile

import figures
from figures import harness

shocks = importlib.import_module("shocks")
TUBE = harness.EXAMPLES / "shock_tube.yaml"


def solve_tube(report, tube, *settings):
    """Returns the mean error of density, and its overshoot in % of the jump."""
    fields = report.solve(TUBE, *settings).fields
    report.between("least pressure", fields["pressure"][-1].min(), 0, tube.right[1] * 1.001)
    error, overshoot = tube.errors(fields)
    return error, 100 * overshoot


def on_cubit_mesh(tube):
    return (f"mesh={{file: '{figures.sample_mesh('sod_tet4.exo')}'}}", f"initial={tube.initial(3)}",
            "time.step=0.005")


def sod(report, *settings):
    error, overshoot = solve_tube(report, shocks.SOD, *settings)
    report.between("mean density error", error, 0, 0.01)
    report.between("overshoot, % of the jump", overshoot, 0, 3)


def sod_3d(report):
    sod(report, *on_cubit_mesh(shocks.SOD))


def ratio_100_3d(report):
    """It must run and stay positive."""
    tube = shocks.Tube((1, 1), (0.125, 0.01))
    error, overshoot = solve_tube(report, tube, *on_cubit_mesh(tube), "time.end=0.1")
    print(f"  mean density error {error:.4f}, overshoot {overshoot:.1f}% of the jump")


def check_residual(report, run):
    report.between("residual", run.summary["residual"], 0, 1e-8)


def wedge(report):
    """Mach 2 and 10 degrees."""
    exact = shocks.Wedge(2, math.radians(10))
    with tempfile.TemporaryDirectory() as folder:
        run = report.solve(exact.deck(pathlib.Path(folder), 16))
    angle, pressure = exact.measure(run.fields)
    report.between("error of the shock angle, degrees", math.degrees(angle - exact.shock_angle),
                   -0.5, 0.5)
    report.near("pressure ratio", pressure, exact.pressure_ratio, 0.01)
    check_residual(report, run)


def blunt_body(report):
    run = report.solve(harness.EXAMPLES / "blunt_body.yaml")
    report.near("pitot pressure", run.summary["probes"]["nose"]["pressure"], shocks.pitot_ratio(3),
                0.01)
    check_residual(report, run)


def aerofoil(report):
    run = report.solve(harness.EXAMPLES / "naca0012_transonic.yaml")
    x, y, _ = run.summary["forces"]["aerofoil"]["coefficient"]
    angle = math.radians(1.25)
    print(f"  lift {y * math.cos(angle) - x * math.sin(angle):.4f}, "
          f"drag {x * math.cos(angle) + y * math.sin(angle):.5f}")
    check_residual(report, run)


if __name__ == "__main__":
    figures.main(sod, sod_3d, ratio_100_3d, wedge, blunt_body, aerofoil)
