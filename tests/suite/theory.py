"""Profiles that have no closed form, and the formulas that carry them into a deck.

A formula is a deck's expression of X, Y and Z, which are coordinates on the flow's own scale.
"""

import numpy as np

from units import GAMMA

EXPONENT = GAMMA / (GAMMA - 1)  # of the temperature, in the pressure of isentropic flow
RADIUS = "sqrt(X^2 + Y^2)"


def evaluate(formula, points):
    names = {"sqrt": np.sqrt, "exp": np.exp, "ln": np.log, **dict(zip("XYZ", points.T))}
    return eval(str(formula).replace("^", "**"), names) + np.zeros(len(points))


def fitted(variable, places, values):
    """The formula of a polynomial of degree 10, which holds these smooth profiles to 1e-6."""
    polynomial = np.polynomial.Polynomial.fit(places, values, 10)
    offset, slope = polynomial.mapparms()
    formula = "0"
    for coefficient in polynomial.coef[::-1]:
        formula = f"({coefficient} + ({offset} + {slope}*{variable})*{formula})"
    return formula


def integral(places, values):
    """From the first place to each, by the trapezoidal rule."""
    return np.append(0, np.cumsum(np.diff(places) * (values[1:] + values[:-1]) / 2))


def total_temperature(mach):
    """Over the static one."""
    return 1 + (GAMMA - 1) / 2 * mach**2


def area_ratio(mach):
    """Of a stream tube, over its area where it is sonic."""
    return (total_temperature(mach) / total_temperature(1))**(EXPONENT - 0.5) / mach


def subsonic_mach(area):
    """The inverse of area_ratio, by an iteration that rises to it."""
    mach = 0
    for _ in range(500):
        mach = (total_temperature(mach) / total_temperature(1))**(EXPONENT - 0.5) / area
    return mach


def isentropic(velocity, mach):
    """The state that has this velocity, if the unit state has unit speed."""
    square = " + ".join(f"({component})^2" for component in velocity)
    temperature = f"(1 + {(GAMMA - 1) / 2 * mach**2}*(1 - ({square})))"
    return {"velocity": velocity, "temperature": temperature,
            "pressure": f"{temperature}^{EXPONENT}"}
