"""Decks that run in a fraction of a second, for tests of all but accuracy in space."""

import numpy as np

import harness

TIGHT = {"tolerance": 1e-10}

# A shear that swings while the pressure pulses. Degree 2 holds it exactly, so all of its error is
# that of the time steps. The source and the boundary values both depend on time.
SHEAR_STATE = {"density": 1, "velocity": ["0.5*cos(3*t)*y", 0], "pressure": "1 + 0.2*sin(2*t)"}
SHEAR = {
    "constants": {"mu": 0.002},
    "mesh": {"box": {"cells": [1, 1]}},
    "discretization": {"subdivisions": 1, "degree": 2},
    "gas": {"gas_constant": 1, "viscosity": "mu"},
    "initial": SHEAR_STATE,
    "exact": SHEAR_STATE,
    "boundaries": [{"sides": ["rest"], "type": "prescribed", **SHEAR_STATE}],
    "source": {"momentum": ["-1.5*sin(3*t)*y", 0],
               "energy": "cos(2*t) - 0.75*cos(3*t)*sin(3*t)*y^2 - mu*(0.5*cos(3*t))^2"},
    "time": {"scheme": "esdirk43", "end": 0.4, "step": 0.01},
    "solver": TIGHT,
}


def shear_rate(time):
    return 0.5 * np.cos(3 * time)


def shear_pressure(time):
    return 1 + 0.2 * np.sin(2 * time)


def shear_means(start, end):
    """Of the rate and the pressure."""
    return ((np.sin(3 * end) - np.sin(3 * start)) / (6 * (end - start)),
            1 - 0.1 * (np.cos(2 * end) - np.cos(2 * start)) / (end - start))


# Sound, vorticity and entropy waves in a periodic square.
WAVES = {
    "mesh": {"box": {"cells": [2, 2], "upper": ["2*pi", "2*pi"]}},
    "discretization": {"subdivisions": 2, "degree": 2},
    "gas": {"gas_constant": 1, "viscosity": 0.01},
    "initial": {"density": "1 + 0.1*sin(x + y)", "velocity": ["0.3 + 0.1*sin(y)", "0.1*cos(x)"],
                "pressure": "1 + 0.05*cos(x - 1)"},
    "periodic": [["xmin", "xmax"], ["ymin", "ymax"]],
    "time": {"scheme": "dirk33", "end": 1, "step": 0.125},
}

# Steady, and with no symmetry that could hide a face or a rank out of place.
STREAM = {"density": 1, "velocity": ["0.3 + 0.1*y", "0.05*x"], "pressure": 1}
CHANNEL = {
    "mesh": {"box": {"cells": [3, 2]}},
    "discretization": {"subdivisions": 2, "degree": 2},
    "gas": {"gas_constant": 1, "viscosity": 0.02},
    "initial": STREAM,
    "boundaries": [{"where": "y < 1e-9", "type": "wall", "temperature": 1.1},
                   {"where": "x > 1 - 1e-9", "type": "outlet", "pressure": 1},
                   {"sides": ["rest"], "type": "farfield", **STREAM}],
    "solver": TIGHT,
}


class Case(harness.Case):
    def assert_same_fields(self, run, reference, tolerance=1e-8, steps=slice(None)):
        self.assertEqual(run.fields.nodal.keys(), reference.fields.nodal.keys())
        self.assert_close(run.fields.times[steps], reference.fields.times[steps], 1e-12, "times")
        for name, values in reference.fields.nodal.items():
            self.assert_close(run.fields[name][steps], values[steps], tolerance, name)

    def assert_same_state(self, run, reference, tolerance=1e-8):
        """At the end, however the two got there."""
        for name in ("density", "velocity_x", "velocity_y", "velocity_z", "pressure"):
            self.assert_close(run.fields[name][-1], reference.fields[name][-1], tolerance, name)

    def assert_same_run(self, run, reference):
        self.assert_same_fields(run, reference)
        for name in reference.history.keys() - {"residual"}:
            self.assertEqual(len(run.history[name]), len(reference.history[name]))
            self.assert_close(run.history[name], reference.history[name], 1e-8, name)
