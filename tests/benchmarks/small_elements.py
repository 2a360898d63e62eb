"""Meshes of many small macro-elements, and the gain over a release."""

import json
import os
import pathlib
import subprocess
import sys
import tempfile

import measuring
from measuring import Job, harness, ratios, seconds

# The most times SU2's core seconds that each may take.
CASES = {"wedge": 4, "laminar-plate": 4, "transonic-aerofoil": 4, "cylinder": 1}

WALL = """
mesh: {box: {cells: [1, 1]}}
discretization: {subdivisions: 1, degree: 1}
freestream: {mach: 0.3, reynolds: 100}
boundaries: [{sides: [ymin], type: wall}, {sides: [rest], type: farfield}]
"""


def named_by(variable, what):
    if not os.environ.get(variable):
        raise measuring.Missing(f"{variable} should name {what}")
    return pathlib.Path(os.environ[variable]).resolve()


def job(program, deck, *settings):
    """Its result is summary.json, with `core_seconds`."""
    def take():
        with tempfile.TemporaryDirectory() as folder, measuring.Clock() as clock:
            subprocess.run([program, *harness.run_words(deck, folder, *settings)], check=True,
                           env=harness.ENVIRONMENT, stdout=subprocess.DEVNULL)
            summary = harness.Results(pathlib.Path(folder) / "out").summary
        return {**summary, "core_seconds": clock.core_seconds}

    library = pathlib.Path(program).parents[1] / "lib/libmacroflow.so"
    return Job(" ".join([str(program), str(deck), *settings]), [library, deck], take)


def peaks(results):
    return [result["peak_memory_bytes"] for result in results]


def release(bench):
    """Two examples beside those of the built checkout that MF_RELEASE names."""
    old = named_by("MF_RELEASE", "a checkout of a release, built in its folder `build`")
    for name, most_time, most_memory in ("naca0012", 0.7, 0.8), ("vortex", 1, 1):
        settings = bench.pick([], ["solver.tolerance=0.01"] + ["time.end=1"] * (name == "vortex"))
        runs = bench.compare({
            "now": job(harness.PROGRAM, harness.EXAMPLES / f"{name}.yaml", *settings),
            "then": job(old / "build/bin/macroflow", old / f"examples/{name}.yaml", *settings)}, 3)
        for what, measure, most in ("time", seconds, most_time), ("memory", peaks, most_memory):
            bench.bound(f"{name}: {what} over the release's",
                        ratios(measure(runs["now"]), measure(runs["then"])), high=most)


def drag(result):
    return result["forces"]["body"]["coefficient"][0]


def tutorials(bench):
    """SU2's tutorial meshes at m = p = 1, from the folder that MF_CASES names.

    MF_SU2_SECONDS may give SU2's core seconds on this machine, as a JSON map from the cases' names.
    """
    folder = named_by("MF_CASES", "a folder with NAME/deck.yaml for " + ", ".join(CASES))
    peer = json.loads(os.environ.get("MF_SU2_SECONDS") or "{}")
    for name in bench.pick(CASES, ["wedge"]):
        deck = folder / name / "deck.yaml"
        runs = bench.compare({"early": job(harness.PROGRAM, deck, "solver.force_tolerance=1e-3"),
                              "whole": job(harness.PROGRAM, deck)})
        print(f"{name}: {measuring.spread(seconds(runs['early']))} core seconds, "
              f"{peaks(runs['early'])[0] / 1e6:.0f} MB")
        bench.bound(f"{name}: error of the drag",
                    [abs(drag(run) / drag(runs["whole"][0]) - 1) for run in runs["early"]],
                    high=2e-3)
        if name in peer:
            bench.bound(f"{name}: time over SU2's",
                        [time / peer[name] for time in seconds(runs["early"])], high=CASES[name])
        else:
            print(f"{name}: no time of SU2 is given", file=sys.stderr)


def element_memory(bench):
    """The memory that each further macro-element adds at m = p = 1, in a stream along a wall."""
    deck = bench.options.results.resolve() / "wall.yaml"
    deck.write_text(WALL)
    for name, sizes, most in (("triangle", ([20, 20], [60, 60]), 10),
                              ("tetrahedron", ([4, 4, 4], [8, 8, 8]), 35)):
        runs = bench.compare({size: job(harness.PROGRAM, deck, f"mesh.box.cells={cells}")
                              for size, cells in enumerate(sizes)})
        elements = runs[1][0]["macro_elements"] - runs[0][0]["macro_elements"]
        bench.bound(f"kB for each further {name}",
                    [(many - few) / elements / 1e3
                     for few, many in zip(peaks(runs[0]), peaks(runs[1]))], high=most)
