"""macroflow report, read back with Python's HTML parser and VTK's PNG reader."""

import base64
import html.parser
import re
import unittest

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

import grids
import harness
from adaptive_flows import boundary_layer
from harness import changed
from live_run import ENDLESS, LiveRun
from small_flows import CHANNEL, WAVES
from sweeps import ANGLE, PLATE, Sweep


class Page(html.parser.HTMLParser):
    """`tags` are (name, attributes). `figures` maps a caption or a picture's name to its parts."""

    def __init__(self, directory):
        super().__init__()
        made = harness.macroflow("report", directory)
        if made.returncode != 0:
            raise AssertionError(made.stderr)
        self.directory, self.tags, self.text = directory, [], ""
        self._figures, self._inside = [], False
        self.feed((directory / "report.html").read_text(encoding="utf-8"))
        self.figures = {figure.get("alt") or figure["texts"][0]: figure for figure in self._figures}

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "figure":
            self._figures.append({"texts": []})
            self._inside = True
        if tag in ("img", "polyline"):
            self._figures[-1].update(attributes)
        if tag == "polyline":
            self._figures[-1].setdefault("lines", []).append(dict(attributes))

    def handle_endtag(self, tag):
        self._inside &= tag != "figure"

    def handle_data(self, data):
        self.text += data
        if self._inside:
            self._figures[-1]["texts"].append(data)

    def line(self, caption):
        pairs = self.figures[caption]["points"].split()
        return np.array([pair.split(",") for pair in pairs], float)

    def picture(self, name):
        """(rows from the bottom, columns, RGBA), and the ends of its scale."""
        path = self.directory / "picture.png"
        path.write_bytes(base64.b64decode(self.figures[name]["src"].split(",")[1], validate=True))
        reader = vtkPNGReader()
        reader.SetFileName(str(path))
        reader.Update()
        width, height, _ = reader.GetOutput().GetDimensions()
        pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())
        return pixels.reshape(height, width, 4), [float(end) for end in self.figures[name]["texts"]]


class Report(harness.Case):
    def test_lines_follow_the_history(self):
        run = self.solve(WAVES, "output.probes=[{name: here, at: [1, 2]}]")
        page = Page(run.directory)
        for caption, column in [("Kinetic energy", "kinetic_energy"),
                                ("here: pressure", "here_pressure")]:
            x, y = page.line(caption).T
            self.assert_close(np.corrcoef(x, run.history["time"])[0, 1], 1, 1e-5, caption)
            self.assert_close(np.corrcoef(y, run.history[column])[0, 1], -1, 1e-5, caption)
        self.assertIn(f"Where the time went: {run.summary['seconds']['total']:.2f} s", page.text)

    def assert_follows(self, line, x, y, upwards=1):
        self.assert_close(np.corrcoef(line[:, 0], x)[0, 1], 1, 1e-5)
        self.assert_close(np.corrcoef(line[:, 1], y)[0, 1], -upwards, 1e-5)

    def test_a_steady_run_shows_its_surfaces_and_no_energies(self):
        run = self.solve(PLATE, "output.surfaces=[{name: <b>, sides: ymin}]")
        page, table = Page(run.directory), run.surface("<b>")
        self.assert_follows(page.line("<b>: pressure coefficient"), table["x"],
                            table["pressure_coefficient"], upwards=-1)
        self.assert_follows(page.line("<b>: friction coefficient along x"), table["x"],
                            table["friction_coefficient_x"])
        self.assertLessEqual({"plate: lift coefficient", "xmax: mass flow"}, page.figures.keys())
        self.assertFalse(re.search("energy|heat fl|Probes", page.text, re.IGNORECASE))
        self.assertIn(f"{run.summary['forces']['plate']['drag_coefficient']:.6g}", page.text)

    def test_curves_are_not_joined(self):
        run = self.solve(PLATE, "output.surfaces=[{name: both, sides: [ymin, ymax]}]")
        lines = Page(run.directory).figures["both: pressure coefficient"]["lines"]
        self.assertEqual(sorted(line["class"] for line in lines), ["line0", "line1"])

    def test_a_sweep_has_a_polar_of_the_points_that_converged(self):
        sweep = Sweep(self.new_folder(), {**PLATE, "constants": {"a": 0}}, "constants.a=-9,-6,-3,0",
                      f"{ANGLE}=a", "solver.max_iterations='a < 0 ? 99 : 1'")
        self.assertEqual(sweep.column("status"), ["converged"] * 3 + ["failed"], sweep.stderr)
        page = Page(sweep.directory)
        lift, drag = (sweep.numbers(f"plate_{name}_coefficient")[:3] for name in ("lift", "drag"))
        self.assert_follows(page.line("plate: lift coefficient"), [-9, -6, -3], lift)
        self.assert_follows(page.line("plate: polar, lift against drag"), drag, lift)
        self.assertIn("failed", page.text)

    def test_slice_shows_the_flow(self):
        """The state is linear, and hardly changes in one short step."""
        for cells in [2, 2], [2, 2, 2]:
            with self.subTest(cells=cells):
                state = {"density": 1, "velocity": ["0.1 + 0.2*y", 0, 0], "pressure": "2 - x"}
                run = self.solve({
                    "mesh": {"box": {"cells": cells}}, "discretization": {"degree": 2},
                    "gas": {"gas_constant": 1, "viscosity": 0.01}, "initial": state,
                    "boundaries": [{"sides": ["rest"], "type": "prescribed", **state}],
                    "time": {"scheme": "dirk22", "end": 1e-6, "step": 1e-6}})
                page = Page(run.directory)
                for name, axis, ends in ("speed", 0, [0.1, 0.3]), ("pressure", 1, [2, 1]):
                    pixels, scale = page.picture(name)
                    self.assert_close(scale, sorted(ends), 2e-3, name)
                    self.assertTrue(pixels[..., 3].all())
                    green = pixels[..., 1].astype(int)
                    self.assertLessEqual(np.ptp(green, axis=1 - axis).max(), 2)
                    rise = np.diff(green.mean(axis=1 - axis)[[0, -1]])
                    self.assertGreater(rise * np.diff(ends), 0)

    def test_hole_is_left_open(self):
        mesh = grids.write(self.new_folder(), [12, 2], grids.ring(1, 2, 2 * np.pi), curved=True)
        run = self.solve(changed({**CHANNEL, "mesh": {"file": mesh}}, boundaries=[
            {"sides": ["rest"], "type": "farfield", **CHANNEL["initial"]}]))
        covered = Page(run.directory).picture("speed")[0][..., 3] > 0
        self.assert_close(covered.mean(), 3 * np.pi / 16, 0.01)

    def test_names_are_escaped_and_nothing_is_fetched(self):
        name = "=<script>alert('a & \"b\"')</script>, <img src=x>"
        folder = self.new_folder() / "<i>"
        folder.mkdir()
        run = self.solve(boundary_layer(2, adaptation={"cycles": 1}, output={
            "forces": [{"name": name, "sides": ["ymin"]}],
            "probes": [{"name": name + "2", "at": [0.5, 0.5]}]}), folder=folder)
        page = Page(run.directory.rename(folder.parent / "<u>"))
        self.assertLessEqual({name + ": force", name + "2: velocity"}, page.figures.keys())
        self.assertIn(name + " along x", page.text)
        self.assertFalse({tag for tag, _ in page.tags} & {"script", "u", "link", "a", "iframe"})
        for _, attributes in page.tags:
            self.assertRegex(attributes.get("src", "data:"), "^data:")
        self.assertFalse(re.search(r"url\(|@import", page.text))

    def test_during_a_run(self):
        with LiveRun(WAVES, ENDLESS, "output.every=3", folder=self.new_folder()) as run:
            run.await_lines("step", 5)
            for _ in range(3):
                page = Page(run.directory)
                self.assertIn("running", page.text)
                self.assertIn("Where the time went", page.text)
                self.assertGreater(len(page.line("Kinetic energy")), 4)
                self.assertIn("speed", page.figures)
            self.assertIsNone(run.process.poll())

    def test_damaged_files_are_told_of(self):
        run = self.solve(CHANNEL)
        for name in "solution.exo", "summary.json", "history.csv":
            path = run.directory / name
            path.write_bytes(path.read_bytes()[:path.stat().st_size * 3 // 4])
        page = Page(run.directory)
        self.assertIn("No slice", page.text)
        self.assertIn("no summary", page.text)
        self.assertIn("Residual", page.figures)
        refused = harness.macroflow("report", run.folder)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("history.csv", refused.stderr)


if __name__ == "__main__":
    unittest.main()
