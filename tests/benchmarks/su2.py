"""Runs SU2 on one core, and finds the time in which its drag settles. It is made for version 8.

SU2_CFD must be on the PATH. conda-forge has it in the package su2.
"""

import csv
import os
import pathlib
import shutil
import subprocess
import tempfile
import zlib

import numpy as np

import measuring

# It goes on until the drag has stood still for a while, well beyond the 0.1% that is timed.
COMMON = dict(
    TIME_DISCRE_FLOW="EULER_IMPLICIT", NUM_METHOD_GRAD="WEIGHTED_LEAST_SQUARES",
    LINEAR_SOLVER="FGMRES", LINEAR_SOLVER_PREC="ILU", LINEAR_SOLVER_ERROR=0.01,
    LINEAR_SOLVER_ITER=15, ITER=1000, CONV_FIELD="DRAG", CONV_CAUCHY_ELEMS=15, CONV_CAUCHY_EPS=5e-6,
    HISTORY_OUTPUT="ITER, AERO_COEFF", OUTPUT_FILES="NONE", SCREEN_WRT_FREQ_INNER=1000)
ROE = dict(CONV_NUM_METHOD_FLOW="ROE", MUSCL_FLOW="YES", SLOPE_LIMITER_FLOW="NONE")
LAMINAR = dict(ROE, SOLVER="NAVIER_STOKES", CFL_NUMBER=100, CFL_ADAPT="YES",
               CFL_ADAPT_PARAM="0.1, 2, 100, 1e10")
MULTIGRID = dict(SOLVER="EULER", MGLEVEL=3, MGCYCLE="W_CYCLE", MG_PRE_SMOOTH="1, 2, 3, 3",
                 MG_POST_SMOOTH="0, 0, 0, 0", MG_CORRECTION_SMOOTH="0, 0, 0, 0",
                 MG_DAMP_RESTRICTION=1, MG_DAMP_PROLONGATION=1)


def body(wall):
    """The markers of a body without slip in a free stream."""
    return dict(MARKER_HEATFLUX=f"{wall}, 0", MARKER_MONITORING=wall, MARKER_FAR="farfield")


def write_ring(path, points):
    """Quadrilaterals around a body. `points` are complex: [layer][place, anticlockwise]."""
    layers, around = points.shape
    lines = ["NDIME= 2", f"NELEM= {(layers - 1) * around}"]
    steps = [(i, (i + 1) % around) for i in range(around)]
    lines += [f"9 {first + a} {first + around + a} {first + around + b} {first + b}"
              for first in range(0, (layers - 1) * around, around) for a, b in steps]
    lines += [f"NPOIN= {points.size}", *(f"{z.real:.15g} {z.imag:.15g}" for z in points.flat),
              "NMARK= 2"]
    for name, first in ("wall", 0), ("farfield", (layers - 1) * around):
        lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {around}",
                  *(f"3 {first + a} {first + b}" for a, b in steps)]
    path.write_text("\n".join(lines) + "\n")


def solve(settings):
    """Returns the core seconds, and the drag coefficient at each iteration."""
    if not shutil.which("SU2_CFD"):
        raise measuring.Missing("SU2_CFD is not on the PATH; conda-forge has it in the package su2")
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "case.cfg").write_text("".join(f"{k}= {v}\n" for k, v in settings.items()))
        with measuring.Clock() as clock:
            done = subprocess.run(["SU2_CFD", "case.cfg"], cwd=folder, capture_output=True,
                                  text=True, env={**os.environ, "OMP_NUM_THREADS": "1"})
        if done.returncode != 0:
            raise RuntimeError(f"SU2_CFD failed:\n{done.stdout[-1000:]}{done.stderr[-1000:]}")
        with open(folder / "history.csv", newline="") as file:
            names, *rows = csv.reader(file)
    column = [name.strip(' "') for name in names].index("CD")
    return clock.core_seconds, np.array([float(row[column]) for row in rows])


def job(mesh, settings):
    """Only the share of the time counts up to the iteration from which the drag stays within 0.1%
    of its last value. A user could not know when that is."""
    def take():
        seconds, drags = solve({**COMMON, **settings, "MESH_FILENAME": mesh})
        needed = int(np.flatnonzero(~(abs(drags / drags[-1] - 1) < 1e-3)).max(initial=-1)) + 2
        return {"core_seconds": seconds * min(needed / len(drags), 1), "drag": drags[-1],
                "iterations": needed}
    return measuring.Job(f"SU2 on {mesh.name}, settings {zlib.crc32(repr(settings).encode()):x}",
                         [__file__, mesh], take)
