"""Plot3D grids and neutral map files, written here from the formats' descriptions."""
import itertools

import numpy as np

from blocks import block, orientations, plot3d_binary, plot3d_text, ring
from support import MeshTest, areas, main

# Together the box 3 x 2 x 1, cut at x = 1.
LEFT = block([0, 0.25, 1], [0, 0.5, 1.5, 2], [0, 0.75, 1])
RIGHT = block([1, 3], [0, 0.5, 1.5, 2], [0, 0.75, 1])

# A channel 4 x 2 x 1 in two blocks, with y across its planes. Half of the cut is a plate.
CHANNEL = [block(range(5), [0, 1], z).transpose(1, 0, 2, 3) for z in ([-1, -0.5, 0], [0, 0.5, 1])]
MAP = """# Block#   IDIM   JDIM   KDIM \\
   2 \\
 \\
   1   2 5 3
   2   2 5 3
# Type  B1 F1 S1 E1 S2 E2 B2 F2 S1 E1 S2 E2 Swap
'way in'      1 5  1 3  1 2 \\
'way in'      2 5  1 3  1 2
plate         1 2  1 2  1 3  TRUE
plate         2 1  2 1  3 1
ONE_TO_ONE    1 2  1 2  3 5   2 1  1 2  3 5  FALSE
'planes'      1 3  1 5  1 3
"""


class Plot3d(MeshTest):
    def write(self, data, map_text=None):
        if map_text:
            (self.folder / "a.nmf").write_text(map_text)
        (self.folder / "a.xyz").write_bytes(data)
        return self.folder / "a.xyz"

    def test_every_variant(self):
        writers = [plot3d_text] + [
            lambda blocks, form=form, **variant: plot3d_binary(blocks, *form, **variant)
            for form in itertools.product("<>", ("f4", "f8"), (None, "i4", "i8"))]
        for writer, coordinates, blank, (counted, blocks, volume) in itertools.product(
                writers, (2, 3), (None, 1),
                [(False, [LEFT], 2), (True, [LEFT], 2), (True, [LEFT, RIGHT], 6)]):
            given = [b if coordinates == 3 else b[:, :, :1] for b in blocks]
            info = self.info(self.write(writer(given, coordinates=coordinates, counted=counted,
                                               blank=blank)))
            self.assertEqual((info["dimension"], len(info["blocks"])), (coordinates, len(blocks)))
            self.assert_near(info["volume"], volume)

    def test_fortran_spellings(self):
        info = self.info(self.write(b" 1\r\n 2*2, 3\r\n 0.,2.5D0,0.1-100,\t25d-1 0 2.5 0 2.5 0"
                                    b" 2.5 0 +2.5\r\n 2*0. 2*1 2*0. 2*1 2*0. 2*1\n4*-1., 4*0, 4*1"))
        self.assert_near(info["volume"], 5)

    def test_blocks_join_in_any_orientation(self):
        for right in orientations(RIGHT):
            info = self.info(self.write(plot3d_text([LEFT, right])))
            self.assert_near(sum(areas(info).values()), 22)
            self.assertEqual(sum(s["faces"] for s in info["side_sets"]), info["boundary_faces"])
        self.assertEqual([name for name in areas(info) if "block1" in name],
                         [f"block1_{face}" for face in ("imin", "jmin", "jmax", "kmin", "kmax")])

    def test_a_ring_closes_despite_round_off_and_thin_cells(self):
        points = ring(np.linspace(1, 1 + 2 * np.pi, 13), [1, 1 + 1e-4, 1.1, 2])
        points[-1] *= 1 + 1e-7
        for scale in 1e-6, 1, 1e5:
            info = self.info(self.write(plot3d_binary([scale * points], real="f4")))
            self.assertEqual(list(areas(info)), ["jmin", "jmax"])
            self.assert_near(info["volume"], 9 * scale**2, 1e-6)

    def test_a_narrow_gap_and_a_shared_edge_stay_open(self):
        above = block([0, 100], [1e-7, 1e-6, 1])
        info = self.info(self.write(plot3d_text([above, above * [1, -1, 1]])))
        self.assertEqual(len(areas(info)), 8)
        info = self.info(self.write(plot3d_text([LEFT, RIGHT + [0, 2, 0]])))
        self.assertEqual(len(areas(info)), 12)

    def test_thin_layers_on_a_twisted_wall(self):
        """The sides along the wall are warped by far more than the cells are thick."""
        for count, twist in (7, 0.5), (12, 1), (20, 0.3):
            angle, z, radius = np.moveaxis(block(
                np.linspace(0, 2 * np.pi, 2 * count + 1), np.linspace(0, 2, count),
                1 + np.append(0, np.geomspace(1e-5, 1, 16))), -1, 0)
            angle += twist * z
            radius = radius + 0.3 * np.sin(2 * z)
            points = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], -1)
            info = self.info(self.write(plot3d_binary([points])))
            self.assert_near(info["volume"], np.pi * (6 + 0.3 * (1 - np.cos(4))), 0.05)

    def test_an_axis_collapses(self):
        info = self.info(self.write(plot3d_text(
            [ring(np.linspace(0, 2 * np.pi, 13), [0, 1, 2], [0, 1, 3])])))
        self.assertEqual(list(areas(info)), ["jmax", "kmin", "kmax"])
        self.assert_near(info["volume"], 36)

    def test_blocks_that_do_not_match_are_noted(self):
        other = block([1, 3], [0, 0.5, 1.2, 2], [0, 0.75, 1])
        self.assertIn("point to point", self.notes(self.write(plot3d_text([LEFT, other]))))

    def test_the_map_names_sides_and_keeps_a_plate(self):
        path = self.write(plot3d_text(CHANNEL), MAP)
        found = areas(self.info(path))
        self.assertEqual([found[name] for name in ("way in", "plate", "planes")], [2, 4, 4])
        self.assert_near(sum(found.values()), 28 + 4)
        self.assertNotIn("touch", self.notes(path))
        self.convert(path, self.folder / "a.exo")
        self.assertEqual(self.info(self.folder / "a.exo"), self.info(path))

    def test_a_map_of_two_planes_serves_a_plane_grid(self):
        flat = self.info(self.write(plot3d_text(CHANNEL), MAP), "dimension=2")
        self.assertEqual((areas(flat)["plate"], "planes" in areas(flat)), (4, False))
        planes = [b[0, :, :, None][..., [0, 2, 1]] for b in CHANNEL]
        for data in plot3d_text(planes, coordinates=2), plot3d_text([b[:1] for b in CHANNEL]):
            info = self.info(self.write(data))
            self.assertEqual(list(areas(info).values()), list(areas(flat).values()))

    def test_a_plane_map_and_periodic_connections(self):
        path = self.write(plot3d_text([LEFT[:, :, :1]], coordinates=2),
                          "1\n1 3 4 1\nWALL 1 3 1 3 1 1\nONE_TO_ONE 1 1 1 4 1 1 1 2 1 4 1 1 FALSE")
        self.assertEqual(areas(self.info(path)),
                         {"WALL": 1, "ONE_TO_ONE_1a": 2, "ONE_TO_ONE_1b": 2, "jmax": 1})
        self.assertIn("periodic", self.notes(path, "periodic=ONE_TO_ONE_1a,ONE_TO_ONE_1b"))

    def test_a_connection_closes_a_wider_gap(self):
        apart = plot3d_text([CHANNEL[0], CHANNEL[1] + [0, 0, 0.02]])
        self.assertNotIn("are joined in pairs", self.notes(self.write(apart)))
        self.assertIn("4 faces that coincide", self.notes(self.write(apart, MAP)))

    def test_a_wrong_map_is_named_with_its_line(self):
        for old, new, *words in [("   2 \\", "   3", "line 2", "3 blocks"),
                                 ("2   2 5 3", "2   2 5 4", "line 5", "2 x 5 x 4"),
                                 ("2 5  1 3", "3 5  1 3", "line 8", "no block 3"),
                                 ("2 5  1 3", "2 7  1 3", "line 8", "no face 7"),
                                 ("2 5  1 3", "2 5  1 4", "line 8", "k runs to 3"),
                                 ("2 5  1 3", "2 5  1 1", "line 8", "empty"),
                                 ("'planes'", "'planes", "line 12", "type"),
                                 ("2 1  1 2  3 5  FALSE", "", "line 11", "the line ends")]:
            self.assert_refused(self.write(plot3d_text(CHANNEL), MAP.replace(old, new)), "a.nmf",
                                *words)

    def test_damage_is_named(self):
        text = plot3d_text([LEFT, RIGHT])
        for data in text, plot3d_binary([LEFT, RIGHT]), plot3d_binary([LEFT], ">", "f4", "i4"):
            for length in len(data) - 9, len(data) // 2 + 1, 40:
                self.assert_refused(self.write(data[:length]), "cut short")
        for data, *words in [(text + b"1.5\n", "damaged", "180 numbers", "181"),
                             (text.replace(b"0.25", b"0.2x", 1), "line 3", "0.2x"),
                             (text.replace(b"0.25", b"nan", 1), "point 2", "NaN"),
                             (text.replace(b"3 4 3", b"3000 4000 3000"), "cut short"),
                             (b"1\n1000 1000 1000\n3000000000*0.\n", "no room"),
                             (plot3d_text([LEFT], blank=0), "overset"),
                             (plot3d_text([LEFT, RIGHT[:1]]), "block2", "dimension"),
                             (plot3d_text([LEFT[:1, :, :1]]), "no cells")]:
            self.assert_refused(self.write(data), *words)

    def test_mutations_end_cleanly(self):
        for data in (plot3d_text(CHANNEL), plot3d_binary(CHANNEL),
                     plot3d_binary(CHANNEL, ">", "f4", "i4")):
            self.assert_mutations_end_cleanly(self.write(data), 40)
        path = self.write(plot3d_text(CHANNEL), MAP)
        self.assert_mutations_end_cleanly(self.folder / "a.nmf", 60, mesh=path)


if __name__ == "__main__":
    main()
