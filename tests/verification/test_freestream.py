"""A freestream stands for the state and the viscosity, and turns forces into lift and drag."""

import unittest

import numpy as np

import grids
import harness
from harness import changed

WIND = ["drag_coefficient", "lift_coefficient", "pitching_moment_coefficient"]
BODY = {
    "discretization": {"subdivisions": 1, "degree": 2},
    "freestream": {"mach": 0.3, "reynolds": 10},
    "boundaries": [{"sides": ["ymin"], "type": "wall"}, {"sides": ["rest"], "type": "farfield"}],
    "output": {"forces": [{"name": "body", "sides": ["ymin"]}]},
}
UNIFORM = {
    "mesh": {"box": {"cells": [1, 1]}},
    "discretization": {"subdivisions": 1, "degree": 1},
    "freestream": {"mach": 0.5, "angle_of_attack": 30, "reynolds": 100},
    "boundaries": [{"sides": ["rest"], "type": "farfield"}],
}


def turn(degrees, axis):
    """A right-handed rotation."""
    i, j, matrix = (axis + 1) % 3, (axis + 2) % 3, np.eye(3)
    matrix[i, i] = matrix[j, j] = np.cos(np.radians(degrees))
    matrix[j, i] = np.sin(np.radians(degrees))
    matrix[i, j] = -matrix[j, i]
    return matrix


def around_ellipse(points):
    circles = grids.ring(1, 2, 2 * np.pi)(points) @ [1, 1j]
    circles *= abs(circles)
    mapped = (circles + 0.4 / circles) / 3
    return np.column_stack([mapped.real, mapped.imag])


class Freestream(harness.Case):
    def body(self, mapping, cells, **stream):
        mesh = grids.write(self.new_folder(), cells, mapping, curved=True, jitter=0)
        return changed(BODY, mesh={"file": mesh}, freestream=stream)

    def test_the_mesh_turned_with_the_stream(self):
        runs = [self.solve(self.body(lambda points: around_ellipse(points) @ turn(by, 2)[:2, :2].T,
                                     [10, 3], angle_of_attack=12 + by), ranks=ranks)
                for by, ranks in ((0, 1), (130, 2))]
        straight, turned = ([run.summary["forces"]["body"][name] for name in WIND] for run in runs)
        self.assert_close(turned, straight, 1e-6)
        self.assertTrue(np.all(np.greater(straight, 0.01)), "an ellipse tries to stand broadside")
        self.assert_close([runs[1].history[f"body_{name}"][-1] for name in WIND], turned, 0)
        self.assertIn("drag {:.6g}, lift {:.6g}, pitching moment {:.6g}\n".format(*turned),
                      runs[1].stdout)

    def test_sideslip_with_either_axis_up(self):
        """The deck by hand has z up. Its forces are turned into the axes of the wind."""
        wind = turn(-20, 1) @ turn(10, 2)
        speed, density = 0.3 * np.sqrt(1.4 * 287.05 * 250), 5e4 / (287.05 * 250)
        state = {"density": density, "velocity": speed * wind[:, 0], "pressure": 5e4}
        law = {"viscosity": density * speed * 2 / 10, "temperature": 250, "constant": 110.4}
        reference = {"density": density, "speed": speed, "pressure": 5e4, "area": 3, "length": 1}
        force = self.solve(changed(
            self.body(grids.warped, [1, 1, 1]), freestream=None, initial=state,
            gas={"viscosity": {"sutherland": law}},
            boundaries=[BODY["boundaries"][0], {**BODY["boundaries"][1], **state}],
            output={"forces": [{"sides": ["ymin"], "reference": reference}]})
        ).summary["forces"]["ymin"]
        drag, side, lift = force["coefficient"] @ wind
        for up, by in ("z", 0), ("y", -90):
            deck = self.body(lambda points: grids.warped(points) @ turn(by, 0).T, [1, 1, 1], up=up,
                             angle_of_attack=20, sideslip=10, temperature=250, pressure=5e4,
                             length=2)
            found = self.solve(deck, "output.forces.0.reference.area=3").summary["forces"]["body"]
            self.assert_close([found[name] for name in WIND + ["side_force_coefficient"]],
                              [drag, lift, force["moment_coefficient"][1], side], 1e-6, up)

    def test_open_boundaries_lead_to_it(self):
        for mach in 0.5, 2:
            run = self.solve(changed(
                UNIFORM, freestream={"mach": mach}, gas={"gamma": 1.3, "gas_constant": 200},
                constants={"speed": "freestream_speed", "slower": "0.95*speed"}, boundaries=[
                    {"sides": ["xmin", "ymin"], "type": "inlet"},
                    {"sides": ["rest"], "type": "outlet"}]),
                "initial={velocity: [slower, slower/2], density: freestream_density, "
                "temperature: 1.02*freestream_temperature}")
            for name, value in {"mach": mach, "pressure": 101325, "temperature": 288.15}.items():
                self.assert_close(run.fields[name] / value, 1, 1e-6, name)
            self.assert_close(run.fields["velocity_y"] / run.fields["velocity_x"], 3 ** -0.5, 1e-6)

    def test_own_constants_win_and_the_resolved_deck_runs(self):
        first = self.solve(changed(
            UNIFORM, constants={"freestream_pressure": 7},
            boundaries=[{"sides": ["rest"], "type": "slip"}],
            initial={"velocity": [0, 0], "pressure": "freestream_pressure", "density": 1},
            output={"forces": [{"sides": ["xmax"]}]}))
        for run in first, self.solve(first.summary["deck"]):
            self.assert_close(run.summary["forces"]["xmax"]["force"], [7 - 101325, 0, 0], 1e-6)

    def test_refusals(self):
        text = ("mesh: {box: {cells: [1, 1]}}\nfreestream:\n  mach: 0.5\n  reynolds: 100\n"
                "boundaries: [{sides: [rest], type: farfield}]\n")
        for old, new, pattern in (
                ("bound", "gas: {viscosity: 1}\nbound", r":5: gas.viscosity.*:4: freestream.rey"),
                ("reynolds: 100", "length: 1", ":2: freestream: the viscosity is missing"),
                ("0.5", "0.5\n  up: z", "2-D.*must be y"),
                ("0.5", "0.5\n  sideslip: 2", "2-D.*no sideslip"),
                ("0.5\n  reynolds: 100", "-1\ngas: {viscosity: 1/freestream_speed}", ":3: .*mach"),
                ("farfield", "farfield, pressure: 1, density: 1", ":5: .*lacks velocity"),
                ("mesh", "constants: {a: freestream_sped}\nmesh", ":1: .*unknown name")):
            with self.subTest(new):
                run = harness.Run(text.replace(old, new))
                self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
                self.assertRegex(run.stderr, pattern)

    def test_notes(self):
        for settings, note in ((["freestream.temperature=1"], "as 1 kelvin"), (
                ["freestream={mach: 1, length: 2}", "gas.viscosity=0"], "length: has no effect")):
            self.assertIn(note, self.solve(UNIFORM, *settings).stdout)


if __name__ == "__main__":
    unittest.main()
