"""`check` and `run` note what they would otherwise ignore in silence, and only that."""

import unittest

import harness
from harness import changed

INLET = {"sides": ["xmin"], "type": "inlet", "velocity": [0.1, 0], "temperature": 1}
OUTLET = {"sides": ["xmax"], "type": "outlet", "pressure": 1}
WALL = {"sides": ["rest"], "type": "wall"}
TOTALS = {"sides": ["xmin"], "type": "inlet", "total_pressure": 2, "total_temperature": 1,
          "direction": [1, 0]}
UNSTEADY = {"scheme": "dirk22", "end": 0.1, "step": 0.1}
DUCT = {
    "constants": {"spare": 1, "Mu": 0.1},
    "mesh": {"box": {"cells": [2, 1]}},
    "discretization": {"subdivisions": 1, "degree": 1},
    "gas": {"gas_constant": 1, "viscosity": "mu"},
    "initial": {"velocity": [0, 0], "density": 1, "temperature": 1},
    "boundaries": [INLET, OUTLET, WALL],
}

# Two squares apart. The side set "plate" holds the floor of the first, and its diagonal.
SQUARES = """$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n4\n1 1 "xmin"\n1 2 "xmax"\n1 3 "plate"\n1 4 "middle"\n$EndPhysicalNames
$Nodes\n8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 2 0 0\n6 3 0 0\n7 3 1 0\n8 2 1 0\n$EndNodes
$Elements\n9\n1 1 2 1 1 4 1\n2 1 2 2 2 6 7\n3 1 2 3 3 1 2\n4 1 2 3 3 1 3\n5 1 2 4 4 2 3
6 2 2 9 9 1 2 3\n7 2 2 9 9 1 3 4\n8 2 2 9 9 5 6 7\n9 2 2 9 9 5 7 8\n$EndElements
"""


def notes_in(text):
    return [line for line in text.splitlines() if line.startswith("note: ") and ".msh" not in line]


def duct(*boundaries, **sections):
    return changed(DUCT, boundaries=list(boundaries or DUCT["boundaries"]), **sections)


class Notes(harness.Case):
    def assert_notes(self, deck, *patterns, settings=()):
        words = [word for setting in settings for word in ("--set", setting)]
        check = harness.macroflow("check", harness.deck_file(deck, self.new_folder()), *words)
        self.assertEqual(check.returncode, 0, check.stderr)
        notes = notes_in(check.stdout)
        self.assertEqual(len(notes), len(patterns), notes)
        for note, pattern in zip(notes, patterns):
            self.assertRegex(note, pattern)

    def on_squares(self, *boundaries, **sections):
        path = self.new_folder() / "squares.msh"
        path.write_text(SQUARES)
        return duct(*boundaries, mesh={"box": None, "file": path}, **sections)

    def test_a_run_gives_a_note_once_and_goes_on(self):
        run = self.solve(duct(source={"momentum": [1, 0]}, time=UNSTEADY), ranks=2)
        (note,) = notes_in(run.stdout)
        self.assertRegex(note, r"deck\.yaml:\d+: source\.momentum: does no work.* source\.energy")
        self.assertEqual(run.summary["status"], "finished")

    def test_sources(self):
        self.assert_notes(duct(source={"mass": "x", "momentum": [0, 0]}), "mass .* without energy")
        self.assert_notes(duct(source={"mass": 1, "momentum": [1, 0], "energy": "y"}))

    def test_variables_that_are_zero(self):
        deck = duct({**INLET, "velocity": ["min(1, t/5)", 0]}, {**OUTLET, "pressure": "1 + t*z"},
                    WALL, source={"energy": "tanh(x)"})
        self.assert_notes(deck, r"boundaries\[0\]\.velocity\[0\]: t is 0 in a steady run.*"
                          r"in boundaries\[1\]\.pressure$", r"pressure: z is 0")
        self.assert_notes(changed(deck, time=UNSTEADY), "z is 0")

    def test_faces_inside_the_domain(self):
        deck = self.on_squares({**OUTLET, "sides": ["plate"]}, WALL,
                               output={"forces": [{"sides": ["plate"]}]})
        self.assert_notes(deck, r"boundaries\[0\].*: 1 face of .*plate.* inside the domain",
                          r"forces\[0\].*: 1 face of .*plate.* inside the domain")

    def test_a_way_out(self):
        self.assert_notes(duct(TOTALS, WALL), r"boundaries\[0\].*no outlet.*no steady flow")
        self.assert_notes(duct(INLET, {**INLET, "sides": ["xmax"]}, WALL))
        self.assert_notes(self.on_squares(), r"in 2 parts.*near \(0, 0\.5, 0\), has no outlet")
        self.assert_notes(self.on_squares(INLET, {**OUTLET, "sides": ["middle"]}, WALL))

    def test_without_viscosity(self):
        wall = {**WALL, "temperature": 2, "velocity": [1, 0]}
        self.assert_notes(duct(INLET, OUTLET, wall, gas={"prandtl": 1}))
        self.assert_notes(duct(INLET, OUTLET, wall, gas={"viscosity": 0, "prandtl": 1}),
                          "ignored: velocity, temperature$", r"gas\.prandtl: has no effect")

    def test_boundary_values(self):
        self.assert_notes(
            duct({**INLET, "pressure": 1}, OUTLET,
                 {"sides": ["ymin", "ymax"], "type": "wall", "velocity": [1, "20*t"]}, WALL,
                 time=UNSTEADY),
            "pressure is ignored", "normal to the wall")
        self.assert_notes(duct({**INLET, "velocity": [1.2, 0], "pressure": 1}, OUTLET, WALL))
        self.assert_notes(duct({**TOTALS, "pressure": 1}, OUTLET, WALL))
        self.assert_notes(duct({**TOTALS, "pressure": 1.1}, OUTLET, WALL), "pressure is ignored")

    def test_settings(self):
        deck = duct(time={**UNSTEADY, "max_step": 1}, mesh={"blocks": [1]},
                    solver={"krylov": "direct", "preconditioner": "ilu"})
        self.assert_notes(deck, "constants.spare: has no effect", "max_step: has no effect",
                          "preconditioner is ignored", "blocks: is ignored",
                          settings=["constants.spare=2", "constants.Mu=1"])


if __name__ == "__main__":
    unittest.main()
