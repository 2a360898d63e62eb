"""What the choices in a deck cost: solver settings, the Mach number, m and p, adaptation."""

import peers
from measuring import macroflow, ratios, resolution, seconds, spread, table

VORTEX = "taylor_green_re100"
BASELINE = ("solver={condensation: one-layer, krylov: gmres, preconditioner: face, "
            "precision: double}")
PAPERS_FLUX = "discretization.flux=lax-friedrichs"
PAPERS_BEST = "solver={preconditioner: inner-gmres, precision: double}"


def eighth(cells):
    """The vortex between its planes of symmetry: the same flow for an eighth of the work."""
    return (f"mesh={{box: {{cells: {[cells] * 3}, upper: [pi, pi, pi]}}}}", "periodic=[]",
            "boundaries=[{sides: [rest], type: symmetry}]")


def baseline(bench):
    """The defaults beside the paper's solvers, over the first steps of the vortex at (4, 2)."""
    case = VORTEX, *eighth(bench.pick(2, 1)), *resolution(bench.pick(4, 2), 2), "time.end=1.5"
    results = bench.compare({"default": macroflow(*case),
                             "baseline": macroflow(*case, PAPERS_FLUX, BASELINE),
                             "the paper's best": macroflow(*case, PAPERS_FLUX, PAPERS_BEST)})
    table(["solver", "operator applications", "core seconds"],
          [[name, found[0]["operator_applications"], spread(seconds(found))]
           for name, found in results.items()])
    default, slow, best = map(seconds, results.values())
    bench.bound("baseline over default", ratios(slow, default), low=10)
    print(f"the paper's best over default: {spread(ratios(best, default))}")


def mach(bench):
    """The example at Mach 0.1 and 0.01."""
    case = VORTEX, f"discretization.degree={bench.pick(6, 2)}", f"time.end={bench.pick(15, 0.75)}"
    results = bench.compare({("Mach", 0.1): macroflow(*case),
                             ("Mach", 0.01): macroflow(*case, "constants.mach=0.01")})
    (_, usual), (_, low) = peers.tabulate(results, peers.dissipation_error)["Mach"]
    bench.bound("ratio of times", ratios(*map(seconds, reversed(results.values()))), high=3)
    bench.bound("ratio of errors", [low / usual], high=2)


def subdivisions(bench):
    """Error against time for m = 1, 2 and 4, on an eighth of the vortex."""
    cases = bench.pick([(1, 5, 2), (1, 6, 2), (2, 3, 2), (2, 6, 1), (2, 4, 2), (4, 3, 1),
                        (4, 2, 2)], [(1, 2, 1), (2, 1, 1)])
    results = bench.compare({(f"m = {m}", f"p = {p}, {6 * cells**3} macro-elements"): macroflow(
        VORTEX, *eighth(cells), *resolution(m, p), f"time.end={bench.pick(15, 0.75)}")
        for m, p, cells in cases})
    peers.draw(bench, "subdivisions", peers.tabulate(results, peers.dissipation_error), 0.8)


def adaptation(bench):
    """The sphere from its coarse mesh: all cycles of adaptation, beside uniform refinement."""
    most, degree = bench.pick((4, 2), (2, 1))
    case = "sphere_adaptive", f"discretization.degree={degree}"
    results = bench.compare({
        "adaptive": macroflow(*case, f"adaptation.max_subdivisions={most}"),
        **{f"m = {m}": macroflow(*case, "adaptation=null", f"discretization.subdivisions={m}")
           for m in range(most // 2, most + 1)}})
    converged = peers.drag(bench.compare(
        {"": macroflow("sphere", *resolution(1, bench.pick(5, 2)))})[""][0])
    errors = {name: 100 * (peers.drag(found[0]) / converged - 1) for name, found in results.items()}
    table(["", "unknowns", "drag", f"from {converged:.4f}, %", "core seconds", "GB"],
          [[name, sum(found[0]["unknowns"].values()), f"{peers.drag(found[0]):.4f}", errors[name],
            spread(seconds(found)), found[0]["peak_memory_bytes"] / 1e9]
           for name, found in results.items()])
    bench.bound("error of adaptation, %", [abs(errors["adaptive"])], high=0.5)
    # Uniform refinement doubles m as adaptation does. A user may also try the values between.
    uniform = f"m = {most // 2 if abs(errors[f'm = {most // 2}']) <= 0.5 else most}"
    for name in list(results)[1:]:
        shares = ratios(seconds(results["adaptive"]), seconds(results[name]))
        if name == uniform:
            bench.bound(f"its time over that of {name}", shares, high=0.5)
        else:
            print(f"its time over that of {name}: {spread(shares)}")


def lean(bench):
    """The sphere with the strongest preconditioner, and with the one for short memory."""
    results = bench.compare({name: macroflow("sphere", *bench.pick([], resolution(1, 2)),
                                             f"solver.preconditioner={name}")
                             for name in ("two-level", "lean")})
    table(["preconditioner", "linear iterations", "core seconds", "GB"],
          [[name, found[0]["linear_iterations"], spread(seconds(found)),
            found[0]["peak_memory_bytes"] / 1e9] for name, found in results.items()])
