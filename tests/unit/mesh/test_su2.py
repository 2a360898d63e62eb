"""SU2 files, written here from the format's description."""
from support import MeshTest, main

# The rectangle 2 by 1, as a quadrilateral and two triangles.
POINTS = "NPOIN= 6\n0 0 0\n1 0 1\n2 0 2\n0 1 3\n1.0 1 4\n2 1 5\n"
CELLS = "NELEM= 3\n9 0 1 4 3 0\n5 1 2 5 1\n5 1 5 4 2\n"
MARKERS = ("NMARK= 2\nMARKER_TAG= floor\nMARKER_ELEMS= 2\n3 0 1\n3 1 2\n"
           "MARKER_TAG= way out\nMARKER_ELEMS= 1\n3 2 5\n")
PLANE = "% a comment\nNDIME= 2\n" + CELLS + POINTS + MARKERS

# A unit cube with a pyramid of height 1 on top, a prism beside it, and a tetrahedron on that.
SOLID = """NDIME= 3
NELEM= 4
12 0 1 2 3 4 5 6 7
14 4 5 6 7 8
13 1 2 9 5 6 10
10 5 10 6 11
NPOIN= 12
0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n.5 .5 2\n2 0 0\n2 0 1\n1.2 .2 2
NMARK= 1
MARKER_TAG= floor
MARKER_ELEMS= 2
9 0 1 2 3
5 1 2 9
"""


class Su2(MeshTest):
    def write(self, text):
        (self.folder / "a.su2").write_bytes(text.encode())
        return self.folder / "a.su2"

    def test_every_spelling(self):
        for text in (PLANE, "NDIME=2\n" + POINTS + CELLS + MARKERS, PLANE.replace("\n", "\r\n"),
                     PLANE.replace("= ", " =\t").rstrip(), "NZONE= 1\nIZONE= 1\n" + PLANE,
                     PLANE.replace("NPOIN= 6", "NPOIN= 6 6") + "FFD_NBOX= 0\n"):
            info = self.info(self.write(text))
            self.assert_near(info["volume"], 2)
            self.assertEqual([(s["id"], s["name"], s["area"]) for s in info["side_sets"]],
                             [(1, "floor", 2), (2, "way out", 1)])

    def test_all_solids_and_convert(self):
        info = self.info(self.write(SOLID))
        self.assert_near(info["volume"], 1 + 1 / 3 + 1 / 2 + 1 / 6)
        self.assert_near(info["side_sets"][0]["area"], 1.5)
        self.assertNotIn("left-handed", self.notes(self.folder / "a.su2"))
        self.convert(self.folder / "a.su2", self.folder / "a.exo")
        self.assert_near(self.info(self.folder / "a.exo")["volume"], info["volume"])

    def test_damage_is_named_with_its_line(self):
        for old, new, *words in [
                ("NDIME= 2", "NDIME= 4", "line 2", "2 or 3"),
                ("NELEM= 3", "NELEM= 4", "line 7", "NELEM announces 4"),
                ("NELEM= 3", "NELEM= 2", "line 6", "there are more"),
                ("NPOIN= 6", "NPOIN= 999999999999", "line 7", "no room"),
                ("NPOIN= 6", "NPOIN= 6 4", "line 7", "halo"),
                ("5 1 2 5 1", "5 1 2 6 1", "line 5", "node 6 is out of range"),
                ("5 1 2 5 1", "5 1 2", "line 5", "the line ends"),
                ("5 1 2 5 1", "7 1 2 5", "line 5", "type 7"),
                ("5 1 2 5 1", "10 1 2 5 4", "line 5", "tetrahedron"),
                ("1.0 1", "1,0 1", "line 12", "1,0"),
                ("1.0 1", "nan 1", "line 12", "NaN"),
                ("3 2 5", "3 0 5", "line 21", "way out"),
                ("NMARK= 2", "NMARK= 1", "line 19", "more markers"),
                ("% a comment", "NZONE= 2", "line 1", "zones")]:
            self.assert_refused(self.write(PLANE.replace(old, new)), *words)
        for length in range(20, len(PLANE) - 1, 7):
            self.assert_refused(self.write(PLANE[:length]), "line")

    def test_mutations_end_cleanly(self):
        for text in PLANE, SOLID:
            self.assert_mutations_end_cleanly(self.write(text), 40)


if __name__ == "__main__":
    main()
