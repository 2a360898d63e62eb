"""mesh.curve in a deck. tests/unit/mesh/test_curve.py has the shapes that it recovers."""

import unittest

import numpy as np
import yaml

import curved_walls
import grids
import harness


class Curving(harness.Case):
    def radii(self, curve):
        """Of the points of a ring's inner and outer wall, over what they should be."""
        stream = {"density": 1, "velocity": [0.5, 0.2], "temperature": 1}
        ring = grids.ring(1, 2, 2 * np.pi)
        mesh = grids.write(self.new_folder(), [16, 12], jitter=0, mapping=lambda points: ring(
            np.column_stack([points[:, 0], np.expm1(15 * points[:, 1]) / np.expm1(15)])))
        run = self.solve({
            "mesh": {"file": mesh, "curve": curve}, "discretization": {"subdivisions": 1},
            "gas": {"gas_constant": 1, "viscosity": 0}, "initial": stream, "exact": stream,
            "boundaries": [{"sides": "rest", "type": "farfield", **stream}],
            "time": {"scheme": "dirk22", "end": 0.1, "step": 0.1},
            "output": {"surfaces": [{"name": name, "sides": name} for name in ("ymin", "ymax")]}})
        self.assert_close(list(run.summary["errors"].values()), 0, 1e-11)
        return [np.hypot(run.surface(name)["x"], run.surface(name)["y"]).min() / radius
                for name, radius in (("ymin", 1), ("ymax", 2))]

    def test_the_keys_choose_what_is_curved(self):
        straight = self.radii(False)
        self.assertLess(max(straight), 0.99)
        self.assert_close(self.radii(True), 1, 1e-7)
        self.assert_close(self.radii({"sides": ["ymax"]}), [straight[0], 1], 1e-7)
        self.assert_close(self.radii({"feature_angle": 20}), straight, 1e-12)

    def test_mistakes_are_named(self):
        deck = curved_walls.cylinder(self.new_folder())
        for curve, words in (("{sides: [bodi]}", "mesh.curve.sides"), ("maybe", "true or false"),
                             ("{feature_angle: 120}", "between 0 and 90")):
            run = harness.Run(deck, f"mesh.curve={curve}")
            self.assertEqual(run.status, 2)
            self.assertIn(words, run.stderr)

    def test_init_proposes_it_where_it_applies(self):
        for mapping, curved, applies in ((grids.ring(1, 2, 1), False, True),
                                         (grids.ring(1, 2, 1), True, False),
                                         (lambda points: points, False, False)):
            folder = self.new_folder()
            text = harness.macroflow("init", grids.write(folder, [5, 2], mapping,
                                                         curved=curved)).stdout
            self.assertEqual("# curve: true" in text, applies)
            text = text.replace("# curve: true", "curve: true")
            self.assertEqual(yaml.safe_load(text)["mesh"].get("curve", False), applies)

    def test_a_cylinder_of_facets_sheds_no_entropy(self):
        """With its facets as they are the error is 1e-3."""
        run = self.solve(curved_walls.cylinder(self.new_folder(), half=True), "mesh.curve=true",
                         "discretization.subdivisions=1", ranks=2)
        self.assertLess(curved_walls.entropy_error(run), 1e-5)


if __name__ == "__main__":
    unittest.main()
