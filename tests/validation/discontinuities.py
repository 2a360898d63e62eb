"""Flows with shocks, against exact solutions. Steady ones start from uniform flow."""

import importlib
import math
import pathlib
import tempfile

import figures
from figures import harness

shocks = importlib.import_module("shocks")
TUBE = harness.EXAMPLES / "shock_tube.yaml"


def check_tube(report, run, tube):
    error, overshoot = tube.errors(run.fields)
    report.between("mean density error, over the left density", error / tube.left[0], 0, 0.01)
    report.between("overshoot, % of the jump", 100 * overshoot, 0, 3)
    report.between("least pressure", run.fields["pressure"][-1].min(), 0, tube.right[1] * 1.001)


def on_cubit_mesh(report, tube, *settings):
    check_tube(report, report.solve(TUBE, f"mesh={{file: '{figures.sample_mesh('sod_tet4.exo')}'}}",
                                    f"initial={tube.initial(3)}", *settings), tube)


def sod(report):
    check_tube(report, report.solve(TUBE), shocks.SOD)


def sod_3d(report):
    on_cubit_mesh(report, shocks.SOD, "time.step=0.005")


def ratio_100_3d(report):
    on_cubit_mesh(report, shocks.Tube((1, 1), (0.125, 0.01)), "time.end=0.1", "time.step=0.005")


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
    force = run.summary["forces"]["aerofoil"]
    report.between("lift", force["lift_coefficient"], 0.34, 0.365)
    report.between("drag", force["drag_coefficient"], 0.022, 0.0235)
    check_residual(report, run)


if __name__ == "__main__":
    figures.main(sod, sod_3d, ratio_100_3d, wedge, blunt_body, aerofoil)
