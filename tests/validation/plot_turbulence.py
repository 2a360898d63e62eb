"""Draws the figure of docs/turbulence.md, from the output directories of turbulence.py --keep.

    python3 tests/validation/plot_turbulence.py IMAGE PLATE AEROFOIL_AT_10_DEGREES [AEROFOIL]...

MF_REFERENCE_DATA names a folder with the tables of NASA's Turbulence Modeling Resource.
"""

import re
import sys

import matplotlib.pyplot as plt
import numpy as np

import figures
from figures import harness
from turbulence import PLATE_PLACE

OURS = {"color": "tab:blue", "label": "macroflow"}
THEIRS = {"color": "black", "linestyle": "--", "linewidth": 1}


def first_zone(name):
    """The columns of a Tecplot table."""
    zone = re.split(r"(?im)^\s*zone.*$", figures.reference_data(name).read_text())[1]
    return np.loadtxt(zone.splitlines()).T


def friction(axes, plate):
    table = plate.surface("body")
    axes.plot(table["x"], table["friction_coefficient_x"], **OURS)
    axes.plot(*first_zone("flatplate_cf_plate.dat"), label="CFL3D", **THEIRS)
    axes.set(title="Flat plate: friction", xlabel="x", ylabel="Cf", ylim=(0.002, 0.006))


def law_of_the_wall(axes, plate):
    """At the column of nodes that lies nearest to the reference's station."""
    fields, (x, y) = plate.fields, plate.fields.points.T
    on_wall = np.flatnonzero(abs(y) < 1e-12)
    foot = on_wall[abs(x[on_wall] - PLATE_PLACE).argmin()]
    column = (abs(x - x[foot]) < 1e-6) & (y > 1e-12)
    density, shear = fields["density"][-1][foot], fields["wall_shear_x"][-1][foot]
    viscosity = fields["density"][-1][y.argmax()] * fields["velocity_x"][-1][y.argmax()] / 5e6
    speed = np.sqrt(shear / density)
    axes.semilogx(y[column] * speed * density / viscosity,
                  fields["velocity_x"][-1][column] / speed, ".", **OURS)
    logarithm, velocity = first_zone("flatplate_u_plus.dat")
    axes.plot(10**logarithm, velocity, label="CFL3D", **THEIRS)
    axes.set(title="Flat plate: law of the wall", xlabel="y+", ylabel="u+", xlim=(0.5, 1e4))


def pressure(axes, aerofoil):
    table = aerofoil.surface("body")
    axes.plot(table["x"], table["pressure_coefficient"], **OURS)
    axes.plot(*first_zone("naca0012_fun3d_cp_sa_nopv.dat")[::2], label="FUN3D", **THEIRS)
    axes.set(title="NACA 0012 at 10°: pressure", xlabel="x", ylabel="Cp", ylim=(1.3, -6))


def polar(axes, aerofoils):
    forces = [run.summary["forces"]["body"] for run in aerofoils]
    axes.plot([force["drag_coefficient"] for force in forces],
              [force["lift_coefficient"] for force in forces], "o", **OURS)
    _, lift, drag = first_zone("naca0012_CLCD_Ladson_expdata.dat")
    axes.plot(drag, lift, marker="+", label="Ladson, measured", **THEIRS)
    axes.set(title="NACA 0012: polar", xlabel="CD", ylabel="CL", xlim=(0.005, 0.025))
    axes.locator_params(axis="x", nbins=4)


def main(image, *directories):
    plate, *aerofoils = map(harness.Results, directories)
    figure, panels = plt.subplots(2, 2, figsize=(10, 7.5), layout="constrained")
    for axes, draw, results in zip(panels.flat, (friction, law_of_the_wall, pressure, polar),
                                   (plate, plate, aerofoils[0], aerofoils)):
        draw(axes, results)
        axes.legend()
    figure.savefig(image, dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
