"""Uniform flow stays uniform on meshes from real generators, in the folder MF_SAMPLE_MESHES.

This takes the small ones; tests/validation/sample_meshes.py takes them all.
"""

import json
import pathlib
import sys
import unittest

import harness

SUFFIXES = {".e", ".ex2", ".exo", ".g", ".gen", ".msh"}
ROUND_OFF = 1e-10


def sample_meshes():
    """Each file, and each decomposed set by its first piece."""
    return [path.resolve() for path in sorted(pathlib.Path(harness.SAMPLE_MESHES).iterdir())
            if path.suffix in SUFFIXES or path.suffix == ".0"]


def describe(mesh):
    """What `mesh info` says, or None if it refuses the mesh with a reason."""
    process = harness.macroflow("mesh", "info", mesh, "--json")
    if process.returncode == 2 and mesh.name in process.stderr:
        return None
    process.check_returncode()
    return json.loads(process.stdout)


def uniform_flow_error(mesh, info, periodic=()):
    """The largest root-mean-square error after a step in which sound crosses a mean element.

    A steady run would not do: it takes the first residual as its scale, however large.
    """
    dimension, volume = info["dimension"], info["volume"]
    size = (volume / info["macro_elements"])**(1 / dimension)
    state = {"density": 1, "velocity": [0.3, -0.2, 0.1][:dimension], "pressure": 1}
    run = harness.solve({
        "mesh": {"file": mesh},
        "discretization": {"subdivisions": 1, "degree": 1},
        "gas": {"gas_constant": 1, "viscosity": 0.01 * size},
        "initial": state,
        "exact": state,
        "periodic": periodic,
        "boundaries": [{"sides": ["rest"], "type": "farfield", **state}],
        "time": {"scheme": "dirk22", "end": size, "step": size}})
    return max(run.summary["errors"].values()) / volume**0.5


class SampleMeshes(harness.Case):
    def test_small_ones_preserve_uniform_flow(self):
        small = [mesh for mesh in sample_meshes() if mesh.stat().st_size < 65000]
        readable = {mesh: info for mesh in small if (info := describe(mesh))}
        self.assertTrue(readable)
        for mesh, info in readable.items():
            with self.subTest(mesh.name):
                self.assertLess(uniform_flow_error(mesh, info), ROUND_OFF)


if __name__ == "__main__":
    if not harness.SAMPLE_MESHES:
        sys.exit(harness.SKIPPED)
    unittest.main()
