"""The Exodus II library reads back every kind of Exodus file that the program writes."""

import itertools
import json
import pathlib
import subprocess
import sys
import unittest

import numpy as np

import gmsh_meshes
import harness

sys.path.append(str(harness.SOURCE_DIR / "tests/unit/mesh"))

import test_exodus as exodus_files  # noqa: E402
import test_su2 as su2_files  # noqa: E402

READER = pathlib.Path(harness.PROGRAM).with_name("exodus_reader")
WIDE = 5_000_000_001


class Library(harness.Case):
    def read(self, path):
        """What the library finds; each block and set has the `points` of its nodes."""
        process = subprocess.run([READER, path], capture_output=True, text=True)
        self.assertEqual(process.returncode, 0, process.stderr)
        file = json.loads(process.stdout)
        file["points"] = np.reshape(file["coordinates"], (file["dimension"], -1)).T
        for entity in file["blocks"] + file["side_sets"] + file["node_sets"]:
            entity["points"] = file["points"][np.array(entity["nodes"], int) - 1]
        self.assertEqual(file["program"], "macroflow")
        return file

    def convert(self, source):
        target = self.new_folder() / "converted.exo"
        harness.macroflow("mesh", "convert", source, target, check=True)
        return self.read(target)

    def bar(self, first_id=1, **options):
        """Two cells along x, with an empty side set and a node set."""
        points, nodes = exodus_files.bar(0, 2)
        return exodus_files.write(
            self.new_folder() / "bar.exo", points, [(first_id, b"gas", "HEX8", nodes)],
            [(first_id + 1, b"out" * 20, [(2, 2)]), (7, b"none", [])], [(9, b"in", [1, 2, 3, 4])],
            maps={"elem": [first_id + 5, first_id + 3]}, **options)

    def flow(self, mesh, dimension, **sections):
        """A density that is linear in x, at rest."""
        state = {"density": "1 + x / 4", "velocity": [0] * dimension, "pressure": 1}
        return {"mesh": mesh, "gas": {"gas_constant": 1, "viscosity": 0}, "initial": state,
                "discretization": {"subdivisions": 2, "degree": 1},
                "boundaries": [{"sides": "rest", "type": "symmetry"}],
                "time": {"scheme": "dirk22", "end": 0.2, "step": 0.1}, **sections}

    def assert_holds_the_flow(self, file, volume):
        block, dimension = file["blocks"][0], file["dimension"]
        corners = block["points"].reshape(block["size"], dimension + 1, dimension)
        volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / (2 if dimension == 2 else 6)
        self.assertGreater(volumes.min(), 0)
        self.assert_close(volumes.sum(), volume, 1e-12)
        self.assert_close(file["density"], 1 + file["points"][:, 0] / 4, 1e-4)

    def test_solutions(self):
        for dimension, ranks in (2, 1), (3, 2):
            run = self.solve(self.flow({"box": {"cells": [2] * dimension}}, dimension,
                                       output={"every": 1}), ranks=ranks)
            file = self.read(run.directory / "solution.exo")
            self.assert_holds_the_flow(file, 1)
            self.assert_close(file["times"], [0, 0.1, 0.2], 1e-15)
            self.assertEqual(set(file["blocks"][0]["rank"]), set(range(ranks)))
            self.assertEqual(len(file["side_sets"]), 2 * dimension)
            for side, (axis, end) in zip(file["side_sets"], itertools.product(range(3), (0, 1))):
                self.assertEqual(side["name"], "xyz"[axis] + ("min", "max")[end])
                self.assert_close(side["points"][:, axis], end, 1e-15)

    def test_the_series_of_an_adapted_solution(self):
        deck = self.flow({"box": {"cells": [4, 2]}}, 2, output={"every": 1},
                         adaptation={"max_subdivisions": 4, "every": 1})
        deck["initial"]["density"] = "x < 0.4 ? 1 : 1.2"
        run = self.solve(deck)
        paths = sorted(run.directory.glob("solution.exo*"))
        self.assertGreater(len(paths), 1)
        for path, fields in zip(paths, run.series):
            file = self.read(path)
            self.assertEqual(file["density"], list(fields["density"][-1]))
            self.assertEqual(file["blocks"][0]["error_indicator"],
                             list(fields.cell_values["error_indicator"][-1]))

    def test_a_solution_with_wide_ids(self):
        run = self.solve(self.flow({"file": self.bar(WIDE, container="NETCDF4", integer="i8")}, 3))
        self.assertEqual((run.directory / "solution.exo").read_bytes()[:4], b"CDF\5")
        file = self.read(run.directory / "solution.exo")
        self.assert_holds_the_flow(file, 12)
        self.assertEqual(set(file["blocks"][0]["macro_element"]), {WIDE + 3, WIDE + 5})
        self.assertEqual([s["id"] for s in file["side_sets"]], [WIDE + 1, 7, 9])

    def test_converted_sets_ids_and_precisions(self):
        for first_id, word_size, options in [(1, 8, {}), (1, 4, {"real": "f4"}),
                                             (WIDE, 8, {"container": "NETCDF4", "integer": "i8"})]:
            file = self.convert(self.bar(first_id, **options))
            self.assertEqual((file["word_size"], file["element_ids"]),
                             (word_size, [first_id + 5, first_id + 3]))
            self.assertEqual([(e["id"], e["name"], e["size"], set(e["points"][:, 0]))
                              for e in file["blocks"] + file["side_sets"] + file["node_sets"]],
                             [(first_id, "gas", 2, {0, 1, 2}), (first_id + 1, "out" * 20, 1, {2}),
                              (7, "none", 0, set()), (9, "in", 4, {0})])

    def test_converted_mixed_blocks(self):
        for text, types in [(su2_files.PLANE, ["TRI3", "QUAD4"]),
                            (su2_files.SOLID, ["TETRA4", "PYRAMID5", "WEDGE6", "HEX8"])]:
            source = self.new_folder() / "a.su2"
            source.write_text(text)
            file = self.convert(source)
            self.assertEqual([(b["type"], b["name"]) for b in file["blocks"]],
                             [(kind, "fluid_" + kind) for kind in types])
            floor = file["side_sets"][0]
            self.assertEqual((floor["size"], set(floor["points"][:, -1])), (2, {0}))

    def test_converted_curved_elements(self):
        script = ('SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.9;'
                  'Physical Volume("ball") = {1}; Physical Surface("skin") = {1};')
        file = self.convert(gmsh_meshes.make(self.new_folder(), script, "-3", "-order", 2))
        skin = file["side_sets"][0]
        self.assertEqual((file["blocks"][0]["type"], len(skin["nodes"])),
                         ("TETRA10", 6 * skin["size"]))
        self.assert_close(np.linalg.norm(skin["points"], axis=1), 1, 1e-9)


if __name__ == "__main__":
    unittest.main()
