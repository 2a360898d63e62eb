"""Forces, gravity, and sources that depend on the state."""

import math
import unittest

import numpy as np
import yaml

import grids
import harness
from harness import changed
from manufactured import VELOCITY, errors, orders, prescribed_deck, wavy_flow
from symbolic import dot

# Uniform gas that moves, with no boundary: the sources alone decide what becomes of it.
UNIFORM = {"mesh": {"box": {"cells": [2, 2]}}, "periodic": [["xmin", "xmax"], ["ymin", "ymax"]],
           "discretization": {"subdivisions": 1, "degree": 1},
           "gas": {"gas_constant": 1, "viscosity": 0.1},
           "initial": {"density": 2, "velocity": [0.3, 0.1], "temperature": 1},
           "output": {"probes": [{"name": "gas", "at": [0.3, 0.4]}]}}
IN_TIME = {"scheme": "esdirk43", "end": 1, "tolerance": 1e-7}


def responding_source(flow):
    """Every term depends on the state, and at the exact one they sum to the flow's own source."""
    density, v = flow.density, flow.velocity
    force = [f"-2*pressure/{flow.gas_constant}*{VELOCITY[k]}" for k in flow.axes]
    acceleration = [f"{k + 1}*temperature^2" for k in flow.axes]
    exact = [-2 * density * flow.temperature * v[k] + (k + 1) * density * flow.temperature**2
             for k in flow.axes]
    own = flow.source()
    return {"mass": f"{own['mass']} + ({density})^2 - density^2",
            "momentum": [f"{own['momentum'][k]} - ({exact[k]})" for k in flow.axes],
            "energy": f"{own['energy']} - ({dot(exact, v)}) + 5*({flow.temperature} - temperature)",
            "force": force, "acceleration": acceleration}


class Orders(harness.Case):
    def test_manufactured_flow(self):
        for dimension, degree, refinements, supg in (
                (2, 2, (2, 4), True), (2, 3, (2, 4), False), (3, 1, (1, 2), False)):
            flow, found = wavy_flow(dimension), []
            for refinement in refinements:
                mesh = grids.write(self.new_folder(), [2, 2] if dimension == 2 else [1, 1, 1],
                                   refinement=refinement)
                deck = prescribed_deck(flow, mesh, degree=degree, supg=supg)
                found.append(errors(self.solve(changed(deck, source=responding_source(flow)))))
            found = orders(*found)
            print(f"manufactured, {dimension}-D, p = {degree}:", found)
            self.assertGreater(found["velocity"], degree + 0.7)
            self.assertGreater(found["density"], degree + 0.5)
            self.assertGreater(found["energy"], degree + 0.5)

    def test_a_column_stays_at_rest(self):
        """It is isothermal, and as high as the density takes to fall by e."""
        state = {"density": "exp(-y)", "velocity": [0, 0], "temperature": 1}
        for degree, viscosity, time in ((2, 0.01, None), (3, 0.01, None),
                                        (3, 0, {"scheme": "dirk22", "end": 2, "step": 0.25})):
            found = []
            for refinement in 1, 2:
                run = self.solve(changed({
                    "mesh": {"file": grids.write(self.new_folder(), [2, 2], refinement=refinement)},
                    "discretization": {"degree": degree},
                    "gas": {"gas_constant": 1, "viscosity": viscosity},
                    "initial": state, "exact": state, "source": {"acceleration": [0, -1]},
                    "boundaries": [{"sides": "rest", "type": "wall", "temperature": 1}]},
                    time=time))
                found.append(errors(run))
                self.assert_close(run.history["mass"], run.history["mass"][0], 1e-12)
            print(f"column, p = {degree}:", found[1], orders(*found))
            self.assertLess(found[1]["velocity"], 10.0**(-2 - degree))
            for order in orders(*found).values():
                self.assertGreater(order, degree + 0.5)


class HeatedCavity(harness.Case):
    DECK = yaml.safe_load((harness.EXAMPLES / "heated_cavity.yaml").read_text(encoding="utf-8"))

    def assert_nusselt(self, deck, published=2.243, **options):
        given = {name: float(deck["constants"][name]) for name in ("mu", "R", "difference")}
        conduction = given["mu"] * 3.5 * given["R"] / 0.71 * given["difference"]
        summary = self.solve(deck, **options).summary
        warm, cool = (summary["flows"][side]["heat_flow"] / conduction for side in ("warm", "cool"))
        print("Nusselt", warm, cool, summary["nonlinear_iterations"], "iterations")
        self.assert_close([warm, -cool], published, 0.005 * published)
        self.assertLessEqual(summary["nonlinear_iterations"], 60)

    def test_air(self):
        self.assert_nusselt(self.DECK)

    def test_a_larger_box(self):
        self.assert_nusselt(changed(self.DECK, constants={"rayleigh": 1e5}), 4.519)

    def test_buoyancy_far_below_the_weight(self):
        """The adiabatic gradient matters here, so de Vahl Davis's figure does not hold."""
        summary = self.solve(self.DECK, "constants.difference=0.01").summary
        self.assertLessEqual(summary["nonlinear_iterations"], 30)
        warm, cool = (summary["flows"][side]["heat_flow"] for side in ("warm", "cool"))
        self.assert_close(cool / warm, -1, 1e-4)

    def test_other_units(self):
        self.assert_nusselt(changed(self.DECK, constants={
            "difference": 0.02, "T0": 1, "p0": 1e6, "R": 1e6, "mu": 0.01, "g": 50}), ranks=2)

    def test_boussinesq_force(self):
        self.assert_nusselt(changed(self.DECK, source={
            "acceleration": None, "force": [0, "mu/nu*g*(temperature/T0 - 1)"]}))


class UniformGas(harness.Case):
    def assert_becomes(self, deck, density, velocity, temperature, tolerance=1e-5):
        gas = self.solve(changed(UNIFORM, **deck)).summary["probes"]["gas"]
        self.assert_close([gas["density"], *gas["velocity"][:2], gas["temperature"]],
                          [density, *velocity, temperature], tolerance)

    def test_a_force_does_work_and_leaves_the_heat(self):
        source = {"force": ["2*t", 0], "acceleration": [0, -0.5]}
        self.assert_becomes({"source": source, "time": IN_TIME}, 2, [0.8, -0.4], 1)

    def test_error_control_finds_a_pulse_of_drag(self):
        source = {"force": ["-(abs(t - 0.6) < 0.01)*50*density*velocity_x", 0]}
        self.assert_becomes({"source": source, "time": IN_TIME}, 2, [0.3 / math.e, 0.1], 1)

    def test_a_stiff_drag_takes_long_steps(self):
        run = self.solve(changed(UNIFORM, source={"momentum": ["1e6*(0.2 - velocity_x)", 0]},
                                 time={"scheme": "dirk22", "end": 1, "step": 0.25}))
        self.assert_close(np.diff(run.history["time"]), 0.25, 1e-12)
        self.assert_close(run.summary["probes"]["gas"]["velocity"][:2], [0.2, 0.1], 1e-8)

    def test_a_steady_run_keeps_only_what_no_source_settles(self):
        drag = {"momentum": ["0.2 - velocity_x", 0]}
        heat = 0.4 * (0.3**2 - 0.2**2) / 2
        self.assert_becomes({"source": drag}, 2, [0.2, 0.1], 1 + heat)
        self.assert_becomes({"source": {"energy": "1.5 - temperature"}}, 2, [0.3, 0.1], 1.5)
        self.assert_becomes({"source": {"mass": "3 - density", "energy": "1 - temperature",
                                        "force": ["-velocity_x", "-velocity_y"]}}, 3, [0, 0], 1)

    def test_a_constant_hides_the_state(self):
        deck = {"constants": {"density": 1}, "source": {"force": ["density", 0]}, "time": IN_TIME}
        self.assert_becomes(deck, 2, [0.8, 0.1], 1)


class Mistakes(harness.Case):
    def assert_ends(self, status, message, **sections):
        run = harness.Run(changed(UNIFORM, **sections))
        self.assertEqual(run.status, status, run.stdout + run.stderr)
        self.assertRegex(run.stderr, message)

    def test_a_bad_value_at_the_start(self):
        self.assert_ends(2, r"source: energy is -?nan at .* the temperature 1 ",
                         source={"energy": "sqrt(temperature - 2)"})

    def test_a_bad_value_later(self):
        self.assert_ends(3, r"source: force is -?nan at .* the velocity",
                         source={"force": ["-1 - sqrt(velocity_x)", 0]},
                         time={"scheme": "dirk22", "end": 1, "step": 0.25})

    def test_the_state_outside_a_source(self):
        self.assert_ends(2, "only a source may use the state", initial={"temperature": "density"})

    def test_a_force_out_of_the_plane(self):
        self.assert_ends(2, "acceleration: the mesh is 2-D", source={"acceleration": [0, 0, -1]})


if __name__ == "__main__":
    unittest.main()
