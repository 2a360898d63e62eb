"""Time to a given accuracy, beside OpenFOAM."""

import importlib
import itertools

import numpy as np

import openfoam_sphere
import openfoam_vortex
import sphere_shell
from measuring import macroflow, ratios, resolution, seconds, spread, table

taylor_green = importlib.import_module("taylor_green")
LOOSE = "solver.force_tolerance=1e-3"
GRADINGS = (0.1, 0.25), (0.2, 0), (0.06, 0.1)  # as sphere_shell.write takes them


def draw(bench, name, curves, target):
    """`curves` maps a label to its (core seconds, error in %) pairs."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(5.5, 3.6), layout="constrained")
    for (label, points), marker in zip(curves.items(), itertools.cycle("os^vD")):
        axes.loglog(*zip(*points), marker + "-", label=label)
    axes.axhline(target, color="0.6", linewidth=0.8, linestyle="--")
    axes.set(xlabel="core seconds", ylabel="error, %")
    axes.legend(frameon=False)
    figure.savefig(bench.options.results / f"{name}.png", dpi=110)


def tabulate(results, error):
    """Prints a row for each (curve, case), and returns the curves."""
    curves = {}
    for (curve, _), found in results.items():
        curves.setdefault(curve, []).append((np.median(seconds(found)), error(curve, found[0])))
    table(["", "", "error, %", "core seconds"],
          [[*label, error(label[0], found[0]), spread(seconds(found))]
           for label, found in results.items()])
    return curves


def dissipation_error(_, result):
    return 100 * float(taylor_green.error(result["history"]))


def vortex(bench):
    """Taylor-Green at Re = 100 to t = 15, beside rhoPimpleFoam."""
    end, degrees = bench.pick((15, (5, 6)), (1.5, (1, 2)))
    grids = bench.pick([(32, 0.125), (48, 0.1), (80, 0.05)], [(8, 0.125), (12, 0.125)])
    ours = {("macroflow", f"m = 1, p = {p}"): macroflow(
        "taylor_green_re100", f"discretization.degree={p}", f"time.end={end}") for p in degrees}
    theirs = {("OpenFOAM", f"{n}³ cells"): openfoam_vortex.job(n, step, end) for n, step in grids}
    results = bench.compare({**ours, **theirs})
    draw(bench, "vortex", tabulate(results, dissipation_error), 0.8)
    best, peer = results[list(ours)[-1]], results[list(theirs)[-1]]
    bench.bound("error of the example, %", [dissipation_error(None, best[0])], high=0.8)
    bench.bound("its time over OpenFOAM's on the finest grid", ratios(seconds(best), seconds(peer)),
                high=0.1)


def drag(result):
    return result["drag"] if "drag" in result else result["forces"]["sphere"]["coefficient"][0]


def on_shell(bench, n, core, wake):
    path = bench.options.results.resolve() / f"shell_{n}_{core}_{wake}.msh"
    sphere_shell.write(path, n, core, wake)
    job = macroflow("sphere", f"mesh.file={path}", *resolution(1, bench.pick(3, 1)), LOOSE)
    return job._replace(inputs=[*job.inputs, path])


def sphere(bench):
    """The drag at Re = 100, beside simpleFoam. Each is measured against its own finest run."""
    ours = {(f"macroflow, grading {grading}", f"n = {n}"): on_shell(bench, n, *grading)
            for grading in GRADINGS for n in bench.pick((4, 5, 6), (4,))}
    ours.update({("macroflow, the example's mesh", f"p = {p}"): macroflow(
        "sphere", *resolution(1, p), LOOSE) for p in bench.pick((2, 3), (1,))})
    theirs = {("OpenFOAM", f"n = {n}"): openfoam_sphere.job(n)
              for n in bench.pick((6, 7, 8, 12), (3,))}
    finest = bench.compare({"macroflow": macroflow("sphere", *resolution(1, bench.pick(5, 2))),
                            "OpenFOAM": openfoam_sphere.job(bench.pick(18, 4))})
    for name, found in finest.items():
        print(f"finest drag of {name}: {drag(found[0]):.4f}")

    def error(name, result):
        return 100 * abs(drag(result) / drag(finest[name.split(",")[0]][0]) - 1)

    def first_to_stay_within(wanted):
        """So that a coarse mesh does not count if a finer one shows that it was right by chance."""
        runs = [found for (name, _), found in results.items() if name == wanted]
        within = list(itertools.takewhile(
            lambda found: error(wanted, found[0]) <= bench.pick(0.5, 100), reversed(runs)))
        return seconds(within[-1]) if within else [float("nan")]

    results = bench.compare({**ours, **theirs})
    draw(bench, "sphere", tabulate(results, error), 0.5)
    for name in dict.fromkeys(name for name, _ in ours):
        bench.bound(f"{name}: time to 0.5%, over OpenFOAM's",
                    ratios(first_to_stay_within(name), first_to_stay_within("OpenFOAM")),
                    high=1 if "example" in name else 1 / 3)
