"""Tables of surfaces, and the flows through sides."""

import unittest

import numpy as np

import grids
import harness
from harness import changed

GAS = {"gas_constant": 1, "viscosity": 0.05}
SPECIFIC_HEAT = 3.5
COUETTE = {
    "discretization": {"subdivisions": 2, "degree": 3},
    "gas": GAS,
    "initial": {"velocity": [0, 0], "density": 1, "temperature": 1},
    "mesh": {"box": {"cells": [2, 2]}},
    "periodic": [["xmin", "xmax"]],
    "boundaries": [{"sides": ["ymin"], "type": "wall"},
                   {"sides": ["ymax"], "type": "wall", "temperature": 1, "velocity": [0.2, 0]}],
}


def vector(table, name):
    return np.column_stack([table[name + axis] for axis in "xyz"])


def force_of(table, pressure):
    load = (table["pressure"] - pressure)[:, None] * vector(table, "normal_")
    return table["area"] @ (load + vector(table, "shear_"))


def named(*sides):
    return [{"sides": [side]} for side in sides]


def at(axis, position):
    return lambda point: np.isclose(point[axis], position)


class Tables(harness.Case):
    def test_couette_flow(self):
        """All that friction dissipates leaves by the wall that moves."""
        run = self.solve(changed(COUETTE, output={"surfaces": named("ymin", "ymax"),
                                                  "flows": named("ymax", "xmin", "xmax")}))
        shear, power = 0.05 * 0.2, 0.05 * 0.2 ** 2
        for name, sign, heat in ("ymin", 1, 0), ("ymax", -1, -power):
            table = run.surface(name)
            self.assert_close(table["x"], np.linspace(0, 1, 49), 1e-12)
            self.assert_close(vector(table, "shear_") - [sign * shear, 0, 0], 0, 1e-6 * shear)
            self.assert_close(table["heat_flux"], heat, 1e-5 * power)
            self.assert_close(table["normal_y"], -sign, 1e-12)
            density = table["pressure"] / table["temperature"]
            self.assert_close(table["y_plus"], np.sqrt(density * shear) / 0.05 / 12, 1e-6)
            self.assertNotIn("pressure_coefficient", table)
        flows = run.summary["flows"]
        self.assert_close([flows["ymax"][key] for key in ("heat_flow", "friction_power")],
                          [-power, power], 1e-6 * power)
        self.assert_close([flows[side]["mass_flow"] for side in ("xmin", "xmax")], [-0.1, 0.1],
                          1e-4)

    def test_rows_run_round_a_body_and_sum_to_its_force(self):
        mesh = grids.write(self.new_folder(), [10, 3], grids.ring(1, 4, 2 * np.pi), curved=True,
                           jitter=0)
        deck = {"mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": 3},
                "freestream": {"mach": 0.2, "reynolds": 5, "angle_of_attack": 20},
                "boundaries": [{"sides": ["ymin"], "type": "wall"},
                               {"sides": ["ymax"], "type": "farfield"}],
                "output": {"forces": named("ymin"),
                           "surfaces": [*named("ymin"),
                                        {"name": "all", "sides": ["ymin", "ymax"]}]}}
        run, parallel = self.solve(deck), self.solve(deck, ranks=2)
        table, force = run.surface("ymin"), run.summary["forces"]["ymin"]
        clockwise = -np.unwrap(np.arctan2(table["y"], table["x"]))
        self.assertTrue(np.all(np.diff(clockwise) > 0))
        self.assert_close(clockwise[[0, -1]], [0, 2 * np.pi], 1e-9)
        self.assert_close(force_of(table, 101325), force["force"], 1e-3 * force["force"][0])
        load = (table["pressure_coefficient"][:, None] * vector(table, "normal_")
                + vector(table, "friction_coefficient_"))
        self.assert_close(table["area"] @ load, force["coefficient"],
                          1e-3 * force["coefficient"][0])
        both = parallel.surface("all")
        for name, column in table.items():
            if name != "piece":
                self.assert_close(both[name][np.hypot(both["x"], both["y"]) < 2], column,
                                  1e-5 * (1 + abs(column).max()), name)
        self.assertEqual(set(both["piece"]), {1, 2})

    def test_trapezoidal_rule_holds_at_a_leading_edge(self):
        for degree in 1, 3:
            run = self.solve({
                "mesh": {"box": {"cells": [4, 3]}},
                "discretization": {"subdivisions": 1, "degree": degree},
                "freestream": {"mach": 0.3, "reynolds": 100},
                "boundaries": [{"name": "plate", "sides": ["ymin"], "where": "x > 0.25",
                                "type": "wall", "temperature": 350},
                               {"sides": ["ymin"], "where": "x < 0.25", "type": "symmetry"},
                               {"sides": ["rest"], "type": "farfield"}],
                "output": {key: named("plate") for key in ("forces", "flows", "surfaces")}})
            table = run.surface("plate")
            for column, total in (("shear_x", run.summary["forces"]["plate"]["force"][0]),
                                  ("heat_flux", run.summary["flows"]["plate"]["heat_flow"])):
                self.assert_close(np.trapz(table[column], table["x"]) / total, 1, 1e-10, column)

    def test_a_curved_wall_in_space_with_mixed_subdivisions(self):
        run = self.solve({
            "mesh": {"file": grids.write(self.new_folder(), [2, 1, 1], curved=True)},
            "discretization": {"subdivisions": "1 + (x > 0.5)", "degree": 2},
            "freestream": {"mach": 0.3, "reynolds": 10},
            "boundaries": [{"sides": ["ymin"], "type": "wall", "heat_flux": 1e5},
                           {"sides": ["rest"], "type": "farfield"}],
            "output": {"forces": named("ymin"), "surfaces": named("ymin"),
                       "flows": named("ymin")}}, ranks=2)
        table, force = run.surface("ymin"), run.summary["forces"]["ymin"]["force"]
        self.assert_close(force_of(table, 101325), force, 1e-3 * np.linalg.norm(force))
        self.assert_close(table["heat_flux"], 1e5, 10)
        self.assert_close(run.summary["flows"]["ymin"]["heat_flow"] / table["area"].sum(), 1e5, 10)
        shown = run.fields["wall_heat_flux"][-1]
        self.assert_close(shown[shown != 0], 1e5, 10)

    def test_names_stay_in_the_directory(self):
        folder = self.new_folder()
        deck = changed(COUETTE, discretization={"degree": 1},
                       output={"surfaces": [{"name": "/../../a%", "sides": ["ymin"]}]})
        for _ in range(2):
            run = self.solve(deck, folder=folder)
        name = "surface-%2F..%2F..%2Fa%25.csv"
        self.assertEqual(run.summary["surfaces"], {"/../../a%": name})
        self.assertEqual(set(folder.rglob("*a%*")),
                         {run.directory / name, run.directory / "previous-1" / name})

    def test_a_restart_adds_a_table(self):
        first = self.solve(COUETTE, "discretization.degree=1")
        again = self.solve(COUETTE, "discretization.degree=1", "output.surfaces=[{sides: ymin}]",
                           folder=first.folder, restart=True)
        self.assert_close(again.surface("ymin")["shear_x"], 0.01, 1e-3)

    def test_refusals(self):
        for output, pattern in (
                ({"surfaces": named("ymin", "ymin")}, "'ymin' is taken"),
                ({"flows": named("ymim")}, "ymim.*ymin"),
                ({"surfaces": [{"name": "n" * 73, "sides": ["ymin"]}]}, "at most 72 bytes"),
                ({"flows": named("ymin"), "probes": [{"name": "ymin", "at": [0, 0]}]}, "is taken")):
            run = harness.Run(changed(COUETTE, output=output))
            self.assertEqual(run.status, 2, run.stderr)
            self.assertRegex(run.stderr, pattern)


class Flows(harness.Case):
    def test_mass_and_energy_balance_in_a_heated_duct(self):
        """The sections are bent, and the mesh lists their faces from either side."""
        for cells in [4, 2], [2, 1, 1]:
            inner = {"section": at(0, 0.5)}
            mesh = grids.write(self.new_folder(), cells, curved=True, jitter=0, inner=inner)
            stream = [0.2, 0, 0][:len(cells)]
            run = self.solve({
                "mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": 2},
                "gas": GAS, "initial": {"velocity": stream, "density": 1, "temperature": 1},
                "boundaries": [
                    {"sides": ["xmin"], "type": "inlet", "velocity": stream, "temperature": 1},
                    {"sides": ["xmax"], "type": "outlet", "pressure": 1},
                    {"sides": ["rest"], "type": "wall", "temperature": 1.2}],
                "output": {"flows": named("xmin", "xmax", "rest", "section")}}, ranks=2)
            flows = run.summary["flows"]
            mass = flows["xmax"]["mass_flow"]
            self.assert_close([flow["mass_flow"] / mass for flow in flows.values()], [-1, 1, 0, 1],
                              1e-7)
            gains = [flow["heat_flow"] + flow["friction_power"]
                     - flow["mass_flow"] * SPECIFIC_HEAT * flow["total_temperature"]
                     for flow in flows.values()]
            self.assertGreater(flows["rest"]["heat_flow"], 0.05 * mass * SPECIFIC_HEAT)
            self.assert_close(sum(gains[:3]) / flows["rest"]["heat_flow"], 0, 1e-7)
            for key, value in flows["section"].items():
                self.assertEqual(run.history["section_" + key][-1], value)

    def test_heat_crosses_a_closed_section_outward(self):
        """The hot inner cylinder is inside the section, so heat leaves the fluid that it holds."""
        mesh = grids.write(self.new_folder(), [8, 2], grids.ring(1, 2, 2 * np.pi), curved=True,
                           jitter=0, inner={"round": at(1, 0.5)})
        flows = self.solve(changed(
            {**COUETTE, "mesh": {"file": mesh}}, periodic=None, discretization={"subdivisions": 1},
            boundaries=[{"sides": ["ymin"], "type": "wall", "temperature": 1.1},
                        {"sides": ["ymax"], "type": "wall", "temperature": 1}],
            output={"flows": named("ymin", "round", "ymax")})).summary["flows"]
        heat = np.array([flow["heat_flow"] for flow in flows.values()])
        self.assert_close(heat[0] / (2 * np.pi * 0.05 * 3.5 / 0.71 * 0.1 / np.log(2)), 1, 2e-3)
        self.assert_close(heat[2] / heat[0], -1, 1e-6)
        self.assert_close(heat[1] / heat[0], -1, 1e-4)
        self.assert_close(flows["ymin"]["total_temperature"], 1.1, 1e-6)

    def test_a_closed_section_in_space_faces_outward(self):
        """The section is a cube in the middle of a flow that spreads."""
        cube = {f"{axis}{end}": lambda x, axis=axis, end=end: (
            np.isclose(x[axis], end / 3) and abs(x - 0.5).max() < 0.2)
            for axis in range(3) for end in (1, 2)}
        mesh = grids.write(self.new_folder(), [3, 3, 3], lambda x: 3 * x, jitter=0,
                           inner={"face" + name: holds for name, holds in cube.items()})
        state = {"density": 1, "velocity": ["0.01*x", "0.02*y", "0.04*z"], "pressure": 1}
        run = self.solve({
            "mesh": {"file": mesh}, "discretization": {"subdivisions": 1, "degree": 2},
            "gas": GAS, "initial": state, "time": {"scheme": "dirk22", "end": 1e-6, "step": 1e-6},
            "boundaries": [{"sides": ["rest"], "type": "prescribed", **state}],
            "output": {"flows": [{"name": "cube", "sides": ["face" + name for name in cube]},
                                 *named("face21")]}})
        self.assert_close([run.history[name + "_mass_flow"][0] for name in ("cube", "face21")],
                          [0.07, 0.04], 1e-9)

    def test_totals_of_a_uniform_stream(self):
        flow = self.solve({
            "mesh": {"box": {"cells": [1, 1], "upper": [1, 2]}},
            "discretization": {"subdivisions": 1, "degree": 1}, "gas": {"viscosity": 0},
            "freestream": {"mach": 0.8, "angle_of_attack": 60},
            "boundaries": [{"sides": ["rest"], "type": "farfield"}],
            "output": {"flows": named("xmax")}}).summary["flows"]["xmax"]
        heating = 1 + 0.2 * 0.8 ** 2
        for key, value in {"mass_flow": 101325 * 0.8 * np.sqrt(1.4 / (287.05 * 288.15)),
                           "pressure": 101325, "total_pressure": 101325 * heating ** 3.5,
                           "total_temperature": 288.15 * heating}.items():
            self.assert_close(flow[key] / value, 1, 1e-12, key)
        self.assertEqual(flow["heat_flow"], 0)


class MassFlowInlet(harness.Case):
    def duct(self, mesh, **inlet):
        return {"mesh": mesh, "discretization": {"subdivisions": 1, "degree": 2},
                "gas": {"viscosity": 0},
                "initial": {"velocity": [50, 0, 0], "pressure": 1e5, "temperature": 290},
                "boundaries": [
                    {"sides": ["xmin"], "type": "inlet", "total_temperature": 300, **inlet},
                    {"sides": ["xmax"], "type": "outlet", "pressure": 1e5},
                    {"sides": ["rest"], "type": "wall"}],
                "output": {"flows": named("xmin", "xmax")}}

    def test_an_oblique_stream(self):
        speed, specific_heat = 150, 3.5 * 287.05
        temperature = 300 - speed ** 2 / (2 * specific_heat)
        mass_flow = 1e5 / (287.05 * temperature) * 0.8 * speed * 2
        deck = self.duct({"box": {"cells": [2, 2], "upper": [1, 2]}}, mass_flow=mass_flow,
                         direction=[4, 3])
        fields = self.solve(changed(deck, boundaries=deck["boundaries"][:2],
                                    periodic=[["ymin", "ymax"]])).fields
        for name, value in ("velocity_x", 120), ("velocity_y", 90), ("temperature", temperature):
            self.assert_close(fields[name][-1], value, 1e-4, name)

    def test_a_curved_inlet_between_walls_passes_it_exactly(self):
        for cells in [3, 2], [2, 1, 1]:
            deck = self.duct({"file": grids.write(self.new_folder(), cells, curved=True)},
                             mass_flow=60)
            flows = self.solve(deck, "gas.viscosity=1").summary["flows"]
            self.assert_close([flow["mass_flow"] / 60 for flow in flows.values()], [-1, 1], 1e-5)

    def test_it_follows_time(self):
        history = self.solve(changed(
            self.duct({"box": {"cells": [2, 1]}}, mass_flow="1e4*t"), initial={"velocity": [0, 0]},
            time={"scheme": "dirk33", "end": 2e-3, "step": 5e-4},
            solver={"tolerance": 1e-8})).history
        self.assert_close(history["xmin_mass_flow"], -1e4 * history["time"], 1e-5)

    def test_refusals(self):
        for inlet, pattern in (({"mass_flow": -1}, "at least 0"), ({"mass_flow": "1 + y"}, "whole"),
                               ({"mass_flow": 1, "total_pressure": 1e5}, "follow from the flow"),
                               ({"mass_flow": 1, "direction": [-1, 1]}, "into the domain")):
            run = harness.Run(self.duct({"box": {"cells": [1, 1]}}, **inlet))
            self.assertEqual(run.status, 2, run.stderr)
            self.assertRegex(run.stderr, pattern)


if __name__ == "__main__":
    unittest.main()
