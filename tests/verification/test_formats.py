"""Meshes in CGNS, Plot3D and SU2, and Gmsh's of high order, as a user meets them.

The real ones are in the folder MF_SAMPLE_FORMATS, whose README.md has a table of them.
"""

import json
import pathlib
import sys
import unittest

import numpy as np
import yaml

import harness

sys.path.append(str(harness.SOURCE_DIR / "tests/unit/mesh"))

import blocks  # noqa: E402
import cgns_files  # noqa: E402

ROUND_OFF = 1e-11

# What the files themselves call their boundaries.
SIDES = {
    "assemblies.cgns": "Inlet, Outlet, Symm, Wall",
    "self-looping-grid.cgns": "inner cyl, outer cyl, zminus, zplus",
    "circle-square-2d.cgns": "bottom, circle, left, right, top",
    "BC_without_parents.cgns": "bc-1-wall, bc-2-inflow, bc-3-outflow",
    "cgnslib_vers-4400.cgns": "Ihi, Ilo, Walls",
    "mesh_bend_coarse.cgns": "INLET, OUTLET, SYMMETRY, WALL1, WALL2",
    "mesh_wedge_inv.cgns": "inlet, lower, outlet, upper",
    "flame_mixed_vertex_lists.cgns": "inlet-velocity-inlet, outlet-pressure-outlet, "
                                     "symmetry-symmetry, symmetry_2-part-fluid-symmetry, wall-wall",
    "hex_prism_pyramid.su2": "clamped, load",
    "mesh_RAE2822_turb.su2": "AIRFOIL, FARFIELD",
    "n0012_113-33.p3dfmt": "farfield_riem, symmetry_y_strong, viscous_solid",
}
# Twice the faces of the blocks' outer surface.
BOUNDARY_FACES = {"assemblies.cgns": 2 * 5120, "shear_4levelsdown.p3dfmt": 2 * (2 * 1280 + 144)}
# Its two blocks have different points where they meet.
PATCHED = {"step_grdgen.fmt"}
# The large ones are solved in a smaller form.
SMALLER = {"assemblies.cgns": {"coarsen": 4}, "step_grdgen.fmt": {"dimension": 2},
           "n0012_113-33.p3dfmt": {"dimension": 2}}


def listed_files():
    """The rows of the table: path, dimension, volume and remark."""
    folder = pathlib.Path(harness.SAMPLE_FORMATS)
    for line in (folder / "README.md").read_text(encoding="utf-8").splitlines():
        row = [entry.strip() for entry in line.split("|")[1:-1]]
        if row and row[2].isdigit():
            yield (folder / row[0].split(",")[0]).resolve(), int(row[2]), row[4], row[5]


def uniform_flow_error(mesh, dimension, volume):
    """The largest root-mean-square error after a short step of an oblique stream."""
    state = {"density": 1, "velocity": [0.3, -0.2, 0.1][:mesh.get("dimension", dimension)],
             "pressure": 1}
    step = 1e-3 * volume**(1 / dimension)
    run = harness.solve({
        "mesh": mesh, "discretization": {"subdivisions": 1, "degree": 1},
        "gas": {"gas_constant": 1, "viscosity": 0}, "initial": state, "exact": state,
        "boundaries": [{"sides": ["rest"], "type": "farfield", **state}],
        "time": {"scheme": "dirk22", "end": step, "step": step}})
    return np.max(list(run.summary["errors"].values())) / volume**0.5


class Generated(harness.Case):
    """Half a pipe's wall between the radii 1 and 2, twisted, in two blocks."""

    def halves(self, zs):
        radii = 1 + np.append(0, np.geomspace(0.01, 1, 4))
        whole = np.concatenate([blocks.ring(np.linspace(0, np.pi, 9) + 0.2 * z, radii, [z])
                                for z in zs], 2)
        return [whole[:5], whole[4:].transpose(1, 0, 2, 3)]

    def test_plot3d_keeps_uniform_flow(self):
        path = self.new_folder() / "pipe.xyz"
        for zs, options in ((np.linspace(0, 1, 5), {}), (np.linspace(0, 1, 5), {"coarsen": 2}),
                            (np.linspace(0, 1, 5), {"coarsen": 4}),
                            ([0, 1], {"dimension": 2, "coarsen": 4})):
            path.write_bytes(blocks.plot3d_binary(self.halves(zs), ">", marker="i4"))
            self.assertLess(uniform_flow_error({"file": path, **options}, 3, 4.7), ROUND_OFF)

    @unittest.skipUnless(cgns_files.LIBRARY, "the build has no CGNS library")
    def test_cgns_keeps_uniform_flow(self):
        zones = map(cgns_files.structured, "ab", self.halves(np.linspace(0, 1, 5)))
        path = cgns_files.write(self.new_folder() / "pipe.cgns", [cgns_files.base(zones)])
        self.assertLess(uniform_flow_error({"file": path, "coarsen": 2}, 3, 4.7), ROUND_OFF)

    def test_init_takes_two_planes_for_2d_and_proposes_coarsening(self):
        path = self.new_folder() / "pipe.xyz"
        path.write_bytes(blocks.plot3d_text(self.halves([0, 1])))
        deck = harness.macroflow("init", path, check=True).stdout
        self.assertEqual(yaml.safe_load(deck)["mesh"]["dimension"], 2)
        self.assertEqual([f"# coarsen: {n}" in deck for n in (2, 3, 4)], [True, False, True])
        run = self.solve(deck.replace("# coarsen: 4", "coarsen: 4"), ranks=2)
        self.assertIn("4 macro-elements in 2-D", run.stdout)


@unittest.skipUnless(harness.SAMPLE_FORMATS, "MF_SAMPLE_FORMATS is not set")
class Real(harness.Case):
    def check(self, path, dimension, volume, remark):
        process = harness.macroflow("mesh", "info", path, "--json")
        if process.returncode == 2 and "without the CGNS library" in process.stderr:
            self.skipTest("the build has no CGNS library")
        if "may be refused" in remark and process.returncode == 2:
            return self.assertRegex(process.stderr, "halo cells|several zones|high order")
        self.assertEqual(process.returncode, 0, process.stderr)
        info = json.loads(process.stdout)
        self.assertEqual(info["dimension"], dimension)
        # The table's volumes differ from the exact ones of warped cells by up to 0.2%.
        self.assert_close(info["volume"] / float(volume), 1, 2.5e-3 if dimension == 3 else 1e-6)
        if path.name in SIDES:
            self.assertEqual(", ".join(sorted(s["name"] for s in info["side_sets"])),
                             SIDES[path.name])
        if path.suffix != ".su2":
            self.assertEqual(sum(s["faces"] for s in info["side_sets"]),
                             BOUNDARY_FACES.get(path.name, info["boundary_faces"]))
        self.assertEqual("without sharing nodes" in process.stderr, path.name in PATCHED)

        converted = self.new_folder() / "converted.exo"
        harness.macroflow("mesh", "convert", path, converted, check=True)
        again = json.loads(harness.macroflow("mesh", "info", converted, "--json").stdout)
        self.assertEqual([(s["name"], s["faces"]) for s in again["side_sets"]],
                         [(s["name"], s["faces"]) for s in info["side_sets"]])
        self.assert_close(again["volume"] / info["volume"], 1, 1e-2 if info["curved"] else 1e-3)

        mesh = {"file": path, **SMALLER.get(path.name, {})}
        self.assertLess(uniform_flow_error(mesh, dimension, info["volume"]), ROUND_OFF)

    def test_every_listed_file(self):
        rows = list(listed_files())
        self.assertTrue(rows)
        for row in rows:
            with self.subTest(row[0].name):
                self.check(*row)


if __name__ == "__main__":
    unittest.main()
