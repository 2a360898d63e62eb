"""Where walls meet, the wall fields are those of one of them and not of a mean normal."""

import unittest

import numpy as np

import harness
from harness import changed


def box(dimension, **sections):
    return changed({
        "mesh": {"box": {"cells": [2] * dimension}},
        "discretization": {"subdivisions": 1, "degree": 2},
        "gas": {"gas_constant": 1, "viscosity": 0.05},
        "initial": {"velocity": [0] * dimension, "density": 1, "temperature": 1},
    }, **sections)


def on_faces_at(fields, axis, position):
    """Marks the nodes of the cells' faces that lie in a plane."""
    in_plane = np.isclose(fields.points[fields.cells][:, :, axis], position)
    faces = in_plane.sum(axis=1) == fields.points.shape[1]
    return np.isin(np.arange(len(fields.points)), fields.cells[faces][in_plane[faces]])


class Corners(harness.Case):
    def test_heat_conducted_between_adiabatic_walls(self):
        for dimension in 2, 3:
            with self.subTest(dimension=dimension):
                fields = self.solve(box(
                    dimension, discretization={"degree": 3},
                    boundaries=[{"sides": ["xmin"], "type": "wall", "heat_flux": 0.02},
                                {"sides": ["xmax"], "type": "wall", "temperature": 1},
                                {"sides": ["rest"], "type": "wall"}])).fields
                expected = 0.02 * (1.0 * on_faces_at(fields, 0, 0) - on_faces_at(fields, 0, 1))
                self.assert_close(fields["wall_heat_flux"][-1], expected, 1e-4)

    def test_shear(self):
        """The initial state u = y pulls every wall along itself by the viscosity."""
        for dimension in 2, 3:
            with self.subTest(dimension=dimension):
                fields = self.solve(box(
                    dimension, initial={"velocity": ["y", 0, 0][:dimension]},
                    boundaries=[{"sides": ["rest"], "type": "wall"}],
                    time={"scheme": "dirk22", "end": 1e-3, "step": 1e-3})).fields
                shear = np.column_stack([fields["wall_shear_" + axis][0] for axis in "xyz"])
                sheared = np.any([on_faces_at(fields, axis, end)
                                  for axis in (0, 1) for end in (0, 1)], axis=0)
                self.assert_close(np.sort(abs(shear)), np.outer(sheared, [0, 0, 0.05]), 1e-9)


if __name__ == "__main__":
    unittest.main()
