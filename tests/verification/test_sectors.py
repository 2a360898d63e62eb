"""Sectors, whose two sides are periodic by a rotation."""

import math
import unittest

import numpy as np

import grids
import harness

ANGLE, VISCOSITY = math.pi / 6, 0.05
TORQUE = 4 * math.pi * VISCOSITY * 4 / 3 * ANGLE / (2 * math.pi)


def taylor_couette(mesh, velocity, **sections):
    """A cylinder of radius 1 turns at speed 1 in one of radius 2."""
    return {"mesh": {"file": mesh, "curve": True}, "periodic": [["xmin", "xmax"]],
            "gas": {"gas_constant": 4, "viscosity": VISCOSITY},
            "initial": {"density": 1, "velocity": [0] * len(velocity), "temperature": 1},
            "boundaries": [{"sides": "ymin", "type": "wall", "velocity": velocity},
                           {"sides": "ymax", "type": "wall", "temperature": 1}],
            "output": {"forces": [{"sides": "ymin"}, {"sides": "ymax"}]}, **sections}


def torques(run, axis=2):
    return [sign * run.summary["forces"][side]["moment"][axis]
            for side, sign in (("ymin", -1), ("ymax", 1))]


class Sectors(harness.Case):
    def plane(self, cells=(3, 4), angle=ANGLE, outer=2, **sections):
        mesh = grids.write(self.new_folder(), list(cells), grids.ring(1, outer, angle), jitter=0)
        return taylor_couette(mesh, ["-y", "x"], **sections)

    def test_taylor_couette_flow_has_its_torque(self):
        run = self.solve(self.plane(), ranks=2)
        self.assertIn("rotation by 30 degrees about (0, 0, -1) through (0, 0, 0)", run.stdout)
        self.assert_close(np.divide(torques(run), TORQUE), 1, 1e-4)

    def test_about_the_x_axis_with_a_translation_along_it(self):
        ring = grids.ring(1, 2, ANGLE)
        mesh = grids.write(self.new_folder(), [3, 3, 1],
                           lambda points: np.roll(ring(points), 1, axis=1), jitter=0)
        run = self.solve(taylor_couette(mesh, [0, "-z", "y"],
                                        periodic=[["xmin", "xmax"], ["zmin", "zmax"]]),
                         "discretization.subdivisions=1")
        self.assert_close(np.divide(torques(run, 0), TORQUE), 1, 1e-4)

    def test_every_solver_turns_its_matrices(self):
        """With a matrix that is wrong, the direct solve would cost Newton's method its speed."""
        deck = self.plane((6, 2), math.pi / 2, discretization={"subdivisions": 1, "degree": 2})
        runs = [self.solve(deck, f"solver={options}") for options in (
            "{preconditioner: face}", "{krylov: direct}", "{preconditioner: ilu}",
            "{condensation: one-layer}")]
        for run in runs[1:]:
            self.assert_close(torques(run), torques(runs[0]), 1e-6)
            self.assertLessEqual(run.summary["nonlinear_iterations"],
                                 runs[0].summary["nonlinear_iterations"] + 2)

    def test_a_quarter_moves_as_the_whole_ring_does(self):
        """A wave is carried through the seam, and the run is restarted on the way. The gap is
        narrow, so that it and not the area is the size by which both are stabilized."""
        start = {"density": "1 + 0.2*sin(4*atan2(y, x))", "velocity": ["-y/2", "x/2"],
                 "temperature": 1}
        sections = {"initial": start, "discretization": {"subdivisions": 1, "degree": 3},
                    "time": {"scheme": "dirk22", "end": 1, "step": 0.1},
                    "solver": {"tolerance": 1e-9}}
        whole = self.solve(self.plane((24, 2), 2 * math.pi, 1.3, periodic=[], **sections))
        quarter, folder = self.plane((6, 2), math.pi / 2, 1.3, **sections), self.new_folder()
        self.solve(quarter, "time.end=0.5", folder=folder)
        resumed = self.solve(quarter, folder=folder, restart=True, ranks=2)
        self.assert_close(4 * np.array(torques(resumed)), torques(whole), 1e-6)


if __name__ == "__main__":
    unittest.main()
