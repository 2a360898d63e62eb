"""Error control notices boundary values and sources that change within a step."""

import unittest

import numpy as np

import harness
from harness import changed

SCHEMES = "dirk22", "dirk33", "esdirk43"

# Nothing leaves this box, so its energy rises by the integral of what is put in.
BOX = {
    "mesh": {"box": {"cells": [1, 1]}},
    "discretization": {"subdivisions": 1, "degree": 1},
    "gas": {"gas_constant": 1, "viscosity": 0.01},
    "initial": {"velocity": [0, 0], "density": 1, "temperature": 1},
    "boundaries": [{"sides": ["rest"], "type": "wall"}],
    "time": {"scheme": "dirk33", "end": 20, "tolerance": 1e-4},
}
AIR = changed(BOX, gas={"gas_constant": 287, "viscosity": 1.8e-5},
              initial={"density": 1.2, "temperature": 300}, time={"end": 3600})


def stream(inflow):
    return changed(
        BOX, mesh={"box": {"cells": [4, 1], "upper": [4, 1]}}, gas={"gas_constant": 70},
        initial={"velocity": [1, 0]}, time={"end": 40}, output={"probes": [{"at": [2, 0.5]}]},
        boundaries=[{"sides": ["xmin"], "type": "inlet", "temperature": 1, "velocity": [inflow, 0]},
                    {"sides": ["xmax"], "type": "outlet", "pressure": 70},
                    {"sides": ["rest"], "type": "slip"}])


class Pulses(harness.Case):
    def assert_gains(self, deck, expected, tolerance, *settings, ranks=1):
        run = self.solve(deck, *settings, ranks=ranks)
        energy = run.history["total_energy"]
        self.assert_close((energy[-1] - energy[0]) / expected, 1, tolerance)
        return run

    def test_steps_end_at_jumps(self):
        deck = changed(BOX, source={"energy": "t > 5 && t < 5.002 ? 500 : 0"})
        for scheme, ranks in zip(SCHEMES, (1, 2, 1)):
            with self.subTest(scheme):
                run = self.assert_gains(deck, 1, 1e-4, f"time.scheme={scheme}", ranks=ranks)
                for jump in 5, 5.002:
                    self.assert_close(abs(run.history["time"] - jump).min(), 0, 1e-6)
                self.assertLess(run.summary["steps"], 15)

    def test_jumps_on_the_ends_of_steps(self):
        for pulse in "t > 5 && t <= 6 || t > 20", "t >= 5 && t < 6 || t >= 20", "t > 0 && t < 1":
            with self.subTest(pulse):
                run = self.assert_gains(changed(BOX, source={"energy": pulse}), 1, 1e-6,
                                        "time.scheme=esdirk43", "time.step=1", "time.max_step=1")
                self.assertEqual(run.summary["steps"], 20)

    def test_a_weak_smooth_pulse_in_air(self):
        """It warms the air by a thousandth of a kelvin, far less than the tolerance."""
        deck = changed(AIR, source={"energy": "0.5*exp(-(t - 2000)^2)"})
        for scheme in SCHEMES:
            with self.subTest(scheme):
                self.assert_gains(deck, 0.5 * np.sqrt(np.pi), 0.01, f"time.scheme={scheme}")

    def test_kinks(self):
        deck = changed(BOX, source={"energy": "max(0, 1 - 100*abs(t - 13))"})
        self.assert_gains(deck, 0.01, 1e-3, "time.scheme=dirk22")

    def test_a_weak_pulse_on_a_strong_source(self):
        run = self.solve(BOX, "source.energy=(t > 1) * (1 + 1e-3*(abs(t - 15) < 0.1))")
        self.assert_close(run.history["total_energy"][-1], 2.5 + 19 + 2e-4, 1e-5)

    def test_heat_through_one_wall_in_three_dimensions(self):
        deck = changed(AIR, mesh={"box": {"cells": [2, 1, 1]}}, initial={"velocity": [0, 0, 0]},
                       boundaries=[{"sides": ["xmax"], "type": "wall",
                                    "heat_flux": "abs(t - 3000) < 2 ? 100 : 0"},
                                   *BOX["boundaries"]])
        self.assert_gains(deck, 400, 1e-3, ranks=2)

    def test_a_gust(self):
        deck = stream("abs(t - 30) < 2 ? 1 + 0.5*cos(pi*(t - 30)/4)^2 : 1")
        peaks = [run.history["probe1_velocity_x"].max() for run in (
            self.solve(deck), self.solve(deck, "time.tolerance=null", "time.step=0.1"))]
        self.assertGreater(peaks[1], 1.4)
        self.assert_close(peaks[0], peaks[1], 0.01)

    def test_a_jump_late_in_a_long_run(self):
        run = self.solve(stream("t < 1e8 ? 1 : 1.2"), "time.end=2e8", "time.tolerance=1e-3")
        self.assert_close(run.history["probe1_velocity_x"][-1], 1.2, 1e-3)

    def test_max_step(self):
        run = self.solve(BOX, "time.max_step=0.7", "time.step=3")
        self.assert_close(np.diff(run.history["time"]).max(), 0.7, 1e-12)
        self.assertEqual(run.summary["time"], 20)

    def test_a_fixed_step_looks_at_nothing_between_its_stages(self):
        run = self.solve(changed(BOX, source={"energy": "t > 5 && t < 5.002 ? 500 : 0"},
                                 time={"step": 4, "max_step": 1, "tolerance": None}))
        self.assertEqual(list(run.history["time"]), [0, 4, 8, 12, 16, 20])


if __name__ == "__main__":
    unittest.main()
