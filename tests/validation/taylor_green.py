"""The Taylor-Green vortex at Mach 0.1, against the incompressible dissipation rate.

The tables in reference/ were computed for this project by a Fourier pseudo-spectral method with
2/3 dealiasing and RK4 at a step of 0.025: on 64^3 points at Re = 100, and 128^3 at Re = 400.
The error is the largest difference up to t = 15, over the table's peak. With --keep FOLDER, the
runs so far are drawn in FOLDER/taylor_green.png. At Re = 1600 the reference is that of the
High-Order CFD Workshop, from MF_REFERENCE_DATA.
"""

import pathlib

import numpy as np

import figures
from figures import harness


def reference(reynolds):
    path = pathlib.Path(__file__).parent / f"reference/taylor_green_re{reynolds}.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 2), unpack=True)


def error(history, reynolds=100):
    times, rates = reference(reynolds)
    differences = np.interp(history["time"], times, rates) - history["dissipation_rate"]
    return abs(differences).max() / rates.max()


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
    history = report.solve(harness.EXAMPLES / f"taylor_green_re{reynolds}.yaml", *settings).history
    report.between(f"dissipation error to t = {history['time'][-1]:g}, %",
                   100 * error(history, reynolds), 0, limit)
    for name in "mass", "total_energy":
        report.between(f"drift of {name}", abs(history[name] / history[name][0] - 1).max(), 0, 1e-7)
    if report.options.keep and label:
        np.savetxt(report.options.keep / f"re{reynolds} {label}.txt",
                   [history["time"], history["dissipation_rate"]])
        draw(report.options.keep)
    return history["dissipation_rate"]


def re100(report):
    """Also with shock capturing, which should leave it alone."""
    plain = check(report, 100, "m = 1, p = 6", 0.8)
    captured = check(report, 100, None, 0.8, "discretization.shock_capturing=true")
    report.between("largest change by shock capturing, %", 100 * abs(captured / plain - 1).max(),
                   0, 1)


def re400(report):
    check(report, 400, "m = 1, p = 6", 10)


def draw_turbulent(history, folder):
    import matplotlib.pyplot as plt

    time, energy, decay = np.loadtxt(figures.reference_data("taylor_green_re1600_workshop.txt"),
                                     usecols=(0, 1, 2), unpack=True)
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    for panel, values, name in (left, energy, "kinetic energy"), (right, decay, "rate of decay"):
        panel.plot(time, values, color="black", linewidth=1, label="van Rees et al., 512³")
        panel.set(xlabel="time", ylabel=name, xlim=(0, 20), ylim=(0, 1.1 * values.max()))
    left.plot(history["time"], history["kinetic_energy"], label="40³ nodes")
    right.plot(history["time"], -np.gradient(history["kinetic_energy"], history["time"]),
               label="40³ nodes")
    right.plot(history["time"], history["dissipation_rate"], "--", label="of that, by viscosity")
    right.set_ylim(top=1.4 * decay.max())
    for panel in left, right:
        panel.legend(frameon=False, loc="upper right")
    figure.savefig(folder / "turbulent_decay.png", dpi=110)
    off = abs(history["kinetic_energy"] - np.interp(history["time"], time, energy)).max()
    print(f"  the kinetic energy is off by at most {100 * off / energy[0]:.1f}% of the first")


def re1600(report):
    """Sound exchanges about Mach^2 / 10 of the kinetic energy with the internal one."""
    history = report.solve(harness.EXAMPLES / "taylor_green_re1600.yaml").history
    energy = history["kinetic_energy"]
    report.between("largest rise of kinetic energy, over the first",
                   (energy - np.minimum.accumulate(energy)).max() / energy[0], 0, 1e-3)
    if report.options.keep:
        draw_turbulent(history, report.options.keep)


def cubit_mesh(report):
    """Its period is 6.28318. It is run at low order, and to t = 2."""
    check(report, 100, None, 10, "mesh={file: '%s'}" % figures.sample_mesh(
        "tgv_tet4_coarse.exo"), "periodic=[[1, 2], [3, 4], [5, 6]]",
        "discretization={subdivisions: 1, degree: 2}", "time.end=2")


if __name__ == "__main__":
    figures.main(re100, re400, re1600, cubit_mesh)
