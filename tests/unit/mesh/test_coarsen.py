"""Structured cells merged into curved elements."""
import itertools
import os
import pathlib
import unittest

import numpy as np

from blocks import block, orientations, plot3d_binary, ring
from support import MeshTest, areas, main, probe

FORMATS = os.environ.get("MF_SAMPLE_FORMATS")


def stretched(count, ratio):
    """From 0 to 1, each cell longer than the last by the ratio."""
    ends = np.append(0, np.cumsum(float(ratio)**np.arange(count)))
    return ends / ends[-1]


def shell(latitudes, longitudes, radii):
    latitude, longitude, radius = np.moveaxis(block(latitudes, longitudes, radii), -1, 0)
    reach = radius * np.sin(latitude)
    return np.stack([reach * np.cos(longitude), reach * np.sin(longitude),
                     radius * np.cos(latitude)], -1)


class Coarsen(MeshTest):
    def write(self, *blocks, map_text=None):
        if map_text:
            (self.folder / "a.nmf").write_text(map_text)
        (self.folder / "a.x").write_bytes(plot3d_binary(blocks))
        return self.folder / "a.x"

    def assert_nearer(self, path, factor, volume, gain):
        """The volume is so many times nearer the exact one than that of the straight cells."""
        straight, curved = (abs(self.info(path, f"coarsen={n}")["volume"] - volume)
                            for n in (1, factor))
        self.assertLess(gain * curved, straight)

    def test_the_area_converges_at_the_order_of_the_elements(self):
        for factor, order in (2, 4), (3, 4), (4, 6):
            errors = []
            for count in 24, 48:
                angles = 2 * np.pi * np.linspace(0, 1, count + 1)
                path = self.write(ring(angles + 0.2 * np.sin(angles), np.linspace(1, 2, 13)))
                info = self.info(path, f"coarsen={factor}")
                self.assertEqual(info["macro_elements"], 2 * count * 12 // factor**2)
                errors.append(abs(info["volume"] - 3 * np.pi))
            self.assertGreater(np.log2(errors[0] / errors[1]), order - 0.3)

    def test_strong_stretching_inverts_nothing(self):
        for factor, across, along in itertools.product((2, 3, 4), (1.2, 2, 5), (1, 1.3, 2, 3.5)):
            with self.subTest(factor=factor, across=across, along=along):
                angles = np.append(0.5 * stretched(12, along), np.linspace(0.5, 2, 13)[1:])
                points = ring(angles, 1 + stretched(12, across))
                self.assert_nearer(self.write(points), factor, 3, 2)

    def test_kinks_in_the_grid_are_eased(self):
        points = block(np.linspace(0, 1, 13), np.linspace(0, 10, 13))
        points[1:-1, 1::2, 0, 0] += 0.05 * np.sin(np.arange(1, 12) * 2.1)[:, None]
        points[1:-1, 1::4, 0, 0] += 0.02
        for factor in 2, 3, 4:
            path = self.write(points)
            self.assertIn("coarsen has eased", self.notes(path, f"coarsen={factor}"))
            self.assert_near(self.info(path, f"coarsen={factor}")["volume"], 10)

    @unittest.skipUnless(FORMATS, "MF_SAMPLE_FORMATS is not set")
    def test_the_wall_of_an_aerofoil(self):
        def distance(path, factor):
            listed = probe("points", path, "dimension=2", f"coarsen={factor}")
            self.assertEqual(listed.returncode, 0, listed.stderr)
            _, x, y, *_ = np.loadtxt(listed.stdout.splitlines()).T
            x, y = np.compress((x > 0.05) & (x < 0.95) & (abs(y) < 1), [x, y], 1)
            half = 0.594689181 * np.dot(
                [0.298222773, -0.127125232, -0.357907906, 0.291984971, -0.105174606],
                [np.sqrt(x), x, x**2, x**3, x**4])
            return np.abs(np.abs(y) - half).max()

        folder = pathlib.Path(FORMATS)
        for path in folder / "n0012_113-33.p3dfmt", *folder.glob("../turbulence/grids/n0*.p2dfmt"):
            for factor in 2, 4:
                self.assertLess(10 * distance(path, factor), distance(path, 1), (path, factor))

    def test_a_stretched_box_stays_straight(self):
        points = block(stretched(12, 1.2), stretched(12, 4), stretched(12, 0.7))
        info = self.info(self.write(points), "coarsen=4")
        self.assertEqual((info["curved"], info["macro_elements"]), (False, 6 * 27))
        self.assertEqual(list(areas(info).values()), [1] * 6)

    def test_blocks_agree_in_any_orientation(self):
        radii, latitudes = 1 + stretched(8, 3), 1 + stretched(4, 1.3)
        first, second = (shell(latitudes, start + stretched(4, 1.4), radii) for start in (0, 1))
        volumes = [self.info(self.write(first, turned), "coarsen=4")["volume"]
                   for turned in itertools.islice(orientations(second), 0, None, 5)]
        for volume in volumes:
            self.assert_near(volume, volumes[0], 1e-10)
        self.assert_near(volumes[0], 14 / 3 * (np.cos(1) - np.cos(2)), 1e-3)

    def test_a_sphere_with_its_poles(self):
        path = self.write(shell(np.linspace(0, np.pi, 13), np.linspace(0, 2 * np.pi, 25),
                                1 + stretched(12, 2)))
        for factor in 2, 3, 4:
            self.assertEqual(list(areas(self.info(path, f"coarsen={factor}"))), ["kmin", "kmax"])
            self.assert_nearer(path, factor, 28 / 3 * np.pi, 10)

    def test_a_single_cell_across_stays(self):
        path = self.write(ring(np.linspace(0, np.pi, 13), np.linspace(1, 2, 5), [0, 1]))
        solid, plane = (self.info(path, "coarsen=4", *more) for more in ([], ["dimension=2"]))
        self.assertEqual((solid["macro_elements"], plane["macro_elements"]), (18, 6))
        self.assert_near(solid["volume"], plane["volume"])

    def test_what_does_not_divide_is_told(self):
        box = block(range(13), range(7))
        self.assert_refused(self.write(box), "6 cells along j", "is 8", "2 or 3 would",
                            options=["coarsen=4"])
        self.assert_refused(self.write(box, box + [3, 6, 0]), "block1_jmax", ". 3 would",
                            options=["coarsen=2"])
        self.assert_refused(self.write(box, box[:2] + [12, 0, 0], box[:2, :2] + [13, 0, 0]),
                            "None of", options=["coarsen=2"])
        self.assert_refused(self.write(box, map_text="1\n1 13 7 1\nplate 1 3 5 13 1 1"),
                            '"plate" ends', ". 2 would", options=["coarsen=3"])
        self.convert(self.folder / "a.x", self.folder / "a.exo")
        self.assert_refused(self.folder / "a.exo", "structured", options=["coarsen=2"])

    def test_a_corner_that_is_rounded_off_is_noted(self):
        ramp = block(range(13), range(13))
        ramp[..., 1] += 0.2 * np.maximum(ramp[..., 0] - 6, 0) * (1 - ramp[..., 1] / 12)
        self.assertIn("11 degrees at (6, 0, 0)", self.notes(self.write(ramp), "coarsen=4"))
        self.assertNotIn("corner", self.notes(self.write(ramp), "coarsen=3"))


if __name__ == "__main__":
    main()
