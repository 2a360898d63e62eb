"""Geometry of the third and fourth order, from Gmsh."""

import itertools
import unittest

import numpy as np

import gmsh_meshes
import harness

ROUND = {2: 'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.6;',
         3: 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1, 0, Pi / 2, Pi / 2};'
            'Mesh.MeshSizeMin = 0.9;'}


class HighOrder(harness.Case):
    def stream(self, dimension, order):
        state = {"density": 1, "velocity": [0.8, 0.5, 0.3][:dimension], "temperature": 3}
        mesh = gmsh_meshes.make(self.new_folder(), ROUND[dimension], f"-{dimension}", "-order",
                                order)
        return {"mesh": {"file": mesh}, "gas": {"gas_constant": 1, "viscosity": 0.01},
                "initial": state, "exact": state,
                "boundaries": [{"sides": "rest", "type": "farfield", **state}],
                "time": {"scheme": "dirk22", "end": 0.5, "step": 0.5}}

    def test_uniform_flow_is_kept_at_every_degree(self):
        for dimension, order in itertools.product((2, 3), (3, 4)):
            deck = self.stream(dimension, order)
            for degree, m in (1, 1), (1, "x > y ? 2 : 1"), (2, 1), (3, 1), (4, 1):
                with self.subTest(dimension=dimension, order=order, degree=degree, m=m):
                    run = self.solve(harness.changed(
                        deck, discretization={"degree": degree, "subdivisions": m}))
                    self.assert_close(list(run.summary["errors"].values()), 0, 1e-12)

    def test_fields_lie_on_the_curved_shape(self):
        run = self.solve(self.stream(2, 4), "discretization={degree: 3, subdivisions: 2}")
        radii = np.sort(np.linalg.norm(run.fields.points, axis=1))
        self.assert_close(radii[-60:], 1, 2e-6)

    def test_checkpoints_know_the_order(self):
        deck = harness.changed(self.stream(2, 4), initial={"density": "1 + 0.1 * x"},
                               solver={"tolerance": 1e-8})
        whole, folder = self.solve(deck, "time.end=1"), self.new_folder()
        self.solve(deck, folder=folder)
        other = harness.Run(harness.changed(deck, mesh=self.stream(2, 3)["mesh"]), "time.end=1",
                            folder=folder, restart=True)
        self.assertEqual(other.status, 2)
        self.assertIn("mesh", other.stderr)
        resumed = self.solve(deck, "time.end=1", folder=folder, restart=True, ranks=2)
        self.assert_close(resumed.summary["errors"]["density"],
                          whole.summary["errors"]["density"], 1e-6)


if __name__ == "__main__":
    unittest.main()
