"""CGNS files, written here from the standard's description."""
import gzip
import itertools
import os
import sys

import numpy as np

from blocks import block
from cgns_files import (ADF, HDF5, LIBRARY, base, conditions, connections, region, section,
                        structured, unstructured, write)
from support import MeshTest, areas, main

# A unit cube with a pyramid of height 1 on top, a prism beside it, and a tetrahedron on that.
POINTS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1),
          (.5, .5, 2), (2, 0, 0), (2, 0, 1), (1.2, .2, 2)]
CUBE = list(range(1, 9))
SOLIDS = [["HEXA_8", *CUBE], ["PYRA_5", 5, 6, 7, 8, 9], ["PENTA_6", 2, 10, 3, 6, 11, 7],
          ["TETRA_4", 6, 11, 7, 12]]
FACES = [["QUAD_4", 1, 2, 3, 4], ["TRI_3", 2, 3, 10], ["QUAD_4", 1, 4, 8, 5]]

# Together the box 3 x 2 x 1, cut at x = 1.
LEFT = block([0, 0.25, 1], [0, 0.5, 1.5, 2], [0, 0.75, 1])
RIGHT = block([1, 2, 3], [0, 0.5, 1.5, 2], [0, 0.75, 1])
ONE_TO_ONE = "GridConnectivity1to1_t"


def solids(*more, cells=SOLIDS, integer="i4"):
    return unstructured("gas", POINTS, section("skin", "MIXED", 5, FACES, integer),
                        section("cells", "MIXED", 1, cells, integer), *more)


def cube(name, shift, *more):
    return unstructured(name, np.add(POINTS[:8], shift), section("cells", "HEXA_8", 1, [CUBE]),
                        *more)


class Cgns(MeshTest):
    def write(self, *zones, dimension=3, **options):
        return write(self.folder / "a", [base(zones, dimension)], **options)

    def test_all_solids_in_every_container(self):
        for container, integer in itertools.product((ADF, HDF5), ("i4", "i8")):
            path = self.write(solids(integer=integer), container=container)
            info = self.info(path)
            self.assert_near(info["volume"], 2)
            self.assertEqual((areas(info), info["blocks"][0]["name"]), ({"skin": 2.5}, "gas"))
            self.assertNotIn("left-handed", self.notes(path))
        self.convert(path, self.folder / "a.exo")
        self.assertEqual(areas(self.info(self.folder / "a.exo")), areas(info))
        (self.folder / "a.gz").write_bytes(gzip.compress(path.read_bytes()))
        self.assertEqual(self.info(self.folder / "a.gz"), info)

    def test_a_hexahedron_of_second_order(self):
        """The map (x, y + x z / 5, z + 3 x² / 10) keeps volumes."""
        corners = np.array(POINTS[:8], float)
        groups = ("1 2 3 4 5 6 7 8 12 23 34 41 15 26 37 48 56 67 78 85 "
                  "1432 1265 2376 3487 1584 5678 12345678")
        x, y, z = np.array([corners[[int(c) - 1 for c in g]].mean(0) for g in groups.split()]).T
        points = np.stack([x, y + 0.2 * x * z, z + 0.3 * x * x], 1)
        info = self.info(self.write(unstructured("a", points,
                                                 section("b", "HEXA_27", 1, [range(1, 28)]))))
        self.assertTrue(info["curved"])
        self.assert_near(info["volume"], 1)

    def test_conditions_of_elements_and_vertices(self):
        for form, indices, location in [
                ("PointRange", [5, 6], "FaceCenter"), ("PointList", [6, 5], "FaceCenter"),
                ("ElementRange", [5, 6], None), ("ElementList", [5, 6], None),
                ("PointList", [1, 2, 3, 4, 10], None), ("PointList", [10, 4, 3, 2, 1], "Vertex")]:
            for family, name in (None, "own"), ("floor", "floor"), ("/Base/walls/floor", "floor"):
                given = region("own", form, indices, location, family)
                path = self.write(solids(conditions(given)))
                self.assertEqual(areas(self.info(path)), {"skin": 1, name: 1.5})

    def test_a_face_goes_to_the_shortest_list_of_vertices(self):
        path = self.write(cube("a", 0, conditions(region("walls", "PointRange", [1, 8]),
                                                  region("floor", "PointList", [1, 2, 3, 4]))))
        self.assertEqual(areas(self.info(path)), {"walls": 5, "floor": 1})

    def test_conditions_of_structured_zones(self):
        corners = [(3, j, k) for j in (2, 3, 4) for k in (1, 2, 3)]
        for form, indices, location in [
                ("PointRange", [(3, 2, 1), (3, 4, 3)], None),
                ("PointRange", [(3, 4, 1), (3, 2, 3)], "Vertex"), ("PointList", corners, None),
                ("PointRange", [(3, 2, 1), (3, 3, 2)], "IFaceCenter"),
                ("PointRange", [(3, 2, 1), (3, 3, 2)], "FaceCenter"),
                ("PointRange", [(2, 2, 1), (2, 3, 2)], "CellCenter"),
                ("PointList", [(3, j, k) for j in (2, 3) for k in (1, 2)], "IFaceCenter")]:
            found = areas(self.info(self.write(structured(
                "a", LEFT, conditions(region("out", form, indices, location)), rind=1))))
            self.assertEqual((found["out"], found["imax"], len(found)), (1.5, 0.5, 7))

    def test_a_plane_structured_zone(self):
        path = self.write(structured("a", LEFT[:, :, 0, :2].astype("f4"), conditions(
            region("floor", "PointRange", [(1, 1), (3, 1)]),
            region("corner", "PointRange", [(1, 1), (1, 1)]))), dimension=2)
        self.assertEqual(areas(self.info(path)), {"floor": 1, "imin": 2, "imax": 2, "jmax": 1})
        self.assertIn('"corner" lies on no faces', self.notes(path))

    def test_structured_zones_join_unless_a_wall_parts_them(self):
        top = region("top", "PointRange", [(1, 1, 3), (3, 4, 3)], family="lid")
        wall = region("plate", "PointRange", [(3, 1, 1), (3, 2, 3)])
        found = areas(self.info(self.write(structured("a", LEFT, conditions(top, wall)),
                                           structured("b", RIGHT, conditions(top)))))
        self.assertEqual([found.get(n) for n in ("lid", "plate", "a_imax", "b_imin")],
                         [6, 0.5, None, 0.5])

    def test_connections_close_a_gap_or_become_periodic_sides(self):
        def ends(*names):
            return connections(*(region(n, "PointRange", [(i, 1, 1), (i, 4, 3)], label=ONE_TO_ONE)
                                 for n, i in zip(names, (1, 3))))
        path = self.write(structured("a", LEFT, ends("in", "on")),
                          structured("b", RIGHT + [0.01, 0, 0], ends("on", "out")))
        self.assertEqual([n for n in areas(self.info(path)) if "m" not in n], ["a_in", "b_out"])
        self.assertIn("periodic", self.notes(path, "periodic=a_in,b_out"))

    def test_zones_of_both_kinds_join(self):
        cut = section("cut", "QUAD_4", 2, [[2, 3, 7, 6]])
        info = self.info(self.write(cube("a", 0, cut), cube("b", [1, 0, 0]),
                                    structured("c", block([2, 3, 4], [0, 1], [0, 1]))))
        self.assertEqual((info["boundary_faces"], len(areas(info))), (36, 5))
        self.assert_near(info["volume"], 4)

    def test_the_base_of_the_volume_is_read(self):
        skin = base([structured("a", LEFT[:, :, 0])], 2, "Surface")
        path = write(self.folder / "a", [skin, base([solids()])])
        self.assertIn('only "Base" is read', self.notes(path))

    def test_faults_are_named_with_their_node(self):
        def changed(zone, value):
            return (*zone[:2], value, zone[3])
        overset = region("hole", "PointList", [1], label="GridConnectivity_t",
                         more=[("GridConnectivityType", "GridConnectivityType_t", "Overset")])
        beyond = region("b", "PointRange", [(1, 1, 1), (1, 5, 3)])
        huge = ("more", "Elements_t", np.int32([10, 0]), [
            ("ElementRange", "IndexRange_t", np.int64([8, 10**11])),
            ("ElementConnectivity", "DataArray_t", np.int32([1, 2, 4, 5]))])
        for zone, *words in [
                (solids(section("p", "NGON_n", 8, [[1, 2, 3]])), "Base/gas/p", "polyhedra"),
                (solids(section("p", "HEXA_64", 8, [[1] * 64])), "third and fourth order"),
                (solids(cells=[[77, 1, 2]]), "Base/gas/cells", "type 77"),
                (solids(cells=[["TETRA_4", 1, 2, 4, 13]]), "element 1", "node 13"),
                (solids(cells=[["TETRA_4", 1, 2, 4]]), "announces 1 elements"),
                (solids(huge), "announces 99999999993 elements"),
                (solids(conditions(region("b", "ElementRange", [5, 2**31 - 1]))), "element 8"),
                (solids(connections(overset)), "overset"),
                (changed(solids(), np.int64([[13, 4, 0]])), "CoordinateX", "12 values for 13"),
                (changed(solids(), np.int64([[2**60, 4, 0]])), "sizes"),
                (("a", "Zone_t", np.int32([[8, 1, 0]]), []), "no Cartesian coordinates"),
                (cube("a", [np.nan, 0, 0]), "NaN"),
                (structured("a", LEFT, conditions(beyond)), "ZoneBC/b", "out of range")]:
            self.assert_refused(self.write(zone), *words)

    def test_files_cut_short(self):
        for container in ADF, HDF5:
            path = self.write(structured("a", block(range(20), range(20), range(3))),
                              container=container)
            for length in path.stat().st_size // 2, 4000, 300:
                os.truncate(path, length)
                self.assert_refused(path, "cut short")

    def test_no_damaged_group_is_passed_over(self):
        path = self.write(solids(conditions(region("b", "PointList", [1, 2, 3, 4]))),
                          structured("c", LEFT + 5))
        whole = path.read_bytes()
        for label in b"Zone_t", b"ZoneBC_t", b"\0BC_t", b"Elements_t":
            at = whole.rindex(label) + 2
            path.write_bytes(whole[:at] + b"?" + whole[at + 1:])
            self.assert_refused(path, "damaged")

    def test_mutations_end_cleanly(self):
        wall = conditions(region("a", "PointRange", [(1, 1, 1), (1, 4, 3)]))
        for container in ADF, HDF5:
            path = self.write(solids(conditions(region("b", "PointList", [1, 2, 3, 4]))),
                              structured("c", LEFT + 5, wall), container=container)
            self.assert_mutations_end_cleanly(path, 60, in_place=True)


if __name__ == "__main__":
    if not LIBRARY:
        sys.exit(77)
    main()
