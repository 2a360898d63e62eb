"""The Taylor-Green vortex at Mach 0.1, against the incompressible dissipation rate.

The tables in reference/ were computed for this project by a Fourier pseudo-spectral method with
2/3 dealiasing and RK4 at a step of 0.025: on 64^3 points at Re = 100, and 128^3 at Re = 400.
The error is the largest difference up to t = 15, over the table's peak. With --keep FOLDER, the
runs so far are drawn in FOLDER/taylor_green.png.
"""

import pathlib

import numpy as np

import figures
from figures import harness


def reference(reynolds):
    path = pathlib.Path(__file__).parent / f"reference/taylor_green_re{reynolds}.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 2), unpack=True)


def draw(folder):
    import matplotlib.pyplot as plt

    figure, panels = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    for reynolds, panel in zip((100, 400), panels):
        panel.plot(*reference(reynolds), color="black", linewidth=1, label="spectral reference")
        for path, marker in zip(sorted(folder.glob(f"re{reynolds} *.txt")), "os^"):
            panel.plot(*np.loadtxt(path), marker, markersize=4, fillstyle="none",
                       label=path.stem.split(" ", 1)[1])
        panel.set(title=f"Re = {reynolds}", xlabel="time", ylabel="dissipation rate", ylim=0)
        panel.legend(frameon=False, loc="lower center")
    figure.savefig(folder / "taylor_green.png", dpi=110)


def check(report, reynolds, label, limit, *settings):
    run = report.solve(harness.EXAMPLES / f"taylor_green_re{reynolds}.yaml", *settings)
    times, computed = run.history["time"], run.history["dissipation_rate"]
    table = reference(reynolds)
    error = abs(computed - np.interp(times, *table)).max() / table[1].max()
    report.between(f"dissipation error to t = {times[-1]:g}, %", 100 * error, 0, limit)
    for name in "mass", "total_energy":
        report.between(f"drift of {name}", abs(run.history[name] / run.history[name][0] - 1).max(),
                       0, 1e-7)
    if report.options.keep:
        np.savetxt(report.options.keep / f"re{reynolds} {label}.txt", [times, computed])
        draw(report.options.keep)


def re100(report):
    check(report, 100, "m = 2, p = 4", 1)


def re100_m4_p2(report):
    """The same nodes at half the degree, for comparison."""
    check(report, 100, "m = 4, p = 2", 10, "discretization.subdivisions=4",
          "discretization.degree=2")


def re400(report):
    check(report, 400, "m = 2, p = 4", 10)


def cubit_mesh(report):
    """Its period is 6.28318. It is run at low order, and to t = 2."""
    check(report, 100, "Cubit mesh", 10, "mesh={file: '%s'}" % figures.sample_mesh(
        "tgv_tet4_coarse.exo"), "periodic=[[1, 2], [3, 4], [5, 6]]",
        "discretization={subdivisions: 1, degree: 2}", "time.end=2")


if __name__ == "__main__":
    figures.main(re100, re100_m4_p2, re400, cubit_mesh)
