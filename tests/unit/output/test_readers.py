"""Reads the output files with other people's readers. The argument is the write_sample program."""

import csv
import json
import math
import os
import signal
import struct
import subprocess
import sys
import tempfile
import unittest
import zlib

import netCDF4
import numpy as np
from vtkmodules import vtkIOExodus
from vtkmodules.util.numpy_support import vtk_to_numpy

try:
    from vtkmodules.vtkIOIOSS import vtkIOSSReader
except ImportError:
    vtkIOSSReader = None

PROGRAM = os.path.abspath(sys.argv.pop(1))
BLOCKS = ["the_block_whose_name_is_longer_than_32_bytes", "XMin (block 7)", "wake"]
LONG_NAME = "a_variable_whose_name_is_longer_than_32_bytes"
WIDE_ID = 2 ** 40 + 99
SIDES = ["xmin", "xmax", "a b", "a_b (side set 4)", "zmin", "zmax", "é" * 127]


def write(*words, ranks=1, status=0):
    launcher, environment = [], dict(os.environ)
    if ranks > 1:
        launcher = os.environ["MF_MPIEXEC"].split() + [str(ranks)]
        environment["MF_SAMPLE_USES_MPI"] = "1"
    command = launcher + [PROGRAM] + [str(word) for word in words]
    ended = subprocess.run(command, env=environment, timeout=120).returncode
    assert ended == status, f"{command} ended with {ended}"


def write_solution(dimension=3, cells=2, degree=2, kept=0, new=2, kill=-1, last_id=99, ranks=1):
    write("solution", dimension, cells, degree, kept, new, kill, last_id, ranks=ranks,
          status=-signal.SIGKILL if kill > 0 else 0)


def close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-11, equal_nan=False)


def texts(variable):
    return [row.tobytes().rstrip(b"\0").decode() for row in np.ma.getdata(variable[:])]


def field(points, variable, time):
    return (variable + 1) * (points @ [1, 2, 3][:points.shape[1]]) + time


def leaves(tree):
    """The data sets of a VTK composite that have cells."""
    walk = tree.NewIterator()
    while not walk.IsDoneWithTraversal():
        if walk.GetCurrentDataObject().GetNumberOfCells() > 0:
            yield walk.GetCurrentDataObject()
        walk.GoToNextItem()


def cells_of(grid):
    """[cell][corner][axis], with the curvature of the sample taken out."""
    points = vtk_to_numpy(grid.GetPoints().GetData()).astype(float)
    points[:, 0] -= points[:, 1] ** 2 / 4
    corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    return points[corners.reshape(grid.GetNumberOfCells(), -1)]


def measures(cells):
    edges = cells[:, 1:] - cells[:, :1]
    gram = np.linalg.det(edges @ edges.transpose(0, 2, 1))
    return np.sqrt(gram) / math.factorial(edges.shape[1])


class InNewFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)


class Solution(InNewFolder):
    def check_steps(self, count):
        with netCDF4.Dataset("solution.exo") as file:
            file.set_auto_mask(False)
            axes = "xyz"[:len(file.dimensions["num_dim"])]
            points = np.column_stack([file["coord" + axis][:] for axis in axes])
            self.assertEqual(list(file["time_whole"][:]), [step / 2 for step in range(count)])
            for step in range(count):
                for v in range(5):
                    close(file[f"vals_nod_var{v + 1}"][step], field(points, v, step / 2))
                self.assertGreaterEqual(file["vals_elem_var2eb3"][step].min(), 1)

    def check_grids(self, grids, dimension):
        """VTK may give the points in single precision."""
        blocks, sides = grids[:2], grids[2:]
        self.assertEqual(len(sides), 2 * dimension)
        cells = np.concatenate([cells_of(block) for block in blocks])
        volumes = np.linalg.det((cells[:, 1:] - cells[:, :1])[:, :, :dimension])
        self.assertTrue(np.all(volumes > 0))
        self.assertAlmostEqual(volumes.sum() / math.factorial(dimension), 1, places=5)
        for block in blocks:
            points = vtk_to_numpy(block.GetPoints().GetData())
            expected = np.column_stack([field(points, v, 0.5) for v in (1, 2, 3, 4)])
            data = block.GetPointData()
            vector = "velocity" if data.HasArray("velocity") else "velocity_"  # by VTK's version
            arrays = [vtk_to_numpy(data.GetArray(name)) for name in (vector, LONG_NAME)]
            np.testing.assert_allclose(np.column_stack(arrays), expected, atol=1e-5)
        planes = set()
        for side in sides:
            facets = cells_of(side)
            self.assertAlmostEqual(measures(facets).sum(), 1, places=5)
            planes |= {(axis, at) for axis in range(dimension) for at in (0, 1)
                       if np.all(abs(facets[:, :, axis] - at) < 1e-6)}
        self.assertEqual(len(planes), 2 * dimension)

    def check_with_exodus_reader(self, dimension):
        reader = vtkIOExodus.vtkExodusIIReader()
        reader.SetFileName("solution.exo")
        reader.UpdateInformation()
        for kind in (reader.NODAL, reader.ELEM_BLOCK, reader.SIDE_SET):
            reader.SetAllArrayStatus(kind, 1)
        for index in range(reader.GetNumberOfSideSetArrays()):
            reader.SetObjectStatus(reader.SIDE_SET, index, 1)
        self.assertEqual(reader.GetNumberOfTimeSteps(), 2)
        reader.SetTimeStep(1)
        reader.Update()
        self.check_grids(list(leaves(reader.GetOutput())), dimension)

    def test_exodus_reader(self):
        for dimension, last_id in (2, 99), (3, 99), (3, WIDE_ID):
            with self.subTest(dimension=dimension, last_id=last_id):
                write_solution(dimension, last_id=last_id)
                self.check_with_exodus_reader(dimension)
                os.remove("solution.exo")

    @unittest.skipUnless(vtkIOSSReader, "this VTK has no IOSS reader")
    def test_ioss_reader(self):
        for dimension, last_id in (2, 99), (3, 99), (3, WIDE_ID):
            with self.subTest(dimension=dimension, last_id=last_id):
                write_solution(dimension, last_id=last_id)
                reader = vtkIOSSReader()
                reader.SetFileName("solution.exo")
                reader.UpdateInformation()
                reader.GetSideSetSelection().EnableAllArrays()
                reader.UpdateTimeStep(0.5)
                self.check_grids(list(leaves(reader.GetOutputDataObject(0))), dimension)
                os.remove("solution.exo")

    def test_names_ids_and_records(self):
        write_solution(ranks=3)
        with netCDF4.Dataset("solution.exo") as file:
            self.assertEqual(file.data_model, "NETCDF3_64BIT_OFFSET")
            self.assertEqual(texts(file["eb_names"]), BLOCKS)
            self.assertEqual(list(file["eb_prop1"][:]), [0, 7, -1])
            self.assertEqual(texts(file["ss_names"]), SIDES)
            self.assertEqual(list(file["ss_prop1"][:]), [0, -5, 3, 4, 5, 6, 99])
            self.assertEqual(texts(file["qa_records"][0])[:2], ["macroflow", "1.2.3"])
            self.assertEqual("\n".join(texts(file["info_records"])).replace("\\\n", ""),
                             "first\n\n" + ("0123456789" * 8)[:78] + "é goes on")
            self.assertEqual(texts(file["name_elem_var"]),
                             ["macro_element", "subdivisions", "rank"])
            element = np.arange(48)
            m = 1 + element % 3
            for v, values in enumerate([1000 + element, m, 2 - element // 2 % 2], start=1):
                stored = np.concatenate([file[f"vals_elem_var{v}eb{b}"][1] for b in (1, 3)])
                close(stored, np.repeat(values, (2 * m) ** 3))

    def test_kills_and_other_rank_counts(self):
        # A step takes several chunks, and the kills come in the first and in the last.
        large = {"cells": 5, "degree": 4}
        write_solution(**large, kill=750 + 740)
        self.check_steps(1)
        write_solution(**large, kept=1, ranks=2)
        self.check_steps(3)
        write_solution(**large, kept=2, kill=5)
        self.check_steps(2)
        write_solution(**large, kept=1, new=1, ranks=3)
        self.check_steps(2)
        self.assertEqual(os.listdir(), ["solution.exo"])

    def test_all_ranks_write_the_bytes_of_one(self):
        def contents(ranks):
            write_solution(cells=6, degree=3, ranks=ranks)
            with netCDF4.Dataset("solution.exo") as file:
                file.set_auto_mask(False)
                found = {name: variable[:].tobytes() for name, variable in file.variables.items()
                         if not name.startswith(("qa_records", "vals_elem_var3"))}  # time, rank
                found.update(file.__dict__, length=os.path.getsize("solution.exo"))
            os.remove("solution.exo")
            return found

        alone, shared = contents(1), contents(3)
        self.assertGreater(alone["length"], 2e7)
        self.assertEqual([name for name in alone if alone[name] != shared[name]], [])

    def test_restart_in_the_wide_container(self):
        write_solution(new=3, last_id=WIDE_ID)
        write_solution(kept=1, new=1, last_id=WIDE_ID)
        self.check_steps(2)
        with netCDF4.Dataset("solution.exo") as file:
            self.assertEqual(file["ss_prop1"][-1], WIDE_ID)
        self.assertEqual(os.listdir(), ["solution.exo"])


class Checkpoint(InNewFolder):
    def check(self, time):
        """Reads the file as docs/output.md describes it."""
        with open("checkpoint.mfc", "rb") as file:
            def section(size, seed=0):
                data = file.read(size)
                self.assertEqual(struct.unpack("<I", file.read(4))[0], zlib.crc32(data, seed))
                return data

            self.assertEqual(struct.unpack("<8s4I3Q", section(48)),
                             (b"\x89MFC\r\n\x1a\n", 2, 3, 2, 2, 48, 12345, 26))
            self.assertEqual(section(26), b"# macroflow 1.2.3\ngas: {}\n")
            scalars = struct.iter_unpack("<56sd", section(64 * 2))
            self.assertEqual({name.rstrip(b"\0"): value for name, value in scalars},
                             {b"step": 7, b"time": time})
            for e, row in enumerate(struct.iter_unpack("<6I", section(24 * 48))):
                self.assertEqual(row, (1 + e % 3, 3, 4, 5, e, 10000 * (e % 5)))
                close(np.frombuffer(section(8 * row[5], e), "<f8"),
                      e + np.arange(row[5]) / 8 + time)
            self.assertEqual(file.read(), b"")

    def test_format_and_kill(self):
        write("checkpoint", 1, -1, ranks=2)
        self.check(1)
        write("checkpoint", 2, 45, status=-signal.SIGKILL)
        self.check(1)
        write("checkpoint", 3, -1)
        self.check(3)
        self.assertEqual(os.listdir(), ["checkpoint.mfc"])


class Texts(InNewFolder):
    def load(self, name):
        write("texts")
        with open(name, encoding="utf-8", newline="") as file:
            if name.endswith(".csv"):
                return list(csv.reader(file, strict=True))
            return json.load(file, parse_constant=self.fail)

    def test_history(self):
        header, row = self.load("history.csv")
        self.assertEqual(header, ["step", "time", 'a,"b"\nc', "'=1+1", "' @x", "'-y"])
        np.testing.assert_array_equal([float(cell) for cell in row],
                                      [0, 0.1 + 0.2, -sys.float_info.min, math.nan, math.inf, 3])

    def test_summary(self):
        vectors = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [10, 11, 12]]
        forces = ["force", "pressure_force", "friction_force", "moment"]
        coefficients = [part + "coefficient" for part in ("", "pressure_", "friction_", "moment_")]
        wing = dict(zip(forces + coefficients, [[None, 0, 0]] + 3 * [[0, 0, 0]] + vectors))
        self.assertEqual(self.load("full.json"), {
            "status": "stopped", "message": "café\n", "version": "1.2.3", "ranks": 1, "time": 0.1,
            "steps": 1, "residual": 1e-9, "macro_elements": 2, "unknowns": {"local": 3, "trace": 4},
            "preconditioner": "face", "nonlinear_iterations": 5, "linear_iterations": 6,
            "operator_applications": 7,
            "jacobians": 8, "seconds": {"total": 2, "local": 1},
            "peak_memory_bytes": 2 ** 40, "load_imbalance": 1.5, "errors": {"density": 2e-5},
            "forces": {"plain": dict(zip(forces, vectors)), 'wing "1"': wing},
            "probes": {"wake": {"density": 1, "velocity": [2, 3, 4], "pressure": 5,
                                "temperature": 6}},
            "deck": "gas:\n\tviscosity: 1\n"})

    def test_parts_not_asked_for_are_left_out(self):
        summary = self.load("bare.json")
        self.assertEqual(summary["status"], "failed")
        self.assertFalse({"message", "errors", "forces", "probes", "deck"} & set(summary))


if __name__ == "__main__":
    unittest.main()
