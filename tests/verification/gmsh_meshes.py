"""Meshes that Gmsh makes for a test."""

import shutil
import subprocess
import unittest


def make(folder, script, *options, name="made"):
    """Returns the mesh's path. The test is skipped if Gmsh is not installed."""
    if not shutil.which("gmsh"):
        raise unittest.SkipTest("Gmsh is not installed")
    (folder / f"{name}.geo").write_text(script + "\n")
    subprocess.run(["gmsh", f"{name}.geo", *map(str, options)], cwd=folder, capture_output=True,
                   check=True)
    return folder / f"{name}.msh"
