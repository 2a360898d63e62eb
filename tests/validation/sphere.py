"""The sphere at Mach 0.1 and below, from uniform flow with default solver settings.

Drag is set against the correlation of Clift, Grace and Weber, and the wake against Johnson and
Patel (1999). The cases `standard_hdg` and `preconditioners` compare times: run them alone.
"""

import itertools
import pathlib
import tempfile

import numpy as np

import figures
from figures import harness

DECK = harness.EXAMPLES / "sphere.yaml"
AXIS = np.linspace(0.6, 2.4, 91)
PROBES = "output.probes=" + str([{"at": [float(x), 0, 0]} for x in AXIS])
EDGES = [(0, 1), (1, 2), (0, 2), (0, 3), (2, 3), (1, 3)]  # in Gmsh's order


def drag(run):
    return run.summary["forces"]["sphere"]["coefficient"][0]


def wake_length(run):
    """From the rear of the sphere to where the flow on the axis turns downstream."""
    speed = np.array([probe["velocity"][0] for probe in run.summary["probes"].values()])
    last = np.flatnonzero(speed < 0)[-1]
    return np.interp(0, speed[last:last + 2], AXIS[last:last + 2]) - 0.5


def separation(run):
    """In degrees from the front: the zero of a parabola through the wall shear near it."""
    shear = np.column_stack([run.fields["wall_shear_" + axis][-1] for axis in "xyz"])
    on_wall = shear.any(axis=1)
    points, shear = run.fields.points[on_wall], shear[on_wall]
    outward = points / np.linalg.norm(points, axis=1)[:, None]
    angle = np.degrees(np.arccos(-outward[:, 0]))
    near = abs(angle - 127) < 15
    roots = np.roots(np.polyfit(angle[near], shear[near, 0] / np.sin(np.radians(angle[near])), 2))
    return roots[np.argmin(abs(roots - 127))].real


def check(report, subdivisions, degree):
    run = report.solve(DECK, PROBES, f"discretization.subdivisions={subdivisions}",
                       f"discretization.degree={degree}")
    report.near("drag", drag(run), 1.087, 0.015)
    report.between("wake length", wake_length(run), 0.85, 0.91)
    report.between("separation", separation(run), 125.5, 128.5)
    report.between("user seconds", report.user_seconds, 0, 1200)
    report.between("GB", run.summary["peak_memory_bytes"] / 1e9, 0, 8)


def m2_p3(report):
    check(report, 2, 3)


def m1_p5(report):
    check(report, 1, 5)


def other_reynolds_numbers(report):
    for reynolds, reference in (50, 1.574), (200, 0.776):
        run = report.solve(DECK, PROBES, f"constants.reynolds={reynolds}")
        report.near(f"drag at Re = {reynolds}", drag(run), reference, 0.025)
        print(f"  wake length: {wake_length(run):.3f}")


def potential_flow(report):
    """Without viscosity the pressure coefficient is 1 - 9/4 sin^2 of the angle from the nose."""
    angles, iterations = np.radians([0, 45, 90, 135]), []
    probes = [{"at": [-0.5 * float(np.cos(a)), 0.5 * float(np.sin(a)), 0]} for a in angles]
    for mach in 0.1, 0.001:
        summary = report.solve(DECK, f"constants.mach={mach}", "gas.viscosity=0",
                               "discretization.subdivisions=1", f"output.probes={probes}").summary
        iterations.append(summary["linear_iterations"])
        for angle, probe in zip(angles, summary["probes"].values(), strict=True):
            exact = 1 - 9 / 4 * np.sin(angle)**2
            found = 2 * (probe["pressure"] - 1 / (1.4 * mach**2))
            report.between(f"Cp at Mach {mach} and {np.degrees(angle):.0f} degrees", found,
                           exact - 0.06, exact + 0.06)
    report.between("linear iterations, slow over fast", iterations[1] / iterations[0], 0, 2)


def children(corners):
    """The sub-simplices at m = 2, each corner as the two vertices that it lies between."""
    count = len(corners)
    outer = [[(i, j) for j in range(count)] for i in range(count)]
    if count == 3:
        return outer + [[(1, 2), (0, 2), (0, 1)]]
    a, b, c, d = min([(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2)], key=lambda order: np.linalg.norm(
        corners[list(order[:2])].sum(axis=0) - corners[list(order[2:])].sum(axis=0)))
    ring = [(a, c), (a, d), (b, d), (b, c)]
    return outer + [[(a, b), (c, d), ring[i - 1], ring[i]] for i in range(4)]


def subdivide(source, target):
    """Writes the sub-elements of a second-order Gmsh 2.2 mesh, with their shapes, as a mesh."""
    head, rest = source.read_text().split("$Nodes\n")
    nodes, elements = (part.split("$End")[0].splitlines()[1:] for part in rest.split("$Elements\n"))
    positions = {int(line.split()[0]): np.array(line.split()[1:], dtype=float) for line in nodes}
    found, lines = {}, []
    for words in map(str.split, elements):
        ids = list(map(int, words[5:]))
        shape, count = np.array([positions[i] for i in ids]), 3 if len(ids) == 6 else 4
        edges = EDGES[:len(ids) - count]
        for child in children(shape[:count]):
            numbers = []
            for quarters in [2 * pair for pair in child] + [child[i] + child[j] for i, j in edges]:
                at = np.bincount(quarters, minlength=count) / 4
                weights = itertools.chain(at * (2 * at - 1), (4 * at[i] * at[j] for i, j in edges))
                key = tuple(sorted(ids[i] for i in quarters))
                numbers.append(found.setdefault(key, (len(found) + 1, list(weights) @ shape))[0])
            lines.append(" ".join(map(str, [len(lines) + 1, *words[1:5], *numbers])))
    points = [" ".join(map(str, [number, *point])) for number, point in found.values()]
    target.write_text("\n".join([head + "$Nodes", str(len(points)), *points, "$EndNodes",
                                 "$Elements", str(len(lines)), *lines, "$EndElements\n"]))


def standard_hdg(report):
    """m = 2 against m = 1 on the same sub-elements."""
    with tempfile.TemporaryDirectory() as folder:
        mesh = pathlib.Path(folder, "sub-elements.msh")
        subdivide(harness.EXAMPLES / "meshes/sphere.msh", mesh)
        for settings in [], [f"mesh.file={mesh}", "discretization.subdivisions=1"]:
            run = report.solve(DECK, *settings)
            print(f"  {run.summary['unknowns']['local']} local unknowns")
            report.near("drag", drag(run), 1.087, 0.015)


def preconditioners(report):
    """`face` is stopped before it takes five times as long as `auto`."""
    auto = report.solve(DECK).summary["seconds"]["total"]
    face = harness.solve(DECK, "solver.preconditioner=face", f"time.wall_limit={5 * auto}",
                         ranks=report.options.ranks, timeout=None).summary
    print(f"  face: {face['status']} at a residual of {face['residual']:.1e}, after "
          f"{face['linear_iterations']} linear iterations")
    report.between("time of auto over face", auto / face["seconds"]["total"], 0, 1 / 3)


if __name__ == "__main__":
    figures.main(m2_p3, m1_p5, other_reynolds_numbers, potential_flow, standard_hdg,
                 preconditioners)
