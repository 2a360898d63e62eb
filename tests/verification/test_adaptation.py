"""Adaptation: what it keeps, what it finds, and what it writes."""

import unittest

import numpy as np
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline

import grids
import harness
import manufactured
import shocks
import small_flows
from adaptive_flows import VORTEX, boundary_layer, subdivisions_near, unknowns
from harness import changed

try:
    from vtkmodules.vtkIOIOSS import vtkIOSSReader
except ImportError:
    vtkIOSSReader = None

SCATTERED = "2^floor(0.999 + 0.998*sin(9871*x + 7919*y + 5003*z))"
FORCE = {"forces": [{"name": "floor", "sides": ["ymin"]}]}


class Transfer(small_flows.Case):
    """A restart with nothing left to do writes the state that it was given."""

    def resubdivide(self, deck, folder, subdivisions, ranks):
        run = self.solve(deck, f"discretization.subdivisions={subdivisions}", folder=folder,
                         restart=True, ranks=ranks)
        return run.fields

    def test_refining_and_coarsening_returns_the_state(self):
        for cells in [3, 2], [2, 1, 1]:
            with self.subTest(cells=cells):
                folder, flow = self.new_folder(), manufactured.wavy_flow(len(cells))
                deck = changed(
                    manufactured.prescribed_deck(flow, grids.write(folder, cells, curved=True),
                                                 subdivisions=SCATTERED, degree=2),
                    initial=flow.state(), time={"scheme": "dirk22", "end": 0.1, "step": 0.1})
                before = self.solve(deck, folder=folder).fields
                self.assertEqual(set(before.cell_values["subdivisions"][-1]), {1, 2})
                fine = self.resubdivide(deck, folder, 4, 2)
                self.assertGreater(len(fine.points), 2 * len(before.points))
                after = self.resubdivide(deck, folder, SCATTERED, 3)
                for name in "density", "velocity_x", "velocity_y", "pressure", "vorticity_z":
                    self.assert_close(after[name][-1], before[name][-1], 1e-9, name)

    def test_totals_are_kept_on_curved_and_periodic_faces(self):
        def wavy(points):
            return points + 0.03 * np.sin(2 * np.pi * np.roll(points, 1, axis=1))

        for cells in [4, 4], [2, 2, 2]:
            with self.subTest(cells=cells):
                axes = "xyz"[:len(cells)]
                run = self.solve({
                    "mesh": {"file": grids.write(self.new_folder(), cells, wavy, curved=True,
                                                 jitter=0)},
                    "periodic": [[axis + "min", axis + "max"] for axis in axes],
                    "discretization": {"subdivisions": SCATTERED, "degree": 1},
                    "gas": {"gas_constant": 1, "viscosity": 0.01},
                    "initial": {"density": "1 + exp(-30*((x - 0.4)^2 + (y - 0.5)^2))",
                                "velocity": [1, 0.3, 0][:len(cells)], "pressure": 1},
                    "time": {"scheme": "esdirk43", "end": 0.3, "step": 0.05},
                    "adaptation": {"every": 1, "max_subdivisions": 2}, "output": {"every": 1}},
                    ranks=2)
                self.assertGreater(len(run.series), 2)
                for name in "mass", "total_energy":
                    self.assert_close(run.history[name] / run.history[name][0], 1, 1e-12, name)


class Steady(harness.Case):
    def test_boundary_layer(self):
        deck = boundary_layer(10, output=FORCE)
        uniform = self.solve(deck, "discretization.subdivisions=4")
        for ranks in 2, 4:
            run = self.solve(deck, "adaptation={max_subdivisions: 4}", ranks=ranks)
            self.assertLessEqual(unknowns(run.summary), unknowns(uniform.summary) / 3)
            for name, error in manufactured.errors(run).items():
                self.assertLess(error, 1.5 * manufactured.errors(uniform)[name], name)
            self.assertLessEqual(run.summary["load_imbalance"], 1.1)

    def test_cycles_are_reported(self):
        run = self.solve(boundary_layer(6, output=FORCE, adaptation={"cycles": 2}))
        cycles, floor = run.summary["cycles"], run.summary["forces"]["floor"]
        self.assertEqual([cycle["cycle"] for cycle in cycles], [0, 1, 2])
        forces = np.array([cycle["forces"]["floor"]["force"] for cycle in cycles])
        self.assert_close(floor["force_change"], forces[2] - forces[1], 1e-14)
        exact = 1 + 0.1 * (1 - np.cos(2))  # the viscosity is the thickness
        errors, changes = abs(forces[1:, 0] - exact), abs(np.diff(forces[:, 0]))
        self.assert_close(np.log2(errors / changes), 0, 1, "each change estimates the error")
        for cycle, fields in zip(cycles, run.series, strict=True):
            self.assert_close(fields.times, cycle["steps"], 0)
            self.assert_close(fields.cell_values["error_indicator"].max(), cycle["error_indicator"],
                              1e-14)

    def test_indicator_falls_at_the_order_of_the_error(self):
        found = []
        for refinement in 2, 4:
            mesh = grids.write(self.new_folder(), [3, 3], refinement=refinement)
            deck = manufactured.prescribed_deck(manufactured.wavy_flow(2), mesh, degree=2)
            cycle, = self.solve(deck, "adaptation.cycles=0").summary["cycles"]
            found.append(cycle["error_indicator"])
        self.assert_close(np.log2(found[0] / found[1]), 3, 0.3)

    def test_limits_hold(self):
        deck = boundary_layer(6, adaptation={"max_subdivisions": 4})
        free = self.solve(deck).summary
        first = unknowns(free["cycles"][0])
        limit = (first + unknowns(free)) // 2
        held = self.solve(deck, f"adaptation.max_unknowns={limit}").summary
        self.assertTrue(first < unknowns(held) <= limit)
        self.assertEqual(unknowns(self.solve(deck, "adaptation.memory=1e6").summary), first)

    def test_uniform_flow_stays_and_coarsens(self):
        stream = {"density": 1, "velocity": [0.3, 0.1, 0.2], "pressure": 1}
        run = self.solve({
            "mesh": {"file": grids.write(self.new_folder(), [2, 1, 1], curved=True)},
            "discretization": {"subdivisions": SCATTERED, "degree": 2}, "adaptation": {},
            "gas": {"gas_constant": 1, "viscosity": 0.1}, "initial": stream, "exact": stream,
            "boundaries": [{"sides": ["rest"], "type": "farfield", **stream}]})
        self.assertEqual(set(run.series[-1].cell_values["subdivisions"][-1]), {1})
        self.assertLess(max(run.summary["errors"].values()), 1e-12)

    def test_restart_adds_cycles(self):
        deck, folder = boundary_layer(4, adaptation={"cycles": 2}), self.new_folder()
        whole = self.solve(deck)
        self.solve(deck, "adaptation.cycles=1", folder=folder)
        parts = self.solve(deck, folder=folder, restart=True, ranks=2)
        for found, wanted in zip(parts.series, whole.series, strict=True):
            self.assert_close(found["velocity_x"], wanted["velocity_x"], 1e-6)


class Unsteady(harness.Case):
    def test_vortex_is_followed(self):
        run = self.solve(VORTEX, "time.end=8", "time.step=0.5", "adaptation.every=2",
                         "output.every=2")
        self.assert_close(run.history["mass"] / run.history["mass"][0], 1, 1e-12)
        self.assert_close(np.hstack([fields.times for fields in run.series]), range(9), 1e-12)
        for fields in run.series:
            time = fields.times[-1]
            here, behind = ([(time - lag + 8) % 16 - 8, 0] for lag in (0, 8))
            self.assertEqual(set(subdivisions_near(fields, here, 1)), {4}, time)
            self.assertEqual(set(subdivisions_near(fields, behind, 1)), {1}, time)

    def test_restart_gives_the_same_series(self):
        deck = changed(small_flows.WAVES, mesh={"box": {"cells": [6, 2], "upper": [6, 2]}},
                       initial={"density": "1 + exp(-4*(x - 2)^2)", "velocity": [1, 0],
                                "pressure": 1},
                       time={"end": 2, "step": 0.25}, solver=small_flows.TIGHT,
                       adaptation={"every": 2}, output={"every": 2, "average_from": 0})
        whole, folder = self.solve(deck), self.new_folder()
        self.assertGreater(len(whole.series), 2)
        self.solve(deck, "time.end=1", folder=folder, ranks=2)
        parts = self.solve(deck, folder=folder, restart=True, ranks=3)
        for found, wanted in zip(parts.series, whole.series, strict=True):
            self.assert_close(found.times, wanted.times, 1e-12)
            for name in "density", "mean_density":
                self.assert_close(found[name], wanted[name], 1e-7, name)

    @unittest.skipUnless(vtkIOSSReader, "this VTK has no IOSS reader")
    def test_series_is_one_animation(self):
        run = self.solve(VORTEX, "discretization.degree=1", "time.end=1", "adaptation.every=1",
                         "output.every=1")
        reader = vtkIOSSReader()
        reader.SetFileName(str(run.directory / "solution.exo"))
        reader.UpdateInformation()
        times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
        self.assert_close(times, run.history["time"], 0)
        self.assertGreater(len(run.series), 2)
        for fields in run.series:
            reader.UpdateTimeStep(fields.times[-1])
            self.assertEqual(reader.GetOutputDataObject(0).GetNumberOfPoints(), len(fields.points))

    def test_shock_is_followed(self):
        run = self.solve(harness.EXAMPLES / "shock_tube.yaml", "adaptation={every: 2}",
                         "mesh.box={cells: [20, 1], upper: [1, 0.05]}")
        error, overshoot = shocks.SOD.errors(run.series[-1])
        self.assertLess(error, 0.015)
        self.assertLess(overshoot, 0.03)
        shock = [0.5 + 0.2 * shocks.SOD.shock_speed, 0.025]
        self.assertEqual(set(subdivisions_near(run.series[-1], shock, 0.015)), {4})
        self.assertEqual(set(subdivisions_near(run.series[-1], [0.025, 0.025], 0.02)), {1})


if __name__ == "__main__":
    unittest.main()
