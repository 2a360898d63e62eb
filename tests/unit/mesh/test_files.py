"""What holds for files of any format: compression, and formats that are not read."""
import bz2
import gzip
import lzma
import os
import unittest.mock

from blocks import block, plot3d_binary, plot3d_text
from support import MeshTest, main
from test_su2 import PLANE

BOX = [block([0, 1, 3], [0, 2], [0, 1, 2])]


class Files(MeshTest):
    def write(self, name, data):
        (self.folder / name).write_bytes(data)
        return self.folder / name

    def test_every_format_compressed(self):
        paths = [self.write("a.su2", PLANE.encode()), self.write("a.x", plot3d_binary(BOX)),
                 self.write("b.p3d", plot3d_text(BOX)), self.folder / "c.exo",
                 self.gmsh('SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1};', "-2 -bin")]
        self.write("b.nmf", b"1\n1 3 2 3\nfloor 1 1 1 3 1 2\n")
        self.convert(paths[2], paths[3])
        (self.folder / "scratch").mkdir()
        for path in paths:
            packed = self.write(path.name + ".gz", gzip.compress(path.read_bytes()))
            with unittest.mock.patch.dict(os.environ, TMPDIR=str(self.folder / "scratch")):
                self.assertEqual(self.info(packed), self.info(path))
                self.assert_mutations_end_cleanly(packed, 10)
                os.truncate(packed, packed.stat().st_size - 5)
                self.assert_refused(packed, "compressed file is cut short")
        self.assertEqual(os.listdir(self.folder / "scratch"), [])

    def test_a_wrong_checksum(self):
        data = bytearray(gzip.compress(PLANE.encode()))
        data[-6] ^= 1
        self.assert_refused(self.write("a.gz", data), "compressed file is damaged")

    def test_the_limit_of_compression(self):
        start, padding = gzip.compress(PLANE.encode()), gzip.compress(b"\n" * 1000000)
        self.assert_near(self.info(self.write("a.gz", start + 63 * padding))["volume"], 2)
        self.assert_refused(self.write("a.gz", start + 64 * padding), "64 MB", "gunzip")

    def test_other_formats_are_named(self):
        for name, data, *words in [
                ("a.msh", b'(0 "Created by Fluent")\n(2 3)\n', "Fluent", "CGNS"),
                ("a.msh.h5", b"\x89HDF\r\n\x1a\n", "Fluent"),
                ("a.lb8.ugrid", plot3d_binary(BOX), "UGRID", "meshio"),
                ("a.ugrid.gz", gzip.compress(b"8 0 6 0 0 0 1\n"), "UGRID"),
                ("a", b"# vtk DataFile Version 2.0\n", "VTK", "gmsh"),
                ("a.VTU", b'<?xml version="1.0"?>\n', "VTK", "meshio"),
                ("a.unv", b"    -1\n  2411\n", "universal", "gmsh"),
                ("a.stl", bytes(84), "surface", "mesh the volume"),
                ("a", b"ISO-10303-21;\n", "CAD"),
                ("a.nmf", b"1\n1 3 2 3\n", "map file", "grid"),
                ("a.su2.bz2", bz2.compress(PLANE.encode()), "bzip2", "unpack"),
                ("a.su2.xz", lzma.compress(PLANE.encode()), "xz", "unpack"),
                ("a.txt", b"Dear reader\n", "not a mesh in a known format", "Plot3D")]:
            self.assert_refused(self.write(name, data), *words)
        (self.folder / "constant/polyMesh").mkdir(parents=True)
        self.assert_refused(self.folder, "OpenFOAM")


if __name__ == "__main__":
    main()
