"""Meshes of many small macro-elements, and the gain over a release."""

import os
import pathlib
import subprocess
import tempfile

import measuring
import su2
from measuring import Job, harness, ratios, seconds

# For each, the most times SU2's core seconds that it may take, and the settings of SU2's tutorial.
CASES = {
    "wedge": (4, dict(
        su2.ROE, **su2.MULTIGRID, CONV_NUM_METHOD_FLOW="HLLC", CFL_NUMBER=5, MACH_NUMBER=2,
        FREESTREAM_PRESSURE=1e5, FREESTREAM_TEMPERATURE=300, MARKER_EULER="upper, lower",
        MARKER_MONITORING="upper, lower", MARKER_OUTLET="outlet, 1e4",
        MARKER_SUPERSONIC_INLET="inlet, 300, 1e5, 695.429, 0, 0")),
    "laminar-plate": (4, dict(
        su2.LAMINAR, CFL_NUMBER=10, MACH_NUMBER=0.2, FREESTREAM_TEMPERATURE=297.62,
        REYNOLDS_NUMBER=1301233.166, REYNOLDS_LENGTH=0.3048, REF_AREA=0.3048,
        MARKER_HEATFLUX="wall, 0", MARKER_MONITORING="wall", MARKER_SYM="symmetry",
        MARKER_INLET="inlet, 300, 1e5, 1, 0, 0", MARKER_OUTLET="outlet, 97250, farfield, 97250")),
    "transonic-aerofoil": (4, dict(
        su2.MULTIGRID, CONV_NUM_METHOD_FLOW="JST", MUSCL_FLOW="NO", CFL_NUMBER=1000,
        LINEAR_SOLVER_ITER=10, MACH_NUMBER=0.8, AOA=1.25, MARKER_EULER="airfoil",
        MARKER_MONITORING="airfoil", MARKER_FAR="farfield")),
    "cylinder": (1, dict(su2.LAMINAR, **su2.body("cylinder"), MACH_NUMBER=0.1, REYNOLDS_NUMBER=40)),
}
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


def release_folder():
    return named_by("MF_RELEASE", "a checkout of a release, built in its folder `build`")


def cases_folder():
    return named_by("MF_CASES", "a folder with NAME/deck.yaml for each case")


def job(program, deck, *settings, measure=None):
    """Its result is summary.json, with `core_seconds` and what is `measured` of the fields."""
    def take():
        with tempfile.TemporaryDirectory() as folder, measuring.Clock() as clock:
            subprocess.run([program, *harness.run_words(deck, folder, *settings)], check=True,
                           env=harness.ENVIRONMENT, stdout=subprocess.DEVNULL)
            results = harness.Results(pathlib.Path(folder) / "out")
            summary = {**results.summary, "measured": measure and measure(results.fields)}
        return {**summary, "core_seconds": clock.core_seconds}

    library = pathlib.Path(program).parents[1] / "lib/libmacroflow.so"
    return Job(" ".join([str(program), str(deck), *settings]), [library, deck], take)


def peaks(results):
    return [result["peak_memory_bytes"] for result in results]


def release(bench):
    """Two examples beside those of the built checkout that MF_RELEASE names."""
    old = release_folder()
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
    """SU2's tutorial meshes at m = p = 1, from the folder that MF_CASES names, beside SU2."""
    for name in bench.pick(CASES, ["wedge"]):
        most, settings = CASES[name]
        deck = cases_folder() / name / "deck.yaml"
        runs = bench.compare({"early": job(harness.PROGRAM, deck, "solver.force_tolerance=1e-3"),
                              "SU2": su2.job(next(deck.parent.glob("*.su2")), settings)})
        whole = bench.compare({"": job(harness.PROGRAM, deck)})[""][0]
        print(f"{name}: {runs['early'][0]['nonlinear_iterations']} iterations, "
              f"{measuring.spread(seconds(runs['early']))} core seconds, "
              f"{peaks(runs['early'])[0] / 1e6:.0f} MB; "
              f"SU2 {measuring.spread(seconds(runs['SU2']))} core seconds")
        bench.bound(f"{name}: error of the drag",
                    [abs(drag(run) / drag(whole) - 1) for run in runs["early"]], high=2e-3)
        bench.bound(f"{name}: time over SU2's",
                    ratios(seconds(runs["early"]), seconds(runs["SU2"])), high=most)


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
