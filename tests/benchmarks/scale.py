"""More ranks and more macro-elements: measured as far as one machine allows, then predicted."""

import pathlib
import tempfile

import numpy as np

from measuring import LIBRARY, Job, harness, macroflow, ratios, resolution, table
from settings import VORTEX

COUNTER = LIBRARY.parent / "libmessage_counter.so"
COUNTS = ["messages", "message bytes", "reductions", "reduced bytes"]
LATENCY, BANDWIDTH = 2e-6, 1e10  # assumed of a network: seconds, and bytes a second for each rank


def ranks(bench):
    """The first steps of the example on one rank and on two."""
    case = VORTEX, f"discretization.degree={bench.pick(6, 2)}", f"time.end={bench.pick(3, 0.5)}"
    one, two = ([result["seconds"]["total"] for result in found] for found in bench.compare(
        {count: macroflow(*case, ranks=count) for count in (1, 2)}, rounds=3).values())
    bench.bound("parallel efficiency", [ratio / 2 for ratio in ratios(one, two)], low=0.8)


def size(bench):
    """The same steps of the vortex, with ten times the macro-elements."""
    small, large = bench.compare({str(cells): macroflow(
        VORTEX, f"mesh.box.cells={cells}", *resolution(1, bench.pick(4, 1)), "time.end=3")
        for cells in bench.pick(([4, 4, 4], [10, 8, 8]), ([2, 2, 2], [3, 3, 3]))}).values()
    for name, key, most in ("time", "core_seconds", 1.3), ("memory", "peak_memory_bytes", 1):
        bench.bound(f"growth of {name} per macro-element", ratios(*(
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
    sums = reductions * 2 * LATENCY * np.log2(count) + 2 * reduced_bytes / BANDWIDTH
    groups = max(2000, 0.25 * np.sqrt(own * 1.8e6))  # as the solver chooses them
    parts = work, halos, sums, coarse_seconds * (groups / 1800)**(4 / 3)
    return [f"{elements:,}", f"{count:,}", *(float(1e3 * part) for part in parts),
            f"{elements / count * element_seconds / sum(parts):.0%}"]


def time_coarse_level(bench):
    """Its part of an iteration, with 1,800 faces. Every rank does all of this work."""
    case = VORTEX, "mesh.box.cells=[6, 5, 5]", *resolution(1, 1), "time.end=8"
    with_it, without = (
        (found[0]["seconds"]["trace"] + found[0]["seconds"]["preconditioner"]) /
        found[0]["linear_iterations"] for found in bench.compare(
            {kind: macroflow(*case, f"solver.preconditioner={kind}")
             for kind in ("two-level", "ilu")}).values())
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
