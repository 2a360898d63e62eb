"""More ranks and more macro-elements: measured as far as one machine allows, then predicted."""

import pathlib
import subprocess
import tempfile

import numpy as np

from measuring import LIBRARY, Job, harness, macroflow, ratios, resolution, spread, table
from settings import VORTEX

COUNTER = LIBRARY.parent / "libmessage_counter.so"
COUNTS = ["messages", "message bytes", "reductions", "reduced bytes"]
LATENCY, BANDWIDTH = 2e-6, 1e10  # assumed of a network: seconds, and bytes a second for each rank


def bandwidth(count):
    """The GB/s of each of so many copies of the bandwidth test."""
    program = pathlib.Path(harness.PROGRAM).with_name("benchmark_bandwidth")
    return Job(f"bandwidth on {count} ranks", [program], lambda: {"rate": float(
        subprocess.check_output([*harness.MPIEXEC, str(count), program], env=harness.ENVIRONMENT))})


def ranks(bench):
    """The first steps of the example on one rank and on two, beside the bandwidth that they get."""
    case = VORTEX, f"discretization.degree={bench.pick(6, 2)}", f"time.end={bench.pick(3, 0.5)}"
    one, two, alone, shared = bench.compare(
        {**{count: macroflow(*case, ranks=count) for count in (1, 2)},
         "alone": bandwidth(1), "shared": bandwidth(2)}, rounds=3).values()
    allowed = [b["rate"] / a["rate"] for a, b in zip(alone, shared)]
    print(f"linear iterations: {one[0]['linear_iterations']} and {two[0]['linear_iterations']}")
    print(f"efficiency of two copies of the bandwidth test: {spread(allowed)}")
    bench.bound("parallel efficiency", [
        a["seconds"]["total"] / (2 * b["seconds"]["total"]) for a, b in zip(one, two)],
        low=min(0.8, 0.9 * np.median(allowed)))


def size(bench):
    """Six steps of the vortex on ten times the macro-elements: in a larger box, or a finer mesh."""
    n = bench.pick(4, 2)

    def steps(cells, step=0.5, upper="[pi, pi, pi]"):
        return macroflow(VORTEX, f"mesh.box.cells={cells}", f"mesh.box.upper={upper}",
                         *resolution(1, bench.pick(4, 1)), f"time.step={step}",
                         f"time.end={6 * step}")

    finer = [5 * n // 2, 2 * n, 2 * n]
    results = bench.compare({
        "small": steps([n] * 3), "larger box": steps([5 * n, 2 * n, n], upper="[9*pi, 3*pi, pi]"),
        "finer mesh, half the step": steps(finer, 0.25), "finer mesh": steps(finer)}, rounds=3)
    table(["", "macro-elements", "linear iterations"],
          [[name, found[0]["macro_elements"], found[0]["linear_iterations"]]
           for name, found in results.items()])
    small = results.pop("small")
    for name, large in results.items():
        for what, key, most in ("time", "core_seconds", 1.3), ("memory", "peak_memory_bytes", 1):
            bench.bound(f"{name}: growth of {what} per macro-element", ratios(*(
                [result[key] / result["macro_elements"] for result in found]
                for found in (large, small))), high=most)


def counted(count, *settings):
    """Adds the COUNTS of the rank that has most of each."""
    def take():
        with tempfile.TemporaryDirectory() as folder:
            counting = {"LD_PRELOAD": str(COUNTER), "MF_MESSAGE_COUNTS": folder}
            run = harness.solve(harness.EXAMPLES / f"{VORTEX}.yaml", *settings, ranks=count,
                                timeout=None, env={**harness.ENVIRONMENT, **counting})
            counts = np.max([np.loadtxt(path) for path in pathlib.Path(folder).iterdir()], axis=0)
        return {**run.summary, "counts": counts.tolist()}

    return Job(f"{VORTEX} {' '.join(settings)} counted on {count} ranks", [LIBRARY], take)


def predict(elements, count, per_iteration, share, element_seconds, coarse_seconds):
    """A row for (4, 2). Halos go with the surface of a rank's part, and reductions with a tree."""
    messages, message_bytes, reductions, reduced_bytes = per_iteration
    own = np.ceil(elements / count)
    face_growth = 45 / 10  # nodes on a face at (4, 2), over those at (1, 3)
    halo_bytes = message_bytes * face_growth * (own / share)**(2 / 3)
    work = own * element_seconds
    halos = messages * LATENCY + halo_bytes / BANDWIDTH
    vertices = max(1000, 0.5 * np.sqrt(own * 1.8e6))  # of the coarse level, as the solver chooses
    reduced_bytes = max(reduced_bytes, 5 * 8 * vertices)
    sums = reductions * 2 * LATENCY * np.log2(count) + 2 * reduced_bytes / BANDWIDTH
    parts = work, halos, sums, coarse_seconds * (vertices / 1000)**(4 / 3)
    return [f"{elements:,}", f"{count:,}", *(float(1e3 * part) for part in parts),
            f"{elements / count * element_seconds / sum(parts):.0%}"]


def time_coarse_level(bench):
    """Its part of an iteration, on 1,000 vertices. At most this much is repeated by every rank."""
    case = VORTEX, f"mesh.box.cells={[bench.pick(10, 3)] * 3}", *resolution(1, 1), "time.end=2"
    with_it, without = (
        min((result["seconds"]["trace"] + result["seconds"]["preconditioner"]) /
            result["linear_iterations"] for result in found) for found in bench.compare(
            {kind: macroflow(*case, f"solver.preconditioner={kind}")
             for kind in ("two-level", "ilu")}, rounds=3).values())
    return with_it - without


def model(bench):
    """Counts what each Krylov iteration sends, with its share of all else, and extrapolates it.

    The counts hold however few cores the ranks share. Only runs on one rank are timed.
    """
    cells, degree = bench.pick((6, 3), (3, 1))
    case = f"mesh.box.cells={[cells] * 3}", *resolution(1, degree), "time.end=2"
    results = {count: found[0] for count, found in bench.compare(
        {count: counted(count, *case) for count in bench.pick((2, 4, 8, 16), (2, 3))}).items()}
    rates = {count: np.divide(found["counts"], found["linear_iterations"])
             for count, found in results.items()}
    table(["ranks", "linear iterations", *COUNTS],
          [[count, results[count]["linear_iterations"], *map(round, rate)]
           for count, rate in rates.items()])
    alone = bench.compare({"": macroflow(VORTEX, "mesh.box.cells=[2, 2, 2]", "time.end=2",
                                         *resolution(bench.pick(4, 2), 2))})[""][0]
    element_seconds = alone["core_seconds"] / (alone["macro_elements"] * alone["linear_iterations"])
    last, coarse_seconds = max(results), time_coarse_level(bench)
    print("Predicted, in milliseconds an iteration:")
    table(["macro-elements", "ranks", "work", "halos", "reductions", "coarse level", "efficiency"],
          [predict(elements, count, rates[last], results[last]["macro_elements"] / last,
                   element_seconds, coarse_seconds)
           for elements, count in ((10143, 5088), (10**6, 10**4))])
