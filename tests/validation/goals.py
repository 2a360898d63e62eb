"""Goals: sensitivities, error estimates, and refinement to a tolerance, on the examples.

A flow's limit is the corrected drag of a run that refines to a much smaller tolerance. Ratios of
times are printed, and not judged.
"""

import functools

import figures
from figures import harness

# The tolerance that is asked for, and that of the run which gives the limit.
TOLERANCES = {"naca0012": (1e-5, 2e-6), "naca0012_transonic": (1e-4, 2e-5),
              "sphere_adaptive": (1e-2, 2e-3), "turbulent_plate": (1e-6, 1e-7),
              "turbulent_aerofoil": (5e-5, 1e-5)}


def _solve(report, name, m, p, *settings):
    return report.solve(harness.EXAMPLES / f"{name}.yaml", f"discretization.subdivisions={m}",
                        f"discretization.degree={p}", *settings).summary


def _refine(report, name, tolerance):
    return _solve(report, name, 1, 2, "adaptation={}", f"goal={{tolerance: {tolerance}}}")["goal"]


@functools.cache
def _limit(report, name):
    goal = _refine(report, name, TOLERANCES[name][1])
    print(f"  the limit is {goal['corrected']:.8g}: p = {goal['degree']}, "
          f"estimate {goal['error_estimate']:.1e}, "
          f"scatter {goal['error_scatter']:.1e}, outcome {goal['outcome']}")
    return goal["corrected"]


def _check_estimates(report, name, *resolutions, shown=()):
    """At the resolutions `shown`, the error is small by cancellation. They are not judged."""
    limit = _limit(report, name)
    for m, p in *resolutions, *shown:
        summary = _solve(report, name, m, p, "adaptation=null", "goal={}")
        goal, seconds = summary["goal"], summary["seconds"]
        error = limit - goal["value"]
        flow = sum(seconds[part] for part in ("local", "trace", "preconditioner", "residual"))
        adjoint, estimate = goal["adjoint_seconds"] / flow, goal["estimate_seconds"] / flow
        print(f"  ({m}, {p}): error {error:.2e}, estimate {goal['error_estimate']:.2e}, scatter "
              f"{goal['error_scatter']:.1e}; the adjoint takes {adjoint:.2f} of the flow's time, "
              f"and with the estimate {adjoint + estimate:.2f}")
        if (m, p) in resolutions:
            report.between("estimate over error", goal["error_estimate"] / error, 0.7, 1.4)
            report.between("the corrected value's error over that",
                           abs((limit - goal["corrected"]) / error), 0, 1 / 3)


def _check_refinement(report, name, *uniform):
    """`uniform` has resolutions in the order of their cost."""
    limit, tolerance = _limit(report, name), TOLERANCES[name][0]
    goal = _refine(report, name, tolerance)
    seconds = report.user_seconds
    report.between("the outcome is `met`", goal["outcome"] == "met", 1, 1)
    report.between("error over the tolerance", abs(goal["value"] - limit) / tolerance, 0, 2)
    for m, p in uniform:
        (force,) = _solve(report, name, m, p)["forces"].values()
        error = abs(force["drag_coefficient"] - limit) / tolerance
        print(f"  ({m}, {p}) misses the limit by {error:.2g} tolerances")
        if error <= 2:
            break
    print(f"  refinement takes {seconds / report.user_seconds:.2f} of the last uniform run's time")


def sensitivities(report):
    constants = {"alpha": 4, "mach": 0.3, "reynolds": 1000}
    deck = ("aerofoil", 1, 2, f"constants={constants}",
            "freestream={mach: mach, reynolds: reynolds, angle_of_attack: alpha}")
    goal = _solve(report, *deck, f"goal={{sensitivities: {list(constants)}}}")["goal"]
    for name, value in constants.items():
        above, below = (_solve(report, *deck, f"constants.{name}={factor * value}")["forces"]
                        ["aerofoil"]["drag_coefficient"] for factor in (1.002, 0.998))
        report.near(f"drag by {name}", goal["sensitivities"][name],
                    (above - below) / (0.004 * value), 1e-3)


def laminar_estimates(report):
    _check_estimates(report, "naca0012", (1, 2), (2, 3), shown=[(1, 3), (2, 2)])


def sphere_estimates(report):
    _check_estimates(report, "sphere_adaptive", (1, 2), (2, 2))


def turbulent_estimates(report):
    _check_estimates(report, "turbulent_plate", (1, 2), (1, 3))
    _check_estimates(report, "turbulent_aerofoil", (1, 2))


def laminar_refinement(report):
    _check_refinement(report, "naca0012", (2, 4), (2, 5), (3, 4))


def transonic_refinement(report):
    _check_refinement(report, "naca0012_transonic", (2, 2), (2, 3), (4, 2), (4, 3))


def turbulent_refinement(report):
    _check_refinement(report, "turbulent_aerofoil", (1, 3), (1, 4), (1, 5), (2, 4))


if __name__ == "__main__":
    figures.main(sensitivities, laminar_estimates, sphere_estimates, turbulent_estimates,
                 laminar_refinement, transonic_refinement, turbulent_refinement)
