"""Exodus files, written here with netCDF4 from the format's description."""
import itertools
import os
import random
import resource
import signal
import subprocess
import sys

import netCDF4
import numpy as np

from support import MeshTest, fingerprint, main, probe

CUBE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
TETRA = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
CONTAINERS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4",
              "NETCDF4_CLASSIC"]


def write(path, points, blocks, side_sets=(), node_sets=(), *, container=CONTAINERS[1],
          real="f8", integer="i4", one_array=False, maps=None, steps=0):
    """blocks: (id, name, type, nodes); side_sets: (id, name, [(element, side)]); all from 1."""
    points = np.array(points, float)
    with netCDF4.Dataset(path, "w", format=container) as file:
        def put(name, kind, values, *dimensions):
            for dimension, size in zip(dimensions, np.shape(values)):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            file.createVariable(name, kind, dimensions)[:] = values
            return file[name]

        file.createDimension("num_dim", points.shape[1])
        if one_array:
            put("coord", real, points.T, "num_dim", "num_nodes")
        else:
            for axis, values in zip("xyz", points.T):
                put("coord" + axis, real, values, "num_nodes")
        for kind, count, items in [("eb", "num_el_blk", blocks), ("ss", "num_side_sets", side_sets),
                                   ("ns", "num_node_sets", node_sets)]:
            if items:
                put(kind + "_prop1", integer, [item[0] for item in items], count)
                names = np.array([item[1] for item in items], "S81").view("S1").reshape(-1, 81)
                put(kind + "_names", "S1", names, count, "len_name")
        for n, (_, _, kind, nodes) in enumerate(blocks, 1):
            if len(nodes):
                put(f"connect{n}", integer, nodes, f"num_el_in_blk{n}",
                    f"num_nod_per_el{n}").elem_type = kind
        for n, (_, _, entries) in enumerate(side_sets, 1):
            for name, values in zip(("elem_ss", "side_ss"), zip(*entries)):
                put(f"{name}{n}", integer, values, f"num_side_ss{n}")
        for n, (_, _, nodes) in enumerate(node_sets, 1):
            put(f"node_ns{n}", integer, nodes, f"num_nod_ns{n}")
        for kind, values in (maps or {}).items():
            put(kind + "_num_map", integer, values, "num_nodes" if kind == "node" else "num_elem")
        if steps:
            file.createDimension("time_step", None)
            put("time_whole", real, np.arange(steps), "time_step")
            put("vals_nod_var1", real, np.ones((steps, len(points))), "time_step", "num_nodes")
    return path


def bar(first, count):
    """Points and HEX8 nodes of `count` cells of 1 x 2 x 3 along x, from x = first."""
    points = [(first + i, 2 * j, 3 * k) for i in range(count + 1) for j in (0, 1) for k in (0, 1)]
    return points, [[4 * (c + i) + 2 * j + k + 1 for i, j, k in CUBE] for c in range(count)]


def areas(info):
    return {s["id"]: round(s["area"], 10) for s in info["side_sets"]}


class Exodus(MeshTest):
    def write_bar(self, name="bar.exo", **options):
        points, nodes = bar(0, 2)
        sets = [(0, b"in", [(1, 4)]), (-1, b"out", [(2, 2)]), (70000, b"", [(1, 5), (2, 1)])]
        return write(self.folder / name, points, [(7, b"fluid", "hex", nodes)], sets, **options)

    def test_every_container(self):
        for container, real, one_array in itertools.product(CONTAINERS, ("f4", "f8"), (0, 1)):
            wide = container in ("NETCDF3_64BIT_DATA", "NETCDF4")
            info = self.info(self.write_bar(container=container, real=real, one_array=one_array,
                                            integer="i8" if wide else "i4", steps=2))
            self.assert_near(info["volume"], 12)
            self.assertEqual(areas(info), {0: 6, -1: 6, 70000: 5})
            self.assertEqual(info["blocks"], [{"id": 7, "name": "fluid"}])

    def test_files_cut_short(self):
        for container, steps in itertools.product(CONTAINERS, (0, 3)):
            path = self.write_bar(container=container, steps=steps)
            size = path.stat().st_size
            for length in (size - 1, size - 40, size // 2, 20, 4):
                os.truncate(path, length)
                self.assert_refused(path, "cut short")

    def test_damaged_files_end_cleanly(self):
        path = self.write_bar()
        data, generator = path.read_bytes(), random.Random(1)
        for _ in range(40):
            damaged = bytearray(data)
            damaged[generator.randrange(4, len(data))] = generator.choice((0, 1, 127, 255))
            path.write_bytes(damaged)
            self.assertIn(probe("info", path).returncode, (0, 2))

    def test_skins_empty_blocks_and_repeated_entries(self):
        blocks = [(1, b"skin", "TRIANGLES", [[1, 3, 2]]), (-1, b"", "NULL", []),
                  (2, b"beam", "BEAM2", [[1, 2]]), (3, b"", "TETRAHEDRA", [[2, 1, 3, 4]])]
        sets = [(1, b"floor", [(1, 1), (1, 2), (3, 4)]), (2, b"none", []), (3, b"", [(2, 1)])]
        path = write(self.folder / "a", TETRA, blocks, sets)
        self.assertEqual(areas(self.info(path)), {1: 0.5, 2: 0, 3: 0})
        notes = probe("info", path).stderr.decode()
        for words in ("skin", "beam", "left-handed", "left out"):
            self.assertIn(words, notes)

    def test_edges_of_plane_elements(self):
        points = np.array([(0, 0, 5), (3, 0, 5), (3, 4, 5), (0, 4, 5)])
        for kind, coordinates, first in [("QUAD4", 2, 1), ("QUAD", 3, 1), ("SHELL4", 2, 3),
                                         ("shell", 3, 3), ("TRI3", 2, 1), ("TRI3", 3, 1),
                                         ("TRI3", 3, 3), ("TRISHELL3", 3, 3)]:
            nodes = [[1, 2, 3], [1, 3, 4]] if kind.startswith("TRI") else [[1, 2, 3, 4]]
            sets = [(1, b"", [(1, first)]), (2, b"", [(1, first + 1)])]
            for count in (1, 2):
                info = self.info(write(self.folder / "a", points[:, :coordinates],
                                       [(1, b"", kind, nodes)], sets[:count]))
                self.assertEqual((info["dimension"], info["volume"]), (2, 12))
                self.assertEqual(list(areas(info).values()), [3, 4][:count], kind)

    def test_curved_tetrahedra(self):
        corners = np.array(TETRA, float)
        edges = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]
        faces = [(0, 1, 3), (1, 2, 3), (0, 3, 2), (0, 2, 1), (0, 1, 2, 3)]
        points = np.array([*corners, *(corners[list(n)].mean(0) for n in edges + faces)])
        points[:, 0] *= 1 + points[:, 2] / 2  # the Jacobian is 1 + z/2, and z is 1/4 on average
        for count in (10, 14, 15):
            blocks = [(1, b"", f"tetra{count}", [range(1, count + 1)])]
            info = self.info(write(self.folder / "a", points, blocks))
            self.assert_near(info["volume"], (1 + 1 / 8) / 6)
            self.assertTrue(info["curved"])

    def test_node_sets_and_odd_names(self):
        points, nodes = bar(0, 1)
        name = b'a "b"\\\n\xe9' + 60 * b"x"
        info = self.info(write(self.folder / "a", points, [(1, name, "HEX8", nodes)],
                               node_sets=[(4, name, [1, 2, 3, 4, 5])]))
        self.assertEqual(info["side_sets"],
                         [{"id": 4, "name": name.decode("latin-1"), "faces": 2, "area": 6}])

    def test_refusals_name_the_users_element(self):
        def attempt(points=TETRA, nodes=(1, 2, 3, 4), kind="TETRA", sets=()):
            return write(self.folder / "a", points, [(1, b"", kind, [nodes])], sets,
                         container="NETCDF4", integer="i8", maps={"elem": [5_000_000_001]})

        self.assert_refused(attempt(nodes=(1, 2, 3, 5)), "5000000001", "out of range")
        self.assert_refused(attempt(nodes=(1, 2, 3, 0)), "5000000001", "out of range")
        self.assert_refused(attempt(nodes=(1, 2, 3, 3)), "5000000001", "flat")
        self.assert_refused(attempt(TETRA[:3] + [(0, np.nan, 1)]), "5000000001", "NaN")
        self.assert_refused(attempt(sets=[(1, b"", [(1, 5)])]), "5000000001", "side 5")
        self.assert_refused(attempt(sets=[(1, b"", [(2, 1)])]), "out of range")
        self.assert_refused(attempt(kind="NFACED"), "NFACED", "TETRA")
        self.assert_refused(self.folder / "missing", "No such file")
        self.assert_refused(self.folder, "directory")
        self.convert(attempt(), self.folder / "b")
        with netCDF4.Dataset(self.folder / "b") as file:
            self.assertEqual(file["elem_num_map"][0], 5_000_000_001)

    def test_decomposed_set(self):
        points, nodes = bar(0, 11)
        whole = write(self.folder / "whole", points, [(1, b"", "HEX8", nodes)],
                      [(1, b"", [(1, 4)]), (2, b"", [(11, 2)])])
        for rank in range(11):
            x = 7 * rank % 11
            points, nodes = bar(x, 1)
            sets = [(1, b"", [(1, 4)] * (x == 0)), (2, b"", [(1, 2)] * (x == 10))]
            write(self.folder / f"bar.g.12.{rank:02}", points, [(1, b"", "HEX8", nodes)], sets,
                  maps={"node": 4 * x + np.arange(1, 9), "elem": [x + 1]})
        self.assert_refused(self.folder / "bar.g", "bar.g.12.11 is missing")
        with netCDF4.Dataset(self.folder / "bar.g.12.11", "w") as empty:
            empty.createDimension("num_dim", 3)
        for name in ("bar.g", "bar.g.12.03"):
            self.assertEqual(self.info(self.folder / name), self.info(whole))
            self.assertEqual(fingerprint(self.folder / name), fingerprint(whole))
        self.assertEqual(probe("convert", self.folder / "bar.g",
                               self.folder / "bar.g.12.03").returncode, 2)
        self.assert_near(self.info(self.write_bar("wing.2.0"))["volume"], 12)

    def test_a_decomposed_set_keeps_the_users_ids(self):
        points, nodes = bar(0, 3)
        ids = [900, 20, 7000]
        whole = write(self.folder / "whole", points, [(1, b"", "HEX8", nodes)], maps={"elem": ids})
        for rank, x in enumerate((2, 0, 1)):
            points, nodes = bar(x, 1)
            piece = write(self.folder / f"bar.g.3.{rank}", points, [(1, b"", "HEX8", nodes)],
                          maps={"node": 4 * x + np.arange(1, 9), "elem": [x + 1]})
            with netCDF4.Dataset(piece, "a") as file:
                file.createDimension("num_elem_maps", 2)
                names = np.array([b"other", b"original_global_id_map"], "S81")
                file.createVariable("emap_names", "S1", ("num_elem_maps", "len_name"))[:] = (
                    names.view("S1").reshape(2, 81))
                for n, value in (1, 5), (2, ids[x]):
                    file.createVariable(f"elem_map{n}", "i4", ("num_elem",))[:] = value
        self.assertEqual(fingerprint(piece), fingerprint(whole))
        self.convert(piece, self.folder / "joined.exo")
        with netCDF4.Dataset(self.folder / "joined.exo") as file:
            self.assertEqual(list(file["elem_num_map"][:]), ids)

    def test_a_count_that_the_file_has_no_room_for(self):
        with netCDF4.Dataset(self.write_bar(container="NETCDF4"), "a") as file:
            file.createDimension("num_node_sets", 1)
            file.createDimension("num_nod_ns1", 10**9)
            file.createVariable("node_ns1", "i4", ("num_nod_ns1",), zlib=True)
        self.assert_refused(self.folder / "bar.exo", "node_ns1", "has room for")

    def test_convert_loses_nothing(self):
        source, target = self.write_bar(), self.folder / "out.exo"
        before = source.read_bytes()
        self.convert(source, target)
        self.assertEqual(self.info(target), self.info(source))
        (self.folder / "link.exo").symlink_to(source)
        (self.folder / "deck.yaml").write_text("mesh: {}")
        for output in ("bar.exo", "link.exo", "deck.yaml", "nowhere/a.exo"):
            self.assertEqual(probe("convert", source, self.folder / output).returncode, 2)
        self.assertEqual(probe("convert", self.folder / "deck.yaml", target).returncode, 2)
        self.assertEqual(source.read_bytes(), before)
        self.assertEqual(self.info(target), self.info(source))
        self.assertEqual(len(list(self.folder.iterdir())), 4)

    def test_a_failed_write_leaves_the_old_output(self):
        def limit_file_size():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

        source, target = self.write_bar(), self.write_bar("out.exo")
        before = target.read_bytes()
        result = subprocess.run([sys.argv[1], "convert", source, target], capture_output=True,
                                preexec_fn=limit_file_size)
        self.assertEqual(result.returncode, 1)
        self.assertEqual(result.stderr.decode(), f"{target}: cannot be written: File too large\n")
        self.assertEqual(target.read_bytes(), before)
        self.assertEqual(len(list(self.folder.iterdir())), 2)


if __name__ == "__main__":
    main()
