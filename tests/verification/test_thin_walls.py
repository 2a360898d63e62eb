"""Walls of no thickness, on side sets inside the domain."""

import unittest

import netCDF4
import numpy as np

import gmsh_meshes
import grids
import harness

# A plate at a slant in a channel. With `crack`, Gmsh itself cuts the mesh open along it.
PLATE = """SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 3, 1}; Point(5) = {1, 0.4, 0}; Point(6) = {1.5, 0.55, 0};
Line(5) = {5, 6}; Line{5} In Surface{1}; Mesh.MeshSizeMax = 0.25; Transfinite Curve{5} = 5;
Physical Surface(1) = {1}; Physical Curve("plate", 2) = {5}; Physical Curve("walls", 3) = {1, 3};
Physical Curve("in", 4) = {4}; Physical Curve("out", 5) = {2};
Mesh 2;
If (crack)
  Plugin(Crack).Dimension = 1; Plugin(Crack).PhysicalGroup = 2; Plugin(Crack).Run;
EndIf
Save "made.msh";"""

# Two rooms, with the faces between them in the set "between".
ROOMS = """SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1}; Coherence; Mesh.MeshSizeMin = 2;
Physical Volume(1) = {1, 2};
Physical Surface("between") = Surface In BoundingBox{0.9, -1, -1, 1.1, 2, 2};"""

SAIL = """Point(1) = {0, 0, 0}; Point(2) = {-0.6, 0.8, 0}; Point(3) = {0.6, 0.8, 0};
Circle(1) = {2, 1, 3}; Transfinite Curve{1} = 5;
Point(4) = {-1, 0, 0}; Point(5) = {1, 0, 0}; Point(6) = {1, 2, 0}; Point(7) = {-1, 2, 0};
Line(2) = {4, 5}; Line(3) = {5, 6}; Line(4) = {6, 7}; Line(5) = {7, 4};
Curve Loop(1) = {2:5}; Plane Surface(1) = {1}; Curve{1} In Surface{1}; Mesh.MeshSizeMax = 0.5;
Physical Surface(1) = {1}; Physical Curve("sail") = {1};"""


def still(mesh, dimension, *boundaries, **sections):
    return {"mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": 2},
            "gas": {"gas_constant": 1, "viscosity": 0.1},
            "initial": {"density": 1, "temperature": 1, "velocity": [0] * dimension},
            "boundaries": [*boundaries, {"sides": "rest", "type": "slip"}],
            "time": {"scheme": "dirk22", "end": 0.2, "step": 0.1}, **sections}


class ThinWalls(harness.Case):
    def channel(self, crack):
        mesh = gmsh_meshes.make(self.new_folder(), PLATE, "-setnumber", "crack", crack, "-")
        return {"mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": 3},
                "gas": {"gas_constant": 20, "viscosity": 0.05}, "solver": {"tolerance": 1e-11},
                "initial": {"density": 1, "temperature": 1, "velocity": [1, 0]},
                "boundaries": [
                    {"sides": ["walls", "plate"], "type": "wall", "temperature": 1},
                    {"sides": "in", "type": "inlet", "velocity": ["6*y*(1 - y)", 0],
                     "temperature": 1},
                    {"sides": "out", "type": "outlet", "pressure": 20}],
                "output": {"forces": [{"name": "plate", "sides": "plate"}]}}

    def test_a_plate_has_the_drag_of_a_mesh_that_is_cut_open(self):
        inner, cut = (self.solve(self.channel(crack), ranks=2 - crack) for crack in (0, 1))
        force, expected = (run.summary["forces"]["plate"]["force"] for run in (inner, cut))
        self.assertGreater(expected[0], 1)
        self.assert_close(force, expected, 1e-8)

    def test_a_partition_holds_a_pressure(self):
        deck = still(gmsh_meshes.make(self.new_folder(), ROOMS, "-3"), 3,
                     {"sides": "between", "type": "slip"},
                     output={"forces": [{"name": "between", "sides": "between"}]})
        run = self.solve(deck, 'initial.density="x < 1 ? 1.5 : 1"', ranks=2)
        self.assert_close(run.summary["forces"]["between"]["force"], [0.5, 0, 0], 1e-10)
        self.assert_close(run.fields["velocity_x"], 0, 1e-10)

    def test_where_keeps_the_rest_of_the_set_open(self):
        deck = harness.changed(self.channel(0), time={"scheme": "dirk22", "end": 0.1, "step": 0.1},
                               output={"surfaces": [{"name": "half", "sides": "half"}]})
        deck["boundaries"][0]["sides"] = ["walls"]
        deck["boundaries"].append({"name": "half", "sides": "plate", "where": "x < 1.25",
                                   "type": "wall"})
        x = self.solve(deck).surface("half")["x"]
        self.assert_close([x.min(), x.max()], [1, 1.25], 0.02)

    def test_each_side_may_have_its_own_condition(self):
        """Exodus ties each entry of a side set to an element."""
        mesh = grids.write(self.new_folder(), [2, 2], lambda points: points, jitter=0)
        with netCDF4.Dataset(mesh, "a") as file:
            x = file["coordx"][:][file["connect1"][:] - 1]
            for number, left in (1, True), (2, False):  # in place of xmax and xmin
                file[f"elem_ss{number}"][:], file[f"side_ss{number}"][:] = np.transpose(
                    [(e + 1, s + 1) for e in range(len(x)) for s, ends in enumerate(grids.SIDES[2])
                     if all(x[e, list(ends)] == 0.5) and (x[e].mean() < 0.5) == left])
        run = self.solve(still(mesh, 2, {"sides": "xmax", "type": "wall", "heat_flux": 0.1},
                               {"sides": "xmin", "type": "wall"},
                               output={"flows": [{"sides": "xmax"}, {"sides": "xmin"}]}))
        self.assert_close([flow["heat_flow"] for flow in run.summary["flows"].values()], [0.1, 0],
                          1e-4)
        self.assert_close(run.fields["temperature"][-1][run.fields.points[:, 0] > 0.51], 1, 1e-10)

    def test_a_sail_is_curved(self):
        deck = still(gmsh_meshes.make(self.new_folder(), SAIL, "-2"), 2,
                     {"sides": "sail", "type": "wall"},
                     output={"surfaces": [{"name": "sail", "sides": "sail"}]})
        sail = self.solve(deck, "mesh.curve=true").surface("sail")
        self.assert_close(np.hypot(sail["x"], sail["y"]), 1, 1e-7)

    def test_other_conditions_are_refused_there(self):
        run = harness.Run(still(gmsh_meshes.make(self.new_folder(), SAIL, "-2"), 2,
                                {"sides": "sail", "type": "outlet", "pressure": 1}))
        self.assertEqual(run.status, 2)
        self.assertIn("only a wall", run.stderr)


if __name__ == "__main__":
    unittest.main()
