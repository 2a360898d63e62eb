"""Time stepping, periodic meshes, and what is recorded along the way."""

import unittest

import numpy as np

import small_flows
from harness import changed
from small_flows import SHEAR, TIGHT, WAVES, shear_means, shear_pressure, shear_rate

ORDERS = {"dirk22": 2, "dirk33": 3, "esdirk43": 4}


def error_of(run):
    return np.linalg.norm(list(run.summary["errors"].values()))


class Schemes(small_flows.Case):
    def test_order_with_source_and_boundary_values(self):
        for scheme, order in ORDERS.items():
            with self.subTest(scheme):
                coarse, fine = (
                    error_of(self.solve(changed(SHEAR, time={"scheme": scheme, "step": step})))
                    for step in (0.01, 0.005))
                self.assert_close(np.log2(coarse / fine), order, 0.3)

    def test_order_when_periodic(self):
        deck = changed(WAVES, solver=TIGHT, discretization={"subdivisions": 1})
        for scheme, order in ORDERS.items():
            with self.subTest(scheme):
                states = [self.solve(changed(deck, time={"scheme": scheme, "step": step}))
                          .fields["density"][-1] for step in (1 / 16, 1 / 32, 1 / 64)]
                coarse, fine = np.linalg.norm(np.diff(states, axis=0), axis=1)
                self.assert_close(np.log2(coarse / fine), order, 0.3)

    def test_error_control_follows_its_tolerance(self):
        for scheme in ORDERS:
            with self.subTest(scheme):
                errors = []
                for tolerance in 1e-3, 1e-5:
                    time = {"scheme": scheme, "end": 1.1, "step": None, "tolerance": tolerance}
                    run = self.solve(changed(SHEAR, time=time, solver=None))
                    self.assertEqual(run.summary["time"], 1.1)
                    errors.append(error_of(run))
                    self.assertLess(errors[-1], 10 * tolerance)
                self.assertLess(errors[1], errors[0] / 10)

    def test_ends_exactly(self):
        for end, step, steps in (0.7, 0.1, 7), (0.25, 0.1, 3), (0.05, 1, 1):
            with self.subTest(end=end, step=step):
                run = self.solve(changed(SHEAR, time={"end": end, "step": step}))
                self.assertEqual((run.summary["status"], run.summary["steps"]), ("finished", steps))
                self.assertEqual(
                    [run.summary["time"], run.history["time"][-1], run.fields.times[-1]], [end] * 3)

    def test_a_failing_stage_is_retried(self):
        run = self.solve(changed(WAVES, time={"end": 4, "step": 4}, solver={"max_iterations": 3}))
        self.assertRegex(run.stdout, r"a step of 4 fails \(.+\): retrying with the smaller step 2")
        self.assertEqual(run.summary["time"], 4)
        self.assertGreater(run.summary["steps"], 1)


class Periodic(small_flows.Case):
    def assert_conserves(self, run):
        for name in "mass", "total_energy":
            self.assert_close(run.history[name] / run.history[name][0], 1, 1e-7, name)

    def test_conserves_at_default_tolerances(self):
        for ranks, scheme in enumerate(ORDERS, 1):
            with self.subTest(scheme):
                time = {"scheme": scheme, "end": 10, "step": 0.25}
                run = self.solve(changed(WAVES, time=time), ranks=ranks)
                self.assert_close(run.history["mass"][0], 4 * np.pi**2, 1e-6)
                self.assert_conserves(run)

    def test_one_and_two_cells(self):
        """A density wave along x is carried unchanged, however few cells lie across it."""
        for cells, ranks in ([1, 1], 1), ([1, 2], 3), ([2, 1], 2), ([2, 1, 1], 2):
            with self.subTest(cells=cells):
                dimension = len(cells)
                wave = {"density": "1 + 0.1*sin(2*pi*(x - 0.5*t))", "pressure": 1,
                        "velocity": [0.5, 0.2, -0.1][:dimension]}
                run = self.solve(changed(
                    WAVES, mesh={"box": {"cells": cells}}, initial=wave, exact=wave,
                    discretization={"subdivisions": 3 - cells[0], "degree": 4},
                    gas={"viscosity": 0}, time={"end": 0.5, "step": 0.0625},
                    periodic=[[f"{axis}min", f"{axis}max"] for axis in "xyz"[:dimension]]),
                    ranks=ranks)
                self.assertLess(run.summary["errors"]["density"], 1e-3)  # 0.1 if it stood still
                self.assert_conserves(run)


class Records(small_flows.Case):
    def test_history_and_probes(self):
        probes = [{"name": 'in, "side"', "at": [0.3, 0.6]}, {"at": [1, 1]}]
        run = self.solve(changed(SHEAR, output={"probes": probes}), ranks=2)
        time = np.linspace(0, 0.4, 41)
        rate, pressure = shear_rate(time), shear_pressure(time)
        expected = {"step": np.arange(41), "time": time, "mass": 1, "kinetic_energy": rate**2 / 6,
                    "total_energy": pressure / 0.4 + rate**2 / 6,
                    "dissipation_rate": 0.002 * rate**2,
                    'in, "side"_velocity_x': 0.6 * rate, 'in, "side"_temperature': pressure,
                    "probe2_velocity_x": rate, "probe2_pressure": pressure, "probe2_density": 1}
        for name, values in expected.items():
            self.assert_close(run.history[name], values, 1e-5, name)
        self.assert_close(run.summary["probes"]["probe2"]["velocity"], [rate[-1], 0, 0], 1e-5)

    def test_fields_every_so_many_steps(self):
        self.assert_close(self.solve(SHEAR).fields.times, [0, 0.4], 1e-14)
        fields = self.solve(SHEAR, "output.every=15").fields
        self.assert_close(fields.times, [0, 0.15, 0.3, 0.4], 1e-14)
        rate, pressure = shear_rate(fields.times)[:, None], shear_pressure(fields.times)[:, None]
        speed = rate * fields.points[:, 1]
        expected = {"velocity_x": speed, "pressure": pressure, "vorticity_z": -rate,
                    "mach": speed / np.sqrt(1.4 * pressure), "q_criterion": 0}
        for name, values in expected.items():
            self.assert_close(fields[name] - values, 0, 1e-5, name)

    def test_fields_at_given_times(self):
        for time in {"step": 0.03}, {"step": 0.01}, {"step": 1}, {"step": None, "tolerance": 1e-4}:
            with self.subTest(**time):
                deck = changed(SHEAR, time=time, output={"interval": 0.07})
                folder = self.new_folder()
                self.solve(deck, "time.end=0.21", folder=folder)
                fields = self.solve(deck, folder=folder, restart=True).fields
                self.assert_close(fields.times, [*np.arange(6) * 0.07, 0.4], 1e-14)
                self.assert_close(fields["pressure"].mean(axis=1), shear_pressure(fields.times),
                                  1e-3)

    def test_a_steady_run_writes_its_last_state_unless_asked(self):
        run = self.solve(small_flows.CHANNEL)
        steps = run.summary["steps"]
        self.assertEqual(list(run.fields.times), [steps])
        self.assertEqual(list(self.solve(small_flows.CHANNEL, "output.every=2").fields.times),
                         [*range(0, steps, 2), steps])

    def test_means_also_across_a_restart(self):
        deck, folder = changed(SHEAR, output={"average_from": 0.105}), self.new_folder()
        self.solve(deck, "time.end=0.2", folder=folder)
        rate, pressure = shear_means(0.105, 0.4)
        for run in self.solve(deck), self.solve(deck, folder=folder, restart=True, ranks=2):
            # The trapezoidal rule errs by step^2 / 12 of the second derivative.
            bound = 0.01**2 / 12 * 4.5
            fields = run.fields
            self.assert_close(fields["mean_velocity_x"][-1], rate * fields.points[:, 1], bound)
            self.assert_close(fields["mean_pressure"][-1], pressure, bound)


if __name__ == "__main__":
    unittest.main()
