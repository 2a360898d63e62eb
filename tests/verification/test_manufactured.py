"""Orders of accuracy on distorted meshes with shuffled vertices, from uniform flow."""

import pathlib
import unittest

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOExodus import vtkExodusIIReader

import grids
import harness
import symbolic
from manufactured import errors_on_grid, orders, prescribed_deck, wavy_flow

PLANE, SPACE = wavy_flow(2), wavy_flow(3)

# Jumps from one macro-element to the next, with no pattern that a mesh could follow.
SCATTERED = "2^floor(1.5 + 1.499*sin(9871*x + 7919*y + 5003*z))"


class Differentiator(harness.Case):
    def test_agrees_with_differences(self):
        x, y, z = symbolic.x, symbolic.y, symbolic.z
        f = symbolic.ln(2 + x * y) / symbolic.exp(-z) - (1 - x)**1.5 * symbolic.sin(
            3 * symbolic.cos(y - 2 * z))
        points = np.random.default_rng(0).uniform(0.1, 0.9, (5, 3))
        for axis, step in enumerate(1e-5 * np.eye(3)):
            self.assert_close(f.derivative(axis).at(points),
                              (f.at(points + step) - f.at(points - step)) / 2e-5, 1e-7)


class Orders(harness.Case):
    def assert_orders(self, flow, degree, refinements=(2, 4), **options):
        coarse, fine = (errors_on_grid(flow, refinement, degree=degree, **options)
                        for refinement in refinements)
        found = orders(coarse, fine, refinements[1] / refinements[0])
        self.assertGreater(found["velocity"], degree + 0.7, found)
        self.assertGreater(found["density"], degree + 0.5, found)
        self.assertGreater(found["energy"], degree + 0.5, found)

    def test_degrees_in_2d(self):
        for degree in range(1, 6):
            with self.subTest(degree=degree):
                self.assert_orders(PLANE, degree)

    def test_degrees_in_3d(self):
        for degree, refinements in (1, (1, 2)), (2, (2, 3)), (3, (1, 2)):
            with self.subTest(degree=degree):
                self.assert_orders(SPACE, degree, refinements)

    def test_curved(self):
        self.assert_orders(PLANE, 3, curved=True)
        self.assert_orders(SPACE, 2, (2, 3), curved=True)

    def test_mixed_subdivisions(self):
        self.assert_orders(PLANE, 2, (2, 6), subdivisions=SCATTERED)
        self.assert_orders(SPACE, 1, (2, 4), subdivisions=SCATTERED)

    def test_fluxes(self):
        for flux in "lax-friedrichs", "roe", "hll":
            with self.subTest(flux):
                self.assert_orders(PLANE, 2, flux=flux)

    def test_sutherland(self):
        self.assert_orders(wavy_flow(2, sutherland=0.4), 3)

    def test_supg(self):
        for degree, curved in (1, False), (2, False), (3, True):
            with self.subTest(degree=degree):
                self.assert_orders(PLANE, degree, curved=curved, supg=True)
        self.assert_orders(SPACE, 2, (2, 3), supg=True)


class Upwinding(harness.Case):
    def disturbance(self, supg):
        """The largest change of density well upstream of a heater, over that behind it."""
        stream = {"density": 1, "velocity": [2, 0], "pressure": 1 / 1.4}
        fields = self.solve({
            "mesh": {"box": {"cells": [1, 1]}},
            "discretization": {"subdivisions": 8, "degree": 1, "supg": supg},
            "gas": {"gas_constant": 1, "viscosity": 0}, "initial": stream,
            "source": {"energy": "x > 0.75 && x < 0.875 ? 1 : 0"},
            "boundaries": [{"sides": ["xmin", "xmax"], "type": "farfield", **stream},
                           {"sides": "rest", "type": "slip"}]}).fields
        change, x = np.abs(fields["density"][-1] - 1), fields.points[:, 0]
        return change[x < 0.4].max() / change[x > 0.99].mean()

    def test_supg_stops_wiggles_from_running_upstream(self):
        """Nothing travels against a supersonic stream, but Galerkin's method is central."""
        self.assertLess(self.disturbance(supg=True), 0.1 * self.disturbance(supg=False))


class Viewer(harness.Case):
    def assert_shows_velocity(self, mesh, subdivisions, tolerance):
        run = self.solve(prescribed_deck(SPACE, mesh, subdivisions=subdivisions, degree=2))
        reader = vtkExodusIIReader()
        reader.SetFileName(str(run.directory / "solution.exo"))
        reader.UpdateInformation()
        reader.SetAllArrayStatus(reader.NODAL, 1)
        reader.SetTimeStep(reader.GetNumberOfTimeSteps() - 1)
        reader.Update()
        block = reader.GetOutput().GetBlock(0).GetBlock(0)
        data, points = block.GetPointData(), vtk_to_numpy(block.GetPoints().GetData())
        velocity = data.GetArray("velocity") or data.GetArray("velocity_")
        exact = np.column_stack([entry.at(points) for entry in SPACE.velocity])
        self.assert_close(vtk_to_numpy(velocity), exact, tolerance)

    def test_generated_mesh(self):
        self.assert_shows_velocity(grids.write(self.new_folder(), [2, 2, 2], curved=True), 2, 5e-3)

    @unittest.skipUnless(harness.SAMPLE_MESHES, "needs MF_SAMPLE_MESHES")
    def test_mesh_from_cubit(self):
        self.assert_shows_velocity(pathlib.Path(harness.SAMPLE_MESHES, "cavity_tet4.g"), 1, 5e-4)


if __name__ == "__main__":
    unittest.main()
