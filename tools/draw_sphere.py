"""Draws the pictures of the tutorial from the results of examples/sphere.yaml.

    python3 tools/draw_sphere.py sphere.out docs/images

It needs numpy, netCDF4 and matplotlib.
"""

import pathlib
import sys
from typing import Any

import matplotlib.pyplot as plt
import netCDF4
import numpy as np
from matplotlib.tri import LinearTriInterpolator, Triangulation

Fields = dict[str, Any]


def read(directory: pathlib.Path) -> Fields:
    """The nodal variables of the last step, with the coordinates as x, y and z."""
    with netCDF4.Dataset(directory / "solution.exo") as file:
        file.set_auto_mask(False)
        names = netCDF4.chartostring(file["name_nod_var"][:])
        fields = {str(name): file[f"vals_nod_var{k}"][-1] for k, name in enumerate(names, 1)}
        return {**fields, **{axis: file["coord" + axis][:] for axis in "xyz"}}


def draw_flow(fields: Fields, path: pathlib.Path) -> None:
    """The plane z = 0: the speed with streamlines, and mirrored below it the pressure."""
    plane = np.flatnonzero(abs(fields["z"]) < 1e-9)
    places = np.round([fields["x"][plane], fields["y"][plane]], 7)
    (x, y), first = np.unique(places, axis=1, return_index=True)
    u, v, pressure = (fields[name][plane[first]]
                      for name in ("velocity_x", "velocity_y", "pressure"))
    upper, lower = Triangulation(x, y), Triangulation(x, -y)
    figure, axes = plt.subplots(figsize=(9, 4.4), layout="constrained")
    speed = axes.tricontourf(upper, np.hypot(u, v), np.linspace(0, 1.2, 25))
    far = pressure[np.argmin(x)]
    coefficient = axes.tricontourf(lower, 2 * (pressure - far), np.linspace(-0.6, 0.6, 25),
                                   cmap="RdBu_r", extend="both")
    grid = np.meshgrid(np.linspace(-1.5, 3.5, 500), np.linspace(0.002, 1.4, 140))
    seeds = [(-1.45, height) for height in np.linspace(0.05, 1.3, 9)]
    seeds += [(0.76, height) for height in (0.08, 0.16, 0.23)]
    axes.streamplot(*grid, *(LinearTriInterpolator(upper, part)(*grid) for part in (u, v)),
                    start_points=seeds, color="white", linewidth=0.6, density=20, arrowsize=0.6,
                    maxlength=3)
    axes.add_patch(plt.Circle((0, 0), 0.5, color="0.85", zorder=3))
    axes.set(xlim=(-1.5, 3.5), ylim=(-1.4, 1.4), aspect="equal", xlabel="x", ylabel="y")
    figure.colorbar(coefficient, label="pressure coefficient (below)", shrink=0.8, pad=0.04)
    figure.colorbar(speed, label="speed (above)", shrink=0.8, pad=0.02)
    figure.savefig(path, dpi=100)


def draw_wall(fields: Fields, path: pathlib.Path) -> None:
    """Pressure and shear at every node on the sphere, by its angle from the front."""
    wall = fields["wall_shear_x"] != 0
    x, y, z, shear_x, shear_y, shear_z, pressure = (fields[name][wall] for name in (
        "x", "y", "z", "wall_shear_x", "wall_shear_y", "wall_shear_z", "pressure"))
    angle, around = np.arctan2(np.hypot(y, z), -x), np.arctan2(z, y)
    outward = shear_y * np.cos(around) + shear_z * np.sin(around)
    shear = shear_x * np.sin(angle) + outward * np.cos(angle)
    far = fields["pressure"][np.argmin(fields["x"])]
    figure, axes = plt.subplots(figsize=(6, 3.4), layout="constrained")
    axes.axhline(0, color="0.6", linewidth=0.8)
    axes.plot(np.degrees(angle), 2 * (pressure - far), ".", markersize=3, label="pressure")
    axes.plot(np.degrees(angle), 2 * shear, ".", markersize=3, label="friction")
    axes.set(xlim=(0, 180), xticks=range(0, 181, 30), xlabel="degrees from the front",
             ylabel="coefficient")
    axes.legend(frameon=False, markerscale=3)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    results, folder = map(pathlib.Path, sys.argv[1:])
    solution = read(results)
    draw_flow(solution, folder / "sphere_flow.png")
    draw_wall(solution, folder / "sphere_wall.png")
