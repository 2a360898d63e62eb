"""The steady decks of examples/, against the references of docs/validation.md."""

import readings
from judge import SHOCKED, SMOOTH, TURBULENT, Case, Figure, between, near
from verification import harness, shocks

SECONDS = 600


def blunt_body(results):
    nose = readings.probes(results)[0]["pressure"]
    return [near("nose pressure", nose, shocks.pitot_ratio(3), 0.01)]


def cavity(results):
    """Ghia, Ghia and Shin's velocity at the centre, in lid speeds."""
    u, v, _ = readings.probes(results)[0]["velocity"]
    return [Figure("u", u + 0.206, 0.015), Figure("v", v - 0.055, 0.015)]


def couette(results):
    """The paper's errors on this mesh."""
    published = {"density": 6.71e-5, "velocity_x": 2.21e-4, "total_energy": 4.30e-3}
    return [Figure(name, results.summary["errors"][name], published[name]) for name in published]


def naca0012(results):
    return [near("drag", readings.drag_and_lift(results)[0], 0.05557, 0.01)]


def naca0012_transonic(results):
    drag, lift = readings.drag_and_lift(results, 1.25)
    return [between("lift", lift, 0.34, 0.365), between("drag", drag, 0.022, 0.0235)]


def pipe(results):
    upstream, downstream = readings.probes(results)
    return [near("pressure drop", upstream["pressure"] - downstream["pressure"], 0.432, 0.01)]


def sphere(results):
    return [near("drag", readings.drag_and_lift(results)[0], 1.087, 0.015)]


def turbulent_plate(results):
    """This and the next are the values of NASA's Turbulence Modeling Resource."""
    return [near("drag", readings.drag_and_lift(results)[0], 0.002859, 0.005)]


def turbulent_aerofoil(results):
    drag, lift = readings.drag_and_lift(results, 10)
    return [near("drag", drag, 0.012272, 0.01), near("lift", lift, 1.091, 0.005)]


def _case(name, figures, iteration_limit=SMOOTH):
    deck = harness.EXAMPLES / f"{name}.yaml"
    return Case(f"examples/{name}", lambda trial: figures(trial.solve(deck)), iteration_limit,
                SECONDS)


CASES = [*(_case(case.__name__, case) for case in (cavity, couette, naca0012, pipe, sphere)),
         *(_case(case.__name__, case, SHOCKED) for case in (blunt_body, naca0012_transonic)),
         *(_case(case.__name__, case, TURBULENT) for case in (turbulent_plate, turbulent_aerofoil)),
         _case("sphere_adaptive", sphere, 2 * SMOOTH)]  # It solves on four meshes.
