"""Flows with moving shocks, beside the built checkout of a release that MF_RELEASE names."""

import importlib

import numpy as np

from measuring import figures, harness, ratios, seconds, spread
from small_elements import cases_folder, job, release_folder

shocks = importlib.import_module("shocks")


def against_release(bench, name, deck, settings, measure):
    """Returns what `measure` finds in each program's fields, now and then."""
    old = release_folder() / "build/bin/macroflow"
    runs = bench.compare({"now": job(harness.PROGRAM, deck, *settings, measure=measure),
                          "then": job(old, deck, *settings, measure=measure)})
    print(f"{name}: {spread(seconds(runs['now']))} core seconds; "
          f"the release {spread(seconds(runs['then']))}")
    bench.bound(f"{name}: time over the release's",
                ratios(seconds(runs["now"]), seconds(runs["then"])), high=0.25)
    return runs["now"][0]["measured"], runs["then"][0]["measured"]


def judge_errors(bench, name, now, then):
    print(f"{name}: mean error of the density {now:.4g}; the release's {then:.4g}")
    bench.bound(f"{name}: error over the release's", [now / then], high=1)


def density_by_place(fields):
    """The mean of the last values at each node's place, which several macro-elements may share."""
    values = {}
    for point, density in zip(fields.points, fields["density"][-1]):
        values.setdefault(str((point.round(6) + 0).tolist()), []).append(density)
    return {place: float(np.mean(found)) for place, found in values.items()}


def step_deck(bench):
    return cases_folder() / "forward-step/deck.yaml", bench.pick([], ["time.end=0.1"])


def step(bench):
    """The forward step at Mach 3 from MF_CASES, beside MF_RELEASE."""
    return against_release(bench, "forward step", *step_deck(bench), density_by_place)


def step_error(bench):
    """Its error, from a run at m = p = 2 with a quarter of the time step."""
    deck, settings = step_deck(bench)
    finer = bench.pick(["discretization.subdivisions=2", "discretization.degree=2"], [])
    reference = bench.compare({"": job(harness.PROGRAM, deck, *settings, *finer, "time.step=0.025",
                                       measure=density_by_place)})[""][0]["measured"]
    judge_errors(bench, "forward step", *(
        np.mean([abs(density - reference[place]) for place, density in found.items()])
        for found in step(bench)))


def sod(bench):
    """Sod's tube on sod_tet4.exo from MF_SAMPLE_MESHES, beside MF_RELEASE."""
    settings = [f"mesh={{file: '{figures.sample_mesh('sod_tet4.exo')}'}}", "time.step=0.005",
                f"initial={shocks.SOD.initial(3)}", *bench.pick([], [
                    "time.end=0.01", "discretization.subdivisions=1", "discretization.degree=1"])]
    judge_errors(bench, "Sod's tube", *against_release(
        bench, "Sod's tube", harness.EXAMPLES / "shock_tube.yaml", settings,
        lambda fields: float(shocks.SOD.errors(fields)[0])))
