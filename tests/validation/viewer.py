"""ParaView itself opens each kind of result, and finds what netCDF does.

Run it with pvpython, from Debian's python3-paraview. CTest has VTK's readers in its place, because
the two packages exclude each other.
"""

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import figures
from figures import harness

COARSE = "discretization={subdivisions: 1, degree: 2}"


def check(report, example, *settings):
    run = report.solve(harness.EXAMPLES / f"{example}.yaml", *settings)
    reader = simple.OpenDataFile(str(run.directory / "solution.exo"))
    steps = [(time, fields["velocity_x"][k]) for fields in run.series
             for k, time in enumerate(fields.times)]
    times = np.atleast_1d(reader.TimestepValues)
    report.between(f"time steps in {len(run.series)} files", len(times), len(steps), len(steps))
    worst = 0
    for shown, (time, written) in zip(times, steps):
        reader.UpdatePipeline(shown)
        grid = servermanager.Fetch(simple.MergeBlocks(reader, MergePoints=0))
        found = vtk_to_numpy(grid.GetPointData().GetArray("velocity"))[:, 0]
        worst = np.max([worst, abs(shown - time), abs(np.sort(found) - np.sort(written)).max()])
    report.between("largest difference of a time or a velocity", worst, 0, 0)


def steady_curved(report):
    check(report, "pipe", COARSE)


def unsteady(report):
    check(report, "taylor_green_re100", COARSE, "time.end=1", "output.every=1")


def plane(report):
    check(report, "cavity", COARSE)


def adapted_steady(report):
    check(report, "sphere_adaptive", "discretization.degree=1", "adaptation.max_subdivisions=2")


def adapted_unsteady(report):
    check(report, "vortex", "discretization.degree=1", "time.end=3", "output.every=2")


if __name__ == "__main__":
    figures.main(steady_curved, unsteady, plane, adapted_steady, adapted_unsteady)
