"""More ranks and more macro-elements: measured as far as one machine allows, then predicted."""

import pathlib
import subprocess
import tempfile

import numpy as np

from measuring import LIBRARY, Job, harness, macroflow, ratios, resolution, spread, table
from settings import VORTEX

COUNTER = LIBRARY.parent / "libmessage_counter.so"
COUNTS = ["messages", "message bytes", "collectives", "collective bytes"]
LATENCY, BANDWIDTH = 2e-6, 1e10  # assumed of a network: seconds, and bytes a second for each rank
# Assumed of MUMPS: a solve is faster by the root of its ranks, and a factorization by this share.
TEAM_EFFICIENCY = 1 / 3
STEP = "time.step=0.5"  # of the vortex
DISTRIBUTED = "solver={preconditioner: two-level, coarse_level: distributed}"
SHARES = {2: 5000, 3: 2000}  # [dimension]: a rank's macro-elements in the study `weak`


def bandwidth(count):
    """The GB/s of each of so many copies of the bandwidth test."""
    program = pathlib.Path(harness.PROGRAM).with_name("benchmark_bandwidth")
    return Job(f"bandwidth on {count} ranks", [program], lambda: {"rate": float(
        subprocess.check_output([*harness.MPIEXEC, str(count), program], env=harness.ENVIRONMENT))})


def ranks(bench):
    """The first steps of the example on one rank and on two, beside the bandwidth that they get."""
    case = (VORTEX, f"discretization.degree={bench.pick(6, 2)}", STEP,
            f"time.end={bench.pick(3, 0.5)}")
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


def counted(deck, count, *settings):
    """Adds by rank the `counts` of an iteration and the `peaks` of memory; and rank 0's seconds in
    `mumps` in an iteration, to solve and to factor.
    """
    def take():
        with tempfile.TemporaryDirectory() as folder:
            counting = {"LD_PRELOAD": str(COUNTER), "MF_MESSAGE_COUNTS": folder}
            run = harness.solve(harness.EXAMPLES / f"{deck}.yaml", *settings, ranks=count,
                                timeout=None, env={**harness.ENVIRONMENT, **counting})
            rows = np.array([np.loadtxt(f"{folder}/{rank}") for rank in range(count)])
        return {**run.summary, "counts": rows[:, :4].tolist(), "peaks": rows[:, 4].tolist(),
                "mumps": rows[0, 5:].tolist()}

    return Job(f"{deck} {' '.join(settings)} counted on {count} ranks", [LIBRARY], take)


def once(bench, jobs):
    return {label: found[0] for label, found in bench.compare(jobs).items()}


def weak(bench):
    """A periodic box that grows with the ranks, at m = p = 1. Its cells and its step stay."""
    def box(dimension, count):
        cells = round((count * bench.pick(SHARES[dimension], 300) / (4 * dimension - 6))**(
            1 / dimension))
        flat = ("periodic=[[xmin, xmax], [ymin, ymax]]",
                "initial.velocity=[sin(x)*cos(y), -cos(x)*sin(y)]",
                "initial.pressure=p0 + (cos(2*x) + cos(2*y))/4") * (dimension == 2)
        periods = round(cells / {2: 70, 3: 14}[dimension]) or 1
        mesh = f"{{cells: {[cells] * dimension}, upper: {[2 * np.pi * periods] * dimension}}}"
        return counted(VORTEX, count, f"mesh={{box: {mesh}}}", *flat, *resolution(1, 1),
                       "time.step=0.1", "time.end=0.2", "solver.preconditioner=two-level")

    for dimension in SHARES:
        results = once(bench, {count: box(dimension, count)
                               for count in bench.pick((8, 64), (2, 3))})
        memory = [max(found["peaks"][1:]) for found in results.values()]
        sent = [np.max(np.array(found["counts"])[1:, 1::2].sum(axis=1))
                for found in results.values()]
        table(["ranks", "macro-elements", "linear iterations", "reader's MB", "MB", "kB sent"],
              [[count, found["macro_elements"], found["linear_iterations"],
                round(found["peaks"][0] / 1e6), round(peak / 1e6), round(size / 1e3)]
               for (count, found), peak, size in zip(results.items(), memory, sent)])
        bench.bound(f"{dimension}-D: growth of a rank's memory", [memory[1] / memory[0]], high=1.1)
        bench.bound(f"{dimension}-D: growth of what it sends", [sent[1] / sent[0]], high=1.5)


def iterations(bench):
    """Three examples as they are, on one rank and on many. The vortex takes six steps."""
    for deck, *settings in (VORTEX, STEP, "time.end=3"), ("sphere",), ("turbulent_aerofoil",):
        settings += bench.pick((), resolution(1, 1))
        one, many = once(bench, {count: counted(deck, count, *settings)
                                 for count in (1, bench.pick(64, 3))}).values()
        print(f"{deck}: {one['linear_iterations']} and {many['linear_iterations']}")
        bench.bound("growth of the linear iterations",
                    [many["linear_iterations"] / one["linear_iterations"]], high=1.3)


def mean_counts(found):
    return [found["linear_iterations"], *np.mean(found["counts"], axis=0)]


def count_team(ranks, vertices):
    """The ranks that run MUMPS, as the solver chooses them."""
    return np.ceil(ranks / np.ceil(ranks / max(1, 5 * vertices / 250)))


def fit_counts(fewer, more, ranks, vertices):
    """The mean_counts on so many ranks, from two runs of the same case.

    The iterations grow in proportion to the ranks. A part has all the neighbours that it will
    have, so its messages stay, and their bytes are a power of its size. MUMPS adds collectives on
    the ranks of its team.
    """
    known = fewer["ranks"], more["ranks"]
    steps, messages, sizes, *_ = np.transpose([mean_counts(fewer), mean_counts(more)])
    outside, inside = np.min(more["counts"], axis=0)[2:], np.max(more["counts"], axis=0)[2:]
    return np.array([np.polyval(np.polyfit(known, steps, 1), ranks), messages[-1],
                     np.exp(np.polyval(np.polyfit(np.log(known), np.log(sizes), 1), np.log(ranks))),
                     *(outside + (inside - outside) * count_team(ranks, vertices) / ranks)])


def vortex_counted(cells, degree, count):
    return counted(VORTEX, count, f"mesh.box.cells={cells}", *resolution(1, degree), "time.end=2",
                   STEP, DISTRIBUTED)


def check_fit(bench, cells, degree):
    """Returns the results by rank count."""
    results = once(bench, {count: vortex_counted([cells] * 3, degree, count)
                           for count in bench.pick((1, 8, 16, 64), (1, 2, 3, 4))})
    _, fewer, more, last = results.values()
    expected = fit_counts(fewer, more, last["ranks"], cells**3)
    print(f"{last['macro_elements']} macro-elements at p = {degree}:")
    table(["ranks", "linear iterations", *COUNTS],
          [*([count, *map(round, mean_counts(found))] for count, found in results.items()),
           ["fitted", *map(round, expected)]])
    bench.bound("the fit's largest error", [np.max(abs(expected / mean_counts(last) - 1))],
                high=0.2)
    return results


def time_parts(bench):
    """Seconds of an iteration on one rank: for a macro-element at (4, 2), and the ILU in that; and
    for MUMPS on 1,000 vertices, to solve and for its share of the factorizations.
    """
    case = VORTEX, "mesh.box.cells=[2, 2, 2]", STEP, "time.end=3", *resolution(bench.pick(4, 2), 2)
    ilu, face = (
        {part: min(found["seconds"][part] / (found["macro_elements"] * found["linear_iterations"])
                   for found in runs) for part in runs[0]["seconds"]}
        for runs in bench.compare({kind: macroflow(*case, f"solver.preconditioner={kind}")
                                   for kind in ("two-level", "face")}, rounds=3).values())
    coarse = once(bench, {"": vortex_counted([bench.pick(10, 3)] * 3, 1, 1)})[""]
    return (ilu["total"] - ilu["output"], ilu["preconditioner"] + ilu["trace"] - face["trace"],
            *coarse["mumps"])


def predict(elements, count, alone, like, seconds):
    """A row for (4, 2), from a run at (1, 2) with about as many macro-elements on a rank."""
    element, in_ilu, coarse_solve, coarse_factors = seconds
    own = np.ceil(elements / count)
    messages, message_bytes, collectives, _ = np.max(like["counts"], axis=0)
    outside_mumps = np.min(like["counts"], axis=0)[2]
    message_bytes *= 45 / 6 * (own * like["ranks"] / like["macro_elements"])**(2 / 3)  # face nodes
    vertices = min(elements / 6, max(4000, 0.5 * np.sqrt(own * 1.8e6)))  # as the solver chooses
    team = count_team(count, vertices)
    stages = outside_mumps * np.log2(count) + (collectives - outside_mumps) * np.log2(team)
    parts = [own * element, 4 * own**(2 / 3) * in_ilu,
             messages * LATENCY + message_bytes / BANDWIDTH,
             2 * (stages * LATENCY + 2 * 5 * 8 * vertices / BANDWIDTH),
             coarse_solve * (vertices / 1000)**(4 / 3) / np.sqrt(team) +
             coarse_factors * (vertices / 1000)**2 / (TEAM_EFFICIENCY * team)]
    growth = like["linear_iterations"] / alone["linear_iterations"]
    return [f"{elements:,}", f"{count:,}", *(float(1e3 * part) for part in parts), growth,
            float(elements / count * element / (growth * sum(parts)))]


def model(bench):
    """Fits what an iteration sends on up to 16 ranks, checks that on 64, and predicts far more.

    The counts hold however few cores the ranks share. Only runs on one rank are timed.
    """
    results = check_fit(bench, bench.pick(6, 3), 2)
    check_fit(bench, bench.pick(8, 3), 1)
    sparse = once(bench, {count: vortex_counted([3, 3, 2], 2, count)
                          for count in (1, bench.pick(54, 4))})
    seconds = time_parts(bench)
    rows = [predict(10143, 5088, *sparse.values(), seconds),
            predict(10**6, 10**4, results[1], results[bench.pick(16, 3)], seconds)]
    print("Predicted, in milliseconds an iteration:")
    table(["macro-elements", "ranks", "work", "overlap", "halos", "collectives", "coarse level",
           "growth of the iterations", "efficiency"], rows)
    for row, least in zip(rows, (0.5, 0.7)):
        bench.bound(f"predicted efficiency on {row[1]} ranks", [row[-1]], low=least)
