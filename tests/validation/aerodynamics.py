"""Lift and drag, tables of surfaces, flows, polars, and the decks that init writes.

The plate and the first decks need SU2's tutorial meshes, in folders of MF_CASES.
"""

import csv
import math
import os
import pathlib
import tempfile

import numpy as np
import yaml

import figures
from figures import harness

import grids  # It lies beside the harness.

AEROFOIL = harness.EXAMPLES / "aerofoil.yaml"
WIND = ["drag_coefficient", "lift_coefficient", "pitching_moment_coefficient"]
WORK = ["jacobians", "nonlinear_iterations", "operator_applications"]
GAS_CONSTANT = 287.05


def turn_mesh(source, target, degrees):
    """Of a Gmsh file in format 4.1, where only the coordinates of nodes come in threes."""
    head, rest = source.read_text().split("$Nodes\n")
    nodes, tail = rest.split("$EndNodes")
    lines = nodes.splitlines()
    for i, words in enumerate(map(str.split, lines)):
        if len(words) == 3:
            point = complex(*map(float, words[:2])) * np.exp(1j * math.radians(degrees))
            lines[i] = f"{point.real!r} {point.imag!r} 0"
    target.write_text("".join([head, "$Nodes\n", "\n".join(lines), "\n$EndNodes", tail]))


def turned(report):
    """The mesh, the stream and the centre of the moment are all turned by 70 degrees."""
    with tempfile.TemporaryDirectory() as folder:
        mesh, angle = pathlib.Path(folder, "turned.msh"), math.radians(70)
        turn_mesh(harness.EXAMPLES / "meshes/naca0012.msh", mesh, 70)
        straight = report.solve(AEROFOIL).summary["forces"]["aerofoil"]
        other = report.solve(
            AEROFOIL, f"mesh.file={mesh}", "freestream.angle_of_attack=74",
            f"output.forces.0.center={[math.cos(angle) / 4, math.sin(angle) / 4]}"
        ).summary["forces"]["aerofoil"]
    for name in WIND:
        report.between(f"change of {name}", abs(other[name] - straight[name]), 0, 1e-6)


def nozzle(report):
    """Half of a plane nozzle whose throat is 1 high, and so slender that its flow is almost 1-D.

    It is choked between a reservoir and a low pressure; then, subsonic, it is fed by a mass flow.
    """
    def shape(points):
        x = 2 * points[:, 0] - 1
        return np.column_stack([5 * x, points[:, 1] * (1 + 0.5 * x ** 2)])

    choked = 2e5 * math.sqrt(1.4 / (GAS_CONSTANT * 300)) / 1.2 ** 3
    with tempfile.TemporaryDirectory() as folder:
        mesh = grids.write(pathlib.Path(folder), [20, 3], shape, curved=True, jitter=0,
                           inner={"throat": lambda point: np.isclose(point[0], 0.5)})

        def flows(pressure, **inlet):
            return report.solve({
                "mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": 3},
                "gas": {"viscosity": 0},
                "initial": {"velocity": [100, 0], "pressure": 1.5e5, "temperature": 300},
                "boundaries": [
                    {"sides": ["xmin"], "type": "inlet", "total_temperature": 300, **inlet},
                    {"sides": ["xmax"], "type": "outlet", "pressure": pressure},
                    {"sides": ["rest"], "type": "slip"}],
                "output": {"flows": [{"sides": [side]} for side in ("xmin", "throat", "xmax")]},
            }).summary["flows"]

        found = flows(2e4, total_pressure=2e5, direction=[1, 0])
        passed = found["xmax"]["mass_flow"]
        report.near("choked mass flow", passed, choked, 0.005)
        for name, sign in ("xmin", -1), ("throat", 1):
            report.between(f"imbalance with {name}",
                           abs(sign * found[name]["mass_flow"] / passed - 1), 0, 1e-6)
        report.between("error of the inlet by mass flow",
                       abs(flows(1.9e5, mass_flow=250)["xmax"]["mass_flow"] / 250 - 1), 0, 1e-3)


def polar(report):
    """Cost is counted as work, in three ways, and as user time."""
    key, angles = "freestream.angle_of_attack", range(7)
    cold = [report.solve(AEROFOIL, f"{key}={angle}").summary for angle in angles]
    with tempfile.TemporaryDirectory() as folder:
        words = harness.run_words(AEROFOIL, folder, *report.options.set)[1:]
        harness.macroflow("sweep", *words, "--vary", f"{key}={','.join(map(str, angles))}",
                          ranks=report.options.ranks, check=True, timeout=None)
        out = pathlib.Path(folder, "out")
        warm = [harness.Results(out / f"{key}={angle}").summary for angle in angles]
        with open(out / "sweep.csv", newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
    report.between("largest difference of a coefficient", np.max(
        [abs(float(row[f"aerofoil_{name}"]) - run["forces"]["aerofoil"][name])
         for row, run in zip(rows, cold) for name in WIND]), 0, 1e-5)
    for name in WORK:
        print(f"  {name}: {sum(run[name] for run in warm)} for {sum(run[name] for run in cold)}")
    seconds = [sum(run["seconds"]["total"] for run in runs) for runs in (warm, cold)]
    report.between("share of the time", seconds[0] / seconds[1], 0, 0.6)


def first_deck(case, stream, area=1, walls=()):
    """From init, with its flow conditions filled in, and a wall on sides that it cannot guess."""
    meshes = sorted(pathlib.Path(os.environ.get("MF_CASES", ""), case).resolve().glob("*.su2"))
    if not meshes:
        raise figures.Missing(f"set MF_CASES to a folder that holds {case}")
    deck = yaml.safe_load(harness.macroflow("init", meshes[0], check=True).stdout)
    del deck["freestream"]["reynolds"]
    deck["freestream"].update(stream)
    if "reynolds" not in stream:
        deck["gas"] = {"viscosity": 0}
    for boundary in deck["boundaries"]:
        if boundary["sides"][0] in walls:
            boundary["type"] = "wall"
    if walls:
        deck["output"]["forces"] = [{"name": "body", "sides": list(walls), "reference": {}}]
    deck["output"]["forces"][0]["reference"]["area"] = area
    return deck


def body(report, *arguments, **options):
    return report.solve(first_deck(*arguments, **options)).summary["forces"]["body"]


def laminar_plate(report):
    length, reynolds = 0.3048, 1.3e6
    run = report.solve(first_deck("laminar-plate", {
        "mach": 0.2, "reynolds": reynolds, "length": length}, area=length))
    table, force = run.surface("body"), run.summary["forces"]["body"]
    report.near("drag", force["drag_coefficient"], 1.328 / math.sqrt(reynolds), 0.01)
    along = table["x"] / length
    inner = (along >= 0.1) & (along <= 0.9)
    blasius = 0.664 / np.sqrt(reynolds * along[inner])
    report.between("largest error of the friction",
                   abs(table["friction_coefficient_x"][inner] / blasius - 1).max(), 0, 0.02)
    report.between("error of the table's integral",
                   abs(np.trapz(table["shear_x"], table["x"]) / force["force"][0] - 1), 0, 1e-3)


def stretched_plate(report):
    force = body(report, "stretched-plate", {"mach": 0.2, "reynolds": 1e5}, area=2)
    report.near("drag", force["drag_coefficient"], 0.00297, 0.01)


def transonic_aerofoil(report):
    force = body(report, "transonic-aerofoil", {"mach": 0.8, "angle_of_attack": 1.25})
    report.between("lift", force["lift_coefficient"], 0.33, 0.345)
    report.between("drag", force["drag_coefficient"], 0.0212, 0.0225)


def wedge(report):
    force = body(report, "wedge", {"mach": 2.003}, walls=("lower", "upper"))
    report.near("drag", force["drag_coefficient"], 0.04450, 0.005)


def cylinder(report):
    force = body(report, "cylinder", {"mach": 0.1, "reynolds": 40})
    report.near("drag", force["drag_coefficient"], 1.588, 0.003)


def bump(report):
    """The flow is at Mach 0.1. The case's own deck and its limit refer the drag to Mach 0.5."""
    force = body(report, "bump", {"mach": 0.1}, area=(0.5 / 0.1) ** 2)
    report.between("drag", force["drag_coefficient"], -1e-4, 1e-4)


if __name__ == "__main__":
    figures.main(turned, nozzle, polar, laminar_plate, stretched_plate, transonic_aerofoil, wedge,
                 cylinder, bump)
