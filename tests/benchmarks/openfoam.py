"""Writes, runs and reads an OpenFOAM case. It is made for Debian's package, version 1912."""

import os
import pathlib
import re
import shutil
import subprocess
import tempfile

import numpy as np

import measuring

ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}


def text(value):
    """Maps become dictionaries, and sequences lists."""
    if isinstance(value, dict):
        return "{\n" + entries(value) + "}"
    if isinstance(value, (list, tuple, np.ndarray)):
        return "(" + " ".join(map(text, value)) + ")"
    return str(value)


def entries(dictionary):
    return "".join(f"{key} {text(value)}{'' if isinstance(value, dict) else ';'}\n"
                   for key, value in dictionary.items())


class Case:
    """A case in a temporary folder, which lasts for a `with` block."""

    def __enter__(self):
        measuring.require("blockMesh", package="openfoam")
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="openfoam-"))
        return self

    def __exit__(self, *_):
        shutil.rmtree(self.folder)

    def write(self, name, kind="dictionary", /, **contents):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        header = {"version": 2.0, "format": "ascii", "class": kind, "object": path.name}
        path.write_text(entries({"FoamFile": header, **contents}))

    def write_control(self, end, step, interval, **more):
        self.write("system/controlDict", startFrom="startTime", startTime=0, stopAt="endTime",
                   endTime=end, deltaT=step, writeControl="runTime", writeInterval=interval,
                   writeFormat="binary", writePrecision=12, runTimeModifiable="no", **more)

    def write_field(self, name, dimensions, values, boundaries):
        """At time 0. `values` is an array with a row for each cell, or one number or tuple."""
        if isinstance(values, np.ndarray):
            kind = "vector" if values.ndim == 2 else "scalar"
            inner = f"nonuniform List<{kind}> {len(values)} {text(values.tolist())}"
        else:
            kind = "vector" if isinstance(values, tuple) else "scalar"
            inner = f"uniform {text(values)}"
        self.write(f"0/{name}", f"vol{kind.capitalize()}Field", dimensions=f"[{dimensions}]",
                   internalField=inner, boundaryField=boundaries)

    def array(self, name, width=1):
        """The first list of reals in a binary file, mapped so that changes go to the file."""
        path = self.folder / name
        with open(path, "rb") as file:
            opening = re.search(rb"\n(\d+)\n\(", file.read(4096))
        return np.memmap(path, float, "r+", opening.end(), (int(opening[1]), width))

    def run(self, *words):
        """Returns the core seconds."""
        log = self.folder / f"log.{words[0]}"
        with open(log, "w") as output, measuring.Clock() as clock:
            status = subprocess.call(words, cwd=self.folder, env=ENVIRONMENT, stdout=output,
                                     stderr=subprocess.STDOUT)
        if status != 0:
            raise RuntimeError(f"{words[0]} failed:\n{log.read_text()[-2000:]}")
        return clock.core_seconds
