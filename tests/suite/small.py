"""The decks of inputs/. Each is the smallest that shows one way for a solver to go wrong."""

import math
import pathlib

import readings
from judge import SHOCKED, Case, Figure, between, near

INPUTS = pathlib.Path(__file__).resolve().parent / "inputs"
EXACT = 1e-3  # of the flow's own scale, where the profile lies in the polynomial space


def middle_speed(deck, right, *settings):
    def measure(trial):
        (middle,) = readings.probes(trial.solve(INPUTS / deck, *settings))
        return [near("speed", middle["velocity"][0], right, EXACT)]
    return measure


def conduction(length):
    def measure(trial):
        results = trial.solve(INPUTS / "conduction.yaml", f"constants.L={length}")
        return [near("warming", readings.probes(results)[0]["temperature"] - 300, 5, EXACT)]
    return measure


def rooms(trial):
    """The answer is uniform, so only the solver's tolerance is left."""
    warm, cool = readings.probes(trial.solve(INPUTS / "rooms.yaml"))
    return [near(f"{name} of the {which} room", room[name], right, 1e-5)
            for which, room, pressure in (("warm", warm, 2), ("cool", cool, 1))
            for name, right in (("density", 1), ("pressure", pressure))]


def plate(mesh):
    def measure(trial):
        """Blasius's drag. These coarse meshes add 2 to 3% to it, at the leading edge."""
        forces = trial.solve(INPUTS / "plate.yaml", f"mesh.file={mesh}").summary["forces"]
        return [near("drag", forces["plate"]["force"][0], 0.664 / math.sqrt(1e5), 0.05)]
    return measure


def back_pressure(trial):
    """From a supersonic exit to subsonic flow throughout. The probe is just inside the exit, where
    isentropic flow has 72 m/s; the mesh has two cells across."""
    trial.solve(INPUTS / "nozzle.yaml", "constants.pb=5e3")
    _, last = readings.probes(trial.solve(INPUTS / "nozzle.yaml", "constants.pb=0.97e5",
                                          restart=True))
    return [near("pressure", last["pressure"], 96.8e3, 0.002),
            near("speed", last["velocity"][0], 74, 0.03)]


def entering_shock(trial):
    """A pressure ratio of 8 makes a shock of Mach number sqrt(7), against a stream of Mach 2. It
    may be off by one cell, and it leaves ripples on both sides."""
    results = trial.solve(INPUTS / "duct.yaml")
    place = 4 + 2 * (2 - math.sqrt(7))
    x, pressure = results.fields.points[:, 0], results.fields["pressure"][-1]
    return [near("pressure", readings.probes(results)[0]["pressure"], 8, 0.05),
            between("shock at", x[pressure > 4.5].min(initial=4), place - 0.5, place + 0.5),
            Figure("ripple ahead, over the jump", abs(pressure[x < 1] - 1).max() / 7, 0.01)]


CASES = [
    Case("small/slow-couette", middle_speed("slow_couette.yaml", 0.05)),
    Case("small/slow-channel", middle_speed("slow_channel.yaml", 1e-3)),
    Case("small/slow-channel-1cm",
         middle_speed("slow_channel.yaml", 0.1, "constants.U=0.1", "constants.L=0.01")),
    Case("small/conduction-10m", conduction(10)),
    Case("small/conduction-10cm", conduction(0.1)),
    Case("small/rooms", rooms),
    Case("small/plate-1e-7", plate("plate.msh")),
    Case("small/plate-1e-6", plate("plate_1e-6.msh")),
    Case("small/back-pressure", back_pressure, SHOCKED),
    Case("small/back-pressure-unsteady", entering_shock, math.inf)]
