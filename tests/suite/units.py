"""Systems of units, in each of which a flow has the same Mach and Reynolds numbers."""

import math
import typing

from verification import shocks

GAMMA = shocks.GAMMA
AIR_CONSTANT, AIR_VISCOSITY, ATMOSPHERE = 287.05, 1.8e-5, 101325
# How many of a system's units make a metre, a kilogram, a second and a kelvin.
SYSTEMS = {"SI": (1, 1, 1, 1), "mm-g-s": (1e3, 1e3, 1, 1), "mm-t-s": (1e3, 1e-3, 1, 1),
           "cm-g-us": (1e2, 1e3, 1e6, 1), "ft-slug-R": (3.2808, 0.068522, 1, 1.8)}


class Scales(typing.NamedTuple):
    length: float
    speed: float
    density: float
    temperature: float
    pressure: float


def _air(draws, mach, reynolds):
    """In SI. It has atmospheric pressure if that makes the body from 1 mm to 50 m long."""
    temperature = draws.uniform(220, 400)
    speed = mach * math.sqrt(GAMMA * AIR_CONSTANT * temperature)
    density = ATMOSPHERE / (AIR_CONSTANT * temperature)
    length = 10**draws.uniform(-3, 1.7)
    if math.isfinite(reynolds):
        mass_per_area = reynolds * AIR_VISCOSITY / speed
        length = min(max(mass_per_area / density, 1e-3), 50)
        density = mass_per_area / length
    return Scales(length, speed, density, temperature, density * AIR_CONSTANT * temperature)


def draw(draws, mach, reynolds):
    """The name of a system, and the flow's Scales in it."""
    name = draws.choice(["SI"] * 4 + list(SYSTEMS) + ["unit-speed"] * 2 + ["unit-sound"])
    if name == "unit-speed":
        return name, Scales(1, 1, 1, 1, 1 / (GAMMA * mach**2))
    if name == "unit-sound":
        return name, Scales(1, mach, GAMMA, 1, 1)
    metre, kilogram, second, kelvin = SYSTEMS[name]
    factors = metre, metre / second, kilogram / metre**3, kelvin, kilogram / (metre * second**2)
    air = _air(draws, mach, reynolds)
    return name, Scales(*(value * factor for value, factor in zip(air, factors)))
