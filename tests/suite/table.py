"""Other people's meshes, and first attempts at a deck. They lie in the folder MF_CASES."""

import math
import os
import pathlib

import numpy as np

import readings
from judge import SHOCKED, SMOOTH, Case, Figure, between, near
from verification import shocks

FOLDER = os.environ.get("MF_CASES", "")
SECONDS = 1200


def deck(name, file="deck.yaml"):
    return pathlib.Path(FOLDER, name, file)


def with_drag(name, right, fraction, iteration_limit=SMOOTH):
    def measure(trial):
        return [near("drag", readings.drag_and_lift(trial.solve(deck(name)))[0], right, fraction)]
    return name, measure, iteration_limit


def transonic_aerofoil(trial):
    drag, lift = readings.drag_and_lift(trial.solve(deck("transonic-aerofoil")), 1.25)
    return [between("lift", lift, 0.33, 0.345), between("drag", drag, 0.0212, 0.0225)]


def bump(trial):
    return [Figure("drag", readings.drag_and_lift(trial.solve(deck("bump")))[0], 1e-4)]


def nozzle(trial):
    fields = trial.solve(deck("nozzle")).fields
    return [between("shock at", readings.shock_place(fields, beyond=1.5), 3.4, 3.8)]


def swept_wing(trial):
    drag, lift = readings.drag_and_lift(trial.solve(deck("swept-wing")), 3, up=2)
    return [between("lift", lift, 0.28, 0.30), between("drag", drag, 0, 0.0175)]


def blunt_body(trial):
    """By Newton's law of impact the pressure 15 degrees from the nose is 6.6% lower; on a cylinder
    it falls somewhat faster. A rise of 0.2% is left for the scatter between nodes."""
    results = trial.solve(deck("blunt-body"), "discretization.subdivisions=2")
    nose = readings.probes(results)[0]["pressure"]
    degrees, pressure = readings.around_the_nose(results.fields, "pressure")
    rise = (pressure - np.minimum.accumulate(pressure)).max()
    return [near("nose pressure", nose, shocks.pitot_ratio(6), 0.01),
            Figure("rise of pressure along the wall", rise / nose, 0.002),
            between("fall by 15 degrees", 1 - np.interp(15, degrees, pressure) / nose, 0.05, 0.11)]


def viscous_blunt_body(trial):
    """Against Fay and Riddell's heat flux. The field comes from gradients at nodes, so the nose is
    the mean over 3 degrees, in which the true flux falls by 0.2%, and 2% is left for scatter."""
    results = trial.solve(deck("blunt-body", "viscous.yaml"), "discretization.subdivisions=2")
    degrees, into_fluid = readings.around_the_nose(results.fields, "wall_heat_flux")
    nose = readings.mean(-into_fluid[degrees < 3])
    return [near("nose heat flux", nose, 5870, 0.1),
            Figure(f"excess at {degrees[into_fluid.argmin()]:.0f} degrees",
                   -into_fluid.min() / nose - 1, 0.02)]


def pipe_bend(trial):
    """The speed and the viscosity grow alike, from Mach 0.001 to 0.05."""
    speed, viscosity, gas_constant, temperature, pressure, radius = (
        0.375, 1.81e-5, 287.05, 293, 101325, 0.01)

    def drop(factor, *settings):
        force = trial.solve(deck("pipe-bend"), *settings).summary["forces"]["inlet"]
        dynamic = pressure / (gas_constant * temperature) * (factor * speed)**2
        return -force["pressure_force"][2] / (math.pi * radius**2 * dynamic)

    factor = 0.05 * math.sqrt(shocks.GAMMA * gas_constant * temperature) / speed
    slow = drop(1)
    fast = drop(factor, f"constants.U={factor * speed}", f"gas.viscosity={factor * viscosity}")
    return [near("drop over rho U^2", slow, fast, 0.02)]


CASES = [Case(f"table/{name}", measure, limit, SECONDS) for name, measure, limit in [
    ("transonic-aerofoil", transonic_aerofoil, SHOCKED),
    with_drag("laminar-plate", 0.001164, 0.01),
    with_drag("stretched-plate", 0.00297, 0.01),
    with_drag("wedge", 0.04450, 0.005, SHOCKED),
    with_drag("cylinder", 1.588, 0.003),
    ("bump", bump, SMOOTH),
    ("nozzle", nozzle, SHOCKED),
    ("swept-wing", swept_wing, SHOCKED),
    ("blunt-body", blunt_body, SHOCKED),
    ("blunt-body-viscous", viscous_blunt_body, SHOCKED),
    ("pipe-bend", pipe_bend, SMOOTH)]]
