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


def moved(path, mapping):
    """Carries the nodes of a text file of format 2.2 through mapping(x, y, z)."""
    lines = path.read_text().splitlines()
    for i in range(lines.index("$Nodes") + 2, lines.index("$EndNodes")):
        tag, *point = lines[i].split()
        lines[i] = " ".join([tag, *(repr(float(x)) for x in mapping(*map(float, point)))])
    path.write_text("\n".join(lines) + "\n")
    return path
