"""Gmsh files, written here from the format's description and, if it is installed, by Gmsh."""
import itertools
import math
import struct

import vtk

from support import MeshTest, main, probe

# A 10-node tetrahedron in Gmsh's order, under x -> x (1 + z/2): its volume is (1 + 1/8) / 6.
POINTS = [(x * (1 + z / 2), y, z) for x, y, z in [
    (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (.5, 0, 0), (.5, .5, 0), (0, .5, 0), (0, 0, .5),
    (0, .5, .5), (.5, 0, .5)]]
TAGS = [1000 * n + 7 for n in range(10)]
FLOOR = [TAGS[n] for n in (0, 1, 2, 4, 5, 6)]
VARIANTS = list(itertools.product(("2.2", "4.1"), ("", "<", ">")))

# A quarter of the pipe 1 < r < 2, of length 1, in wedges, hexahedra, pyramids and tetrahedra.
PIPE = """
Point(1) = {0, 0, 0};
For i In {0:2}
  Point(2 + i) = {1 + i / 2, 0, 0, 0.4}; Point(5 + i) = {0, 1 + i / 2, 0, 0.4};
  Circle(1 + i) = {2 + i, 1, 5 + i};
EndFor
Line(4) = {2, 3}; Line(5) = {3, 4}; Line(6) = {5, 6}; Line(7) = {6, 7};
Curve Loop(1) = {4, 2, -6, -1}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 3, -7, -2}; Plane Surface(2) = {2};
Transfinite Curve{1, 2} = 7; Transfinite Curve{4, 6} = 3; Transfinite Surface{1};
Recombine Surface{1};
If (dimension == 2)
  Physical Surface("fluid") = {1, 2}; Physical Curve("inner wall") = {1};
Else
  a[] = Extrude {0, 0, 0.5} { Surface{1, 2}; Layers{2}; Recombine; };
  b[] = Extrude {0, 0, 0.5} { Surface{a[0], a[6]}; };
  Physical Volume("fluid") = {1:4}; Physical Surface("inner wall") = {a[5], b[5]};
  Physical Volume("also") = {1};
EndIf
"""


def tetrahedron(version, order):
    """The file's bytes. `order` is a byte order, or empty for text."""
    def row(kinds, *values):
        if order:
            return struct.pack(order + kinds, *values)
        return " ".join(map(str, values)).encode() + b"\n"

    def section(name, *parts):
        return b"$%s\n%s%s$End%s\n" % (name, b"".join(parts), b"\n" * bool(order), name)

    head = section(b"MeshFormat", f"{version} {len(order)} 8\n".encode(),
                   row("i", 1) if order else b"")
    head += b'$PhysicalNames\n2\n2 5 "the floor"\n3 5 "fluid"\n$EndPhysicalNames\n'
    head += b"$Comments\n$Nodes\n$EndComments\n"
    if version == "2.2":
        def element(number, kind, nodes):
            start = (kind, 1, 2, number) if order else (number, kind, 2)
            return row("i" * (len(start) + 2 + len(nodes)), *start, 5, 1, *nodes)

        return head + section(b"Nodes", b"10\n",
                              *(row("iddd", tag, *x) for tag, x in zip(TAGS, POINTS))) + \
            section(b"Elements", b"2\n", element(41, 9, FLOOR), element(42, 11, TAGS))
    entity = row("i6dQiQ", 1, 0, 0, 0, 1, 1, 1, 1, -5, 0)
    return head + section(b"Entities", row("4Q", 0, 0, 1, 1), entity, entity) + \
        section(b"Nodes", row("4Q", 1, 10, 7, 9007), row("3iQ", 3, 1, 0, 10), row("10Q", *TAGS),
                *(row("3d", *x) for x in POINTS)) + \
        section(b"Elements", row("4Q", 2, 2, 41, 42), row("3iQ", 2, 1, 9, 1), row("7Q", 41, *FLOOR),
                row("3iQ", 3, 1, 11, 1), row("11Q", 42, *TAGS))


def cells_seen_by_vtk(path):
    reader = vtk.vtkExodusIIReader()
    reader.SetFileName(str(path))
    reader.Update()
    blocks = reader.GetOutput().GetBlock(0)
    return sum(blocks.GetBlock(b).GetNumberOfCells() for b in range(blocks.GetNumberOfBlocks()))


class Gmsh(MeshTest):
    def write(self, data):
        (self.folder / "a.msh").write_bytes(data)
        return self.folder / "a.msh"

    def test_every_variant(self):
        files = [tetrahedron(*variant) for variant in VARIANTS]
        for data in files + [b"\xef\xbb\xbf" + files[0].replace(b"\n", b"\r\n").rstrip()]:
            info = self.info(self.write(data))
            self.assert_near(info["volume"], (1 + 1 / 8) / 6)
            self.assert_near(info["side_sets"][0].pop("area"), 0.5)
            self.assertEqual(info["side_sets"], [{"id": 5, "name": "the floor", "faces": 1}])
            self.assertEqual(info["blocks"], [{"id": 5, "name": "fluid"}])

    def test_convert(self):
        source, target = self.write(tetrahedron("4.1", "<")), self.folder / "a.exo"
        self.convert(source, target)
        self.assertEqual(self.info(target), self.info(source))
        self.assertEqual(cells_seen_by_vtk(target), 1)

    def test_refusals(self):
        text = tetrahedron("2.2", "")
        self.assert_refused(self.write(text.replace(b"2.2", b"4")), "msh41")
        self.assert_refused(self.write(text.replace(b"42 11", b"42 31")), "line 28", "order")
        self.assert_refused(self.write(text.replace(b" 9007\n", b" 3\n")), "element 42", "node 3")
        self.assert_refused(self.write(text.replace(b"0.625", b"nan")), "element 42", "NaN")
        self.assert_refused(self.write(text.replace(b"0.625", b"0,625")), "line 23", "0,625")
        self.assert_refused(self.write(b"solid stl\n"), "Exodus II")
        for variant in VARIANTS:
            for missing in (3, 30, 200):
                self.assert_refused(self.write(tetrahedron(*variant)[:-missing]), "cut short")

    def test_mutations_end_cleanly(self):
        for seed, variant in enumerate(VARIANTS):
            self.assert_mutations_end_cleanly(self.write(tetrahedron(*variant)), 20, seed)

    def test_names_that_save_all_loses_are_noted(self):
        for options, lost in ("msh22 -save_all", 1), ("msh22", 0), ("msh41 -save_all", 0):
            notes = self.notes(self.gmsh(PIPE, "-2 -setnumber dimension 2 -format " + options))
            self.assertEqual('"inner wall"' in notes and "SaveAll" in notes, lost, notes)

    def test_one_piece_of_a_split_mesh_is_noted(self):
        for version in "msh22", "msh41":
            options = f"-2 -setnumber dimension 2 -part 3 -format {version}"
            self.assertNotIn("partition", self.notes(self.gmsh(PIPE, options)))
            self.gmsh(PIPE, options + " -part_split")
            self.assertIn("only partition 2", self.notes(self.folder / "made_2.msh"))

    def test_parts_that_touch_are_noted(self):
        squares = "Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {%g, 0.13, 0, 1, 0.7};"
        cubes = "Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {%g, 0.13, 0, 1, 0.7, 1};"
        for shapes, option in (squares, "-2"), (cubes, "-3"):
            for script, touch in ((shapes % 1, True), (shapes % 1.001, False),
                                  (shapes % 1 + "Coherence;", False)):
                mesh = self.gmsh('SetFactory("OpenCASCADE");' + script, option + " -clmin 0.4")
                self.assertEqual("2 parts that touch" in self.notes(mesh), touch, script)

    def test_straight_cells_of_high_order_stay_straight(self):
        """They would not if any node were taken for another."""
        prism = PIPE.replace("Circle(1 + i) = {2 + i, 1, 5 + i}", "Line(1 + i) = {2 + i, 5 + i}")
        for dimension, order in itertools.product((2, 3), (3, 4)):
            info = self.info(self.gmsh(
                prism, f"-setnumber dimension {dimension} -{dimension} -order {order}"))
            self.assertEqual((info["curved"], info["order"]), (False, 1))
            self.assert_near(info["volume"], 1.5)

    def test_high_orders(self):
        target = self.folder / "pipe.exo"
        for dimension, order, version in (2, 3, 22), (2, 4, 41), (3, 3, 41), (3, 4, 22):
            source = self.gmsh(PIPE, f"-setnumber dimension {dimension} -{dimension} "
                                     f"-order {order} -format msh{version}")
            info, tolerance = self.info(source), {3: 2e-5, 4: 5e-7}[order]
            self.assertEqual(info["order"], order)
            self.assert_near(info["volume"], 3 * math.pi / 4, tolerance)
            self.assert_near(info["side_sets"][0]["area"], math.pi / 2, tolerance)
            self.assertIn(b"written at order 2", probe("convert", source, target).stderr)
            converted = self.info(target)
            self.assert_near(converted["volume"], 3 * math.pi / 4, 1e-4)
            self.assertEqual(converted["boundary_faces"], info["boundary_faces"])
            self.assertGreater(cells_seen_by_vtk(target), 0)
        for options in "-order 5", "-order 3 -setnumber Mesh.SecondOrderIncomplete 1":
            self.assert_refused(self.gmsh(PIPE, "-setnumber dimension 2 -2 " + options),
                                "-order 1 to 4")

    def test_files_from_gmsh(self):
        target = self.folder / "pipe.exo"
        for dimension, order, options in [
                (2, 2, "-format msh22"), (2, 2, "-part 2 -save_parametric"), (3, 1, "-bin"),
                (3, 2, "-format msh22 -bin"), (3, 2, "-setnumber Mesh.SecondOrderIncomplete 1")]:
            source = self.gmsh(
                PIPE, f"-setnumber dimension {dimension} -{dimension} -order {order} {options}")
            info, tolerance = self.info(source), 1e-2 if order == 1 else 1e-4
            self.assert_near(info["volume"], 3 * math.pi / 4, tolerance)
            self.assertEqual([s["name"] for s in info["side_sets"]], ["inner wall"])
            self.assert_near(info["side_sets"][0]["area"], math.pi / 2, tolerance)
            self.convert(source, target)
            converted = self.info(target)
            self.assert_near(converted["volume"], info["volume"])
            self.assertEqual(converted["boundary_faces"], info["boundary_faces"])
            self.assertGreater(cells_seen_by_vtk(target), 0)


if __name__ == "__main__":
    main()
