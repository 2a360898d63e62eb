"""Quantities that several cases read from their results."""

import math

import numpy as np


def drag_and_lift(results, degrees=0, up=1):
    """Coefficients of the deck's one force, along and across a stream that is turned from x
    towards the axis `up`."""
    (load,) = results.summary["forces"].values()
    along, across = load["coefficient"][0], load["coefficient"][up]
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return along * cosine + across * sine, across * cosine - along * sine


def probes(results):
    return list(results.summary["probes"].values())


def mean(values):
    """Of nothing it is NaN, which no allowance admits."""
    return np.mean(values) if np.size(values) else math.nan


def shock_place(fields, beyond):
    """The mean x of the cells past x = `beyond` in which the flow crosses the speed of sound."""
    mach, x = fields["mach"][-1][fields.cells], fields.points[fields.cells, 0].mean(axis=1)
    return mean(x[(mach.max(axis=1) > 1) & (mach.min(axis=1) < 1) & (x > beyond)])


def around_the_nose(fields, name):
    """On the unit circle: degrees from the point (-1, 0) in rising order, and a field there.
    Nodes that coincide give their mean."""
    x, y = fields.points.T
    on_wall = np.hypot(x, y) < 1 + 1e-5
    degrees, place = np.unique(np.degrees(np.arctan2(abs(y), -x))[on_wall].round(3),
                               return_inverse=True)
    return degrees, np.bincount(place, fields[name][-1][on_wall]) / np.bincount(place)
