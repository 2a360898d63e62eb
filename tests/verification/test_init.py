"""The deck from macroflow init runs as it stands, whatever the mesh's axes and units."""

import unittest

import netCDF4
import numpy as np
import yaml

import grids
import harness


class Init(harness.Case):
    def draft(self, cells, mapping, **names):
        """The sides xmin to zmax get other names."""
        mesh = grids.write(self.new_folder(), cells, mapping, jitter=0, curved=True)
        with netCDF4.Dataset(mesh, "a") as file:
            old = netCDF4.chartostring(file["ss_names"][:])
            new = np.array([names.get(name, name) for name in old], "S33")
            file["ss_names"][:] = new.view("S1").reshape(-1, 33)
        process = harness.macroflow("init", mesh, check=True)
        return process.stdout, process.stderr

    def solve_coarsely(self, deck, *settings):
        return self.solve(deck, "discretization={subdivisions: 1, degree: 2}", *settings)

    def test_a_body_in_any_unit_of_length(self):
        drags = []
        for unit in 1, 1e3:
            deck, notes = self.draft([8, 4], grids.ring(unit, 4 * unit, 2 * np.pi),
                                     ymin="Cylinder", ymax="FAR")
            self.assertNotIn("guessed", notes)
            run = self.solve_coarsely(deck)
            drags.append(run.summary["forces"]["body"]["drag_coefficient"] / unit)
            self.assertGreater(run.surface("body")["pressure_coefficient"].max(), 1)
        self.assert_close(drags[1] / drags[0], 1, 1e-5)

    def test_a_duct_along_any_axis_has_the_flow_of_its_freestream(self):
        deck, _ = self.draft([1, 1, 2], lambda points: points, zmax="inlet", zmin="outlet",
                             xmin="wall", xmax="symmetry", ymin="periodic1", ymax="periodic2")
        self.assertEqual(yaml.safe_load(deck)["periodic"], [["periodic2", "periodic1"]])
        self.assertEqual(self.solve_coarsely(deck).summary["status"], "converged")
        inviscid = self.solve_coarsely(deck, "freestream.reynolds=null", "gas.viscosity=0")
        flow = inviscid.summary["flows"]["outlet"]["mass_flow"]
        self.assert_close(flow / (0.2 * 101325 * np.sqrt(1.4 / (287.05 * 288.15))), 1, 1e-8)

    def test_an_inlet_all_round(self):
        deck, _ = self.draft([8, 2], grids.ring(1, 2, 2 * np.pi), ymin="in", ymax="out")
        flow = self.solve_coarsely(deck).summary["flows"]["out"]["mass_flow"]
        self.assert_close(flow / (0.4 * np.pi * 101325 * np.sqrt(1.4 / (287.05 * 288.15))), 1, 2e-3)

    def test_a_closed_domain_is_at_rest(self):
        deck, _ = self.draft([2, 2], grids.warped, xmin="wall1", xmax="wall2", ymin="floor",
                             ymax="lid")
        self.assert_close(self.solve_coarsely(deck).fields["mach"], 0, 1e-8)

    def test_it_says_what_it_could_not_guess(self):
        deck, notes = self.draft([2, 2], grids.warped, ymin="plate", xmin="periodic")
        self.assertIn("guessed for xmax, periodic, ymax:", notes)
        self.assertEqual((deck.count("NOT GUESSED"), deck.count("guessed from its name")), (3, 1))
        self.assertEqual(self.solve_coarsely(deck).summary["status"], "converged")

    def test_names_that_tell_nothing_give_a_flow_in_units_of_itself(self):
        deck, _ = self.draft([2, 2], grids.warped)
        fields = self.solve_coarsely(deck, "constants.mach=0.3", "constants.reynolds=7").fields
        for name, value in {"mach": 0.3, "velocity_x": 1, "density": 1, "temperature": 1}.items():
            self.assert_close(fields[name], value, 1e-10, name)

    def test_a_finer_mesh_gets_a_lower_order(self):
        orders = [np.prod(list(yaml.safe_load(self.draft(cells, grids.warped)[0])
                               ["discretization"].values())) for cells in ([4, 4], [60, 60])]
        self.assertEqual(orders, [6, 1])


if __name__ == "__main__":
    unittest.main()
