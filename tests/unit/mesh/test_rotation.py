"""Sides that are periodic by a rotation. The probe checks that each face fits its partner."""
import itertools
import math

import numpy as np

from support import main, probe
from test_curve import Curving, spaced, turn


class Rotation(Curving):
    def sector(self, degrees, radii, heights=None, twist=0, place=lambda points: points):
        """Its sides are the sets 3 and 4, and its ends 5 and 6."""
        along = np.linspace(0, math.radians(degrees), 2 + int(degrees) // 15)
        angle, radius, z = np.meshgrid(along, radii, heights or [0], indexing="ij")
        angle = angle + twist * (z * z + np.log1p(radius))
        points = place(np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1))
        return self.block(*np.moveaxis(points if heights else points[:, :, 0, :2], -1, 0))

    def assert_joined(self, path, *options):
        before, after = self.info(path), self.info(path, "periodic=3,4", *options)
        self.assertLessEqual(after["boundary_faces"],
                             before["boundary_faces"] - 2 * before["side_sets"][2]["faces"])
        return before["volume"], after["volume"]

    def test_any_angle_and_axis(self):
        for degrees, heights, twist in itertools.product(
                (2, 30, 120, 180, 270), (None, [0, 0.5, 1]), (0, 0.2)):
            with self.subTest(degrees=degrees, heights=heights, twist=twist):
                def place(points):
                    return 1e3 * (turn(points) if heights else points) + [5e3, -2e3, 0]
                self.assert_near(*self.assert_joined(
                    self.sector(degrees, [1, 1.5, 2], heights, twist * (degrees > 2), place)), 1e-2)

    def test_with_a_translation_in_single_precision(self):
        path = self.sector(40, [1, 1.2, 1.7], [0, 0.3, 1],
                           place=lambda points: points.astype(np.float32).astype(float))
        self.assert_joined(path, "periodic=5,6")

    def test_curved_thin_layers(self):
        for heights in None, [0, 0.4, 1]:
            self.assert_joined(self.sector(45, 1 + spaced(1e-7, 20), heights), "curve")

    def test_sides_that_meet_on_the_axis(self):
        """Gmsh's own periodic meshes, of order 3."""
        path = self.gmsh("""SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 1, 1, Pi / 3};
            Periodic Surface{5} = {4} Rotate {{0, 0, 1}, {0, 0, 0}, Pi / 3};
            Physical Volume(1) = {1}; Physical Surface(1) = {1}; Physical Surface(2) = {2, 3};
            Physical Surface(3) = {4}; Physical Surface(4) = {5};""", "-3 -order 3 -clmin 0.4")
        self.assert_near(*self.assert_joined(path))

    def test_a_misfit_is_told_against_the_rotation(self):
        def spoil(points):
            points[-1, 1, 1, 2] += 0.05
            return points

        result = probe("info", self.sector(30, [1, 1.3, 2], [0, 0.5, 1], place=spoil),
                       "periodic=3,4")
        self.assertEqual(result.returncode, 2)
        self.assertRegex(result.stderr.decode(), r"rotation by (30|29\.9).* worst .*, 0\.55?\) ")

    def test_a_screw_is_refused(self):
        def lift(points):
            return points + np.arctan2(points[..., 1], points[..., 0])[..., None] * [0, 0, 1]

        path = self.sector(30, [1, 1.3, 2], [0, 0.4, 1], place=lift)
        self.assertEqual(probe("info", path, "periodic=3,4").returncode, 2)


if __name__ == "__main__":
    main()
