"""initial.solution starts a run from the fields of one on another mesh."""

import shutil
import unittest

import numpy as np

import grids
import harness
from adaptive_flows import boundary_layer
from harness import changed
from small_flows import CHANNEL

BRIEF = {"gas": {"gas_constant": 1, "viscosity": 0},
         "boundaries": [{"sides": ["rest"], "type": "slip"}],
         "time": {"scheme": "dirk22", "end": 1e-9, "step": 1e-9}}


def brief(mesh, m, p, **initial):
    return changed(BRIEF, mesh=mesh, discretization={"subdivisions": m, "degree": p},
                   initial=initial)


class OtherMesh(harness.Case):
    def test_polynomials_arrive_whole(self):
        for old, new, m in ([2, 3], [4, 3], "x < 0.5 ? 1 : 2"), ([1, 1, 1], [2, 1, 2], 2):
            with self.subTest(cells=old):
                first = self.solve(brief({"box": {"cells": old}}, m, 3, density="1 + x*y^2",
                                         velocity=[0] * len(old), pressure="2 + x^3 - y"))
                mesh = grids.write(self.new_folder(), new, lambda points: points)
                fields = self.solve(brief({"file": mesh}, 1, 3, solution=first.directory),
                                    ranks=2).fields
                x, y = fields.points.T[:2]
                self.assert_close(fields.times, [0, 1e-9], 0)
                self.assert_close(fields["density"][0], 1 + x * y ** 2, 1e-7)
                self.assert_close(fields["pressure"][0], 2 + x ** 3 - y, 1e-7)

    def test_a_thin_curved_layer(self):
        """Its straight cells lie six times its thickness from the arc."""
        def layer(cells):
            return {"file": grids.write(self.new_folder(), cells, grids.ring(1, 1 + 1e-4, 0.8),
                                        curved=True, jitter=0)}
        first = self.solve(brief(layer([6, 2]), 1, 2, velocity=[0, 0], pressure=1,
                                 density="1 + 1e4*(sqrt(x^2 + y^2) - 1)"))
        fields = self.solve(brief(layer([7, 3]), 1, 2, solution=first.directory)).fields
        self.assert_close(fields["density"][0], 1 + 1e4 * (np.hypot(*fields.points.T) - 1), 0.05)

    def test_a_steady_run_gets_there_sooner(self):
        coarse, fine = self.solve(CHANNEL), changed(CHANNEL, mesh={"box": {"cells": [5, 4]}})
        cold = self.solve(fine, "solver.tolerance=1e-8")
        warm = self.solve({**fine, "initial": {"solution": coarse.directory / "solution.exo"}},
                          "solver.tolerance=1e-8", folder=self.new_folder())
        self.assert_close(warm.fields["velocity_x"], cold.fields["velocity_x"], 1e-6)
        self.assertLess(warm.summary["nonlinear_iterations"], cold.summary["nonlinear_iterations"])
        shutil.rmtree(coarse.directory)
        self.solve(warm.folder / "deck.yaml", folder=warm.folder, restart=True)

    def test_the_last_of_a_series(self):
        adapted = self.solve(boundary_layer(2, adaptation={"cycles": 1}))
        again = self.solve({**boundary_layer(2), "initial": {"solution": adapted.directory}},
                           "discretization.subdivisions=2")
        energies = adapted.history["kinetic_energy"]
        coarse = energies[adapted.summary["cycles"][0]["steps"]]
        self.assertEqual(len(adapted.series), 2)
        self.assert_close(again.history["kinetic_energy"][0], energies[-1],
                          0.25 * abs(energies[-1] - coarse), "nearer the last than the first")

    def test_refusals(self):
        square = {"box": {"cells": [2, 2]}}
        first = self.solve(brief(square, 1, 1, density=1, velocity=[0, 0], pressure=1),
                           folder=self.new_folder()).directory
        cut = self.new_folder() / "cut.exo"
        cut.write_bytes((first / "solution.exo").read_bytes()[:-300])
        for mesh, path, pattern in (
                ({**square, "scale": 2}, first, "another domain.*does not reach"),
                ({"box": {"cells": [1, 1, 1]}}, first, "it is 2-D, and the mesh is 3-D"),
                (square, first.parent, "has no solution.exo"),
                (square, first / "none", "No such file"),
                (square, cut, "cut.exo"),
                (square, grids.write(self.new_folder(), [2, 2]), "no fields")):
            with self.subTest(pattern):
                deck = harness.deck_file(brief(mesh, 1, 1, solution=path), self.new_folder())
                check = harness.macroflow("check", deck)
                self.assertEqual(check.returncode, 2)
                self.assertRegex(check.stderr, r"deck.yaml:\d+: initial.solution: .*" + pattern)


if __name__ == "__main__":
    unittest.main()
