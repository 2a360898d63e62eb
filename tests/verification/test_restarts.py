"""Going on from checkpoints, and refusing those that do not fit."""

import pathlib
import shutil
import struct
import unittest
import zlib

import numpy as np

import harness
import small_flows
from harness import changed
from small_flows import CHANNEL, SHEAR, shear_means, shear_pressure, shear_rate

FIXTURES = pathlib.Path(__file__).resolve().parent / "fixtures"


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir() if path.is_file()}


def read_checkpoint(path):
    """The origin, the scalars and the records, as docs/output.md describes them."""
    with open(path, "rb") as file:
        def section(size, seed=0):
            data = file.read(size)
            assert struct.unpack("<I", file.read(4))[0] == zlib.crc32(data, seed)
            return data

        version = struct.unpack_from("<I", file.peek(12), 8)[0]
        header = {1: "<8s4I2Q", 2: "<8s4I3Q"}[version]
        scalar_count, count, _, *text = struct.unpack(header, section(struct.calcsize(header)))[4:]
        origin = section(*text).decode() if text else None
        scalars = {name.rstrip(b"\0").decode(): value
                   for name, value in struct.iter_unpack("<56sd", section(64 * scalar_count))}
        sizes = [8 * row[5] for row in struct.iter_unpack("<6I", section(24 * count))]
        records = [np.frombuffer(section(size, e), "<f8") for e, size in enumerate(sizes)]
        return origin, scalars, records


class Restarts(small_flows.Case):
    def test_steady(self):
        folder = self.new_folder()
        stopped = self.solve(CHANNEL, "time.wall_limit=1e-6", folder=folder, ranks=2)
        self.assertEqual(stopped.summary["status"], "stopped")
        run = self.solve(CHANNEL, folder=folder, ranks=3, restart=True)
        steps = run.summary["steps"]
        self.assertEqual(run.summary["status"], "converged")
        self.assertEqual(list(run.history["step"]), list(range(steps + 1)))
        self.assertLessEqual(run.history["residual"][-1], 1e-10)
        self.assert_same_state(run, self.solve(CHANNEL))
        again = self.solve(CHANNEL, folder=folder, restart=True)
        self.assertEqual((again.summary["steps"], list(again.fields.times)), (steps, [steps]))

    def test_of_a_finished_run(self):
        deck, folder = changed(SHEAR, output={"every": 10}), self.new_folder()
        first = self.solve(deck, "time.end=0.2", folder=folder)
        summary, before = first.summary, contents(first.directory)
        again = self.solve(deck, "time.end=0.2", folder=folder, restart=True)
        for key in "status", "time", "steps", "residual", "errors":
            self.assertEqual(again.summary[key], summary[key])
        for name in "history.csv", "solution.exo":
            self.assertEqual(contents(again.directory)[name], before[name], name)
        earlier = harness.Run(deck, "time.end=0.1", folder=folder, restart=True)
        self.assertEqual(earlier.status, 2)
        self.assertIn("has reached time 0.2", earlier.stderr)
        self.assert_same_run(self.solve(deck, folder=folder, restart=True), self.solve(deck))

    def test_always_ends_with_its_last_fields(self):
        folder = self.new_folder()
        self.solve(SHEAR, "time.wall_limit=1e-6", folder=folder)
        run = self.solve(SHEAR, "time.end=0.01", folder=folder, restart=True)
        self.assertEqual(list(run.fields.times), [0, 0.01])
        (run.directory / "solution.exo").unlink()
        for _ in range(2):
            run = self.solve(SHEAR, "time.end=0.01", folder=folder, restart=True, ranks=2)
            self.assertEqual(list(run.fields.times), [0.01])

    def test_under_error_control(self):
        deck = changed(SHEAR, time={"step": None, "tolerance": 1e-5})
        folder = self.new_folder()
        for attempt in range(2):
            self.solve(deck, "time.wall_limit=1e-6", folder=folder, restart=attempt > 0)
        run, unbroken = self.solve(deck, folder=folder, restart=True), self.solve(deck)
        self.assert_close(run.history["time"], unbroken.history["time"], 1e-6)

    def test_from_steady_to_unsteady(self):
        steady = self.solve(CHANNEL, folder=self.new_folder())
        fields, history = steady.fields, (steady.directory / "history.csv").read_bytes()
        run = self.solve(CHANNEL, "time={scheme: dirk22, end: 1, step: 0.5}", folder=steady.folder,
                         restart=True)
        self.assertEqual(list(run.history["time"]), [0, 0.5, 1])
        self.assert_close(run.fields["velocity_x"] - fields["velocity_x"], 0, 1e-8)
        self.assertEqual((run.directory / "previous-1/history.csv").read_bytes(), history)

    def test_at_another_m_and_p(self):
        """Each of these spaces holds the flow, so the projection loses nothing."""
        source = self.solve(SHEAR, "time.end=0.2", "discretization={subdivisions: 3, degree: 2}")
        for ranks, (m, p) in enumerate(((1, 2), (2, 3), ("x > y ? 2 : 1", 2)), 1):
            with self.subTest(m=m, p=p):
                deck = changed(SHEAR, discretization={"subdivisions": m, "degree": p})
                run = self.solve({**deck, "initial": {"checkpoint": source.directory}}, ranks=ranks)
                self.assert_close(run.fields.times, [0.2, 0.4], 0)
                self.assert_close(list(run.summary["errors"].values()), 0, 1e-5)

    def test_steady_from_a_coarser_solution(self):
        coarse = self.solve(CHANNEL, "discretization.degree=1")
        initial = {"checkpoint": coarse.directory / "checkpoint.mfc"}
        run = self.solve({**CHANNEL, "initial": initial})
        self.assert_same_state(run, self.solve(CHANNEL))

    def test_refusals_change_nothing(self):
        run = self.solve(SHEAR, "time.end=0.02")
        path = run.directory / "checkpoint.mfc"
        whole = path.read_bytes()
        flipped = whole[:-50] + bytes([whole[-50] ^ 1]) + whole[-49:]
        for data, settings, cause in ((flipped, (), "damaged"), (whole[:-9], (), "cut short"),
                                      (b"step,time\n" * 20, (), "not a macroflow checkpoint"),
                                      (whole, ("mesh.box.upper=[1, 2]",), "another mesh")):
            with self.subTest(cause):
                path.write_bytes(data)
                before = contents(run.directory)
                refused = harness.Run(SHEAR, *settings, folder=run.folder, restart=True, ranks=2)
                self.assertEqual(refused.status, 2)
                self.assertEqual(refused.stderr.count("macroflow:"), 1)
                self.assertRegex(refused.stderr, f"checkpoint.mfc.*{cause}")
                self.assertEqual(contents(run.directory), before)

    def test_a_new_run_destroys_nothing(self):
        first = self.solve(SHEAR, "time.end=0.02")
        (first.directory / "notes.txt").write_text("mine")
        (first.directory / "history.csv").write_text("also mine")
        before = contents(first.directory)
        self.assertEqual(harness.Run(SHEAR, "initial.pressure=-y", folder=first.folder).status, 2)
        self.assertEqual(contents(first.directory), before)
        second = self.solve(SHEAR, "initial={checkpoint: out}", folder=first.folder)
        self.assertIn("previous-1", second.stdout)
        kept = {**contents(second.directory), **contents(second.directory / "previous-1")}
        self.assertEqual(kept, before)


class FirstFormat(small_flows.Case):
    checkpoint = FIXTURES / "version_1.mfc"

    def test_holds_what_the_manual_says(self):
        _, scalars, records = read_checkpoint(self.checkpoint)
        for name, value in {"step": 20, "time": 0.2, "average_duration": 0.1}.items():
            self.assert_close(scalars[name], value, 1e-14, name)
        for record in records:
            state, traces, slope, _, means = (part.reshape(rows, -1) for rows, part in zip(
                (5, 5, 5, 5, 6), np.split(record, np.cumsum([5 * 6, 5 * 9, 5 * 6, 5 * 9]))))
            y = np.round(2 * state[1] / shear_rate(0.2)) / 2
            self.assert_close(state[1], shear_rate(0.2) * y, 1e-5)
            for values in state, traces:
                self.assert_close(values[0], 1, 1e-5)
                self.assert_close(values[4] - values[1]**2 / 2, shear_pressure(0.2) / 0.4, 1e-5)
            self.assert_close(slope[1], -1.5 * np.sin(0.6) * y, 1e-3)
            self.assert_close(means[1], shear_means(0.1, 0.2)[0] * y, 1e-4)

    def test_keeps_loading(self):
        folder = self.new_folder()
        (folder / "out").mkdir()
        shutil.copy(self.checkpoint, folder / "out/checkpoint.mfc")
        run = self.solve(FIXTURES / "shear.yaml", folder=folder, restart=True, ranks=2)
        self.assertEqual(run.summary["steps"], 40)
        self.assert_close(list(run.summary["errors"].values()), 0, 1e-6)
        rate, pressure = shear_means(0.1, 0.4)
        self.assert_close(run.fields["mean_velocity_x"][-1], rate * run.fields.points[:, 1], 4e-5)
        self.assert_close(run.fields["mean_pressure"][-1], pressure, 4e-5)


class SecondFormat(FirstFormat):
    checkpoint = FIXTURES / "version_2.mfc"

    def test_records_the_version_and_the_deck(self):
        run = self.solve(SHEAR, "time.end=0.02", ranks=2)
        origin, _, _ = read_checkpoint(run.directory / "checkpoint.mfc")
        self.assertEqual(origin, f"# macroflow {run.summary['version']}\n{run.summary['deck']}")


if __name__ == "__main__":
    unittest.main()
