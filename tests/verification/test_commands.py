"""The command line, what the user sees, and what is said about bad input."""

import os
import re
import pty
import subprocess
import unittest

import harness
import small_flows
from harness import changed, macroflow

DECK = """\
mesh: {box: {cells: [2, 2]}}
discretization: {subdivisions: 1, degree: 2}
gas: {gas_constant: 1, viscosity: 0.01}
initial: {density: 1, velocity: [0, 0], pressure: 1}
boundaries:
  - {sides: [ymax], type: wall, velocity: [0.3, 0], temperature: 1}
  - {sides: [xmin, xmax, ymin], type: wall}
output:
  probes: [{at: [0.5, 0.5]}]
"""

# A piece of DECK, what it becomes, the line that is blamed, and what the message says.
MISTAKES = {
    "unknown key": ("viscosity: 0.01", "viscosity: 0.01, gama: 1.4", 3, "'gama'.*'gamma'.*prandtl"),
    "unknown choice": ("type: wall}", "type: wal}", 7, "wal.*farfield.*outlet"),
    "unknown side set": ("[ymax]", "[top]", 6, '"top".*"xmin".*"ymax"'),
    "no condition": ("xmax, ymin]", "xmax]", 5, 'no condition.*"ymin"'),
    "two conditions": ("ymin]", "ymin, ymax]", 7, '"ymax".*two conditions.*line 6'),
    "empty selection": ("sides: [ymax]", "sides: [ymax], where: y < 0", 6, "selects no"),
    "missing mesh": ("box: {cells: [2, 2]}", "file: none.exo", 1, "none.exo.*No such file"),
    "initial state": ("pressure: 1}", "pressure: x - 0.5}", 4, r"pressure is -.* at \(.*positive"),
    "boundary value": ("temperature: 1", "temperature: sqrt(-x)", 6, "temperature is .*finite"),
    "missing checkpoint": ("density: 1, velocity: [0, 0], pressure: 1", "checkpoint: none", 4,
                           "none.*No such file"),
    "probe outside": ("[0.5, 0.5]", "[0.5, 1.5]", 9, "outside the mesh"),
    "force on nothing": ("probes: [{at: [0.5, 0.5]}]", "forces: [{sides: rest}]", 9, "no faces"),
    "huge mesh": ("[2, 2]", "[100000, 100000]", 1, "needs .* GB.*available"),
    "too little memory": ("[2, 2]}}\ndiscretization: {subdivisions: 1, degree: 2}",
                          "[50, 50]}}\ndiscretization: {subdivisions: 4, degree: 3}\n"
                          "solver: {memory: 5e8}", 2, r"needs about .* GB.*degree \d would fit"),
}


class BadInput(harness.Case):
    def assert_refused(self, status, stderr, pattern):
        self.assertEqual(status, 2, stderr)
        self.assertEqual(stderr.count("macroflow: "), 1 + ("macroflow: compressible" in stderr))
        self.assertRegex(stderr, pattern)

    def test_decks(self):
        for count, (name, (old, new, line, pattern)) in enumerate(MISTAKES.items()):
            with self.subTest(name):
                run = harness.Run(DECK.replace(old, new), ranks=1 + count % 3)
                self.assert_refused(run.status, run.stderr, f"deck.yaml:{line}: .*{pattern}")
                self.assertEqual(run.stderr.count("deck.yaml:"), 1, run.stderr)
                self.assertEqual(os.listdir(run.folder), ["deck.yaml"])

    def test_check_lists_all_mistakes_and_writes_nothing(self):
        folder, deck = self.new_folder(), DECK
        sound = macroflow("check", harness.deck_file(deck, folder), cwd=folder)
        self.assertEqual(sound.returncode, 0)
        self.assertRegex(sound.stdout, r"unknowns +\d+ local, \d+ trace\nmemory +about \d+ MB")
        names = "unknown key", "unknown choice", "unknown side set", "probe outside"
        for name in names:
            deck = deck.replace(*MISTAKES[name][:2])
        faulty = macroflow("check", harness.deck_file(deck, folder), cwd=folder)
        for name in names:
            self.assert_refused(faulty.returncode, faulty.stderr,
                                "deck.yaml:{}: .*{}".format(*MISTAKES[name][2:]))
        self.assertEqual(os.listdir(folder), ["deck.yaml"])

    def test_auto_takes_the_memory_at_hand(self):
        deck = harness.EXAMPLES / "couette.yaml"
        full = self.solve(deck, "discretization.subdivisions=2")
        needed = int(re.search(r"memory +about (\d+) MB", full.stdout)[1])
        lean = self.solve(deck, "discretization.subdivisions=2", f"solver.memory={needed - 1}e6")
        self.assertIn("auto falls back to face", lean.stdout)
        self.assertEqual([run.summary["preconditioner"] for run in (full, lean)],
                         ["two-level", "face"])
        self.assert_close(lean.fields["velocity_x"], full.fields["velocity_x"], 1e-6)

    def test_command_lines(self):
        folder = self.new_folder()
        harness.deck_file(DECK, folder)
        for ranks, line, pattern in (
                (1, "", "a command is needed"),
                (2, "solve deck.yaml", '(?s)no command "solve".*macroflow run DECK'),
                (1, "deck.yaml", "macroflow run deck.yaml"),
                (1, "run", "needs a deck"),
                (2, "run none.yaml", "none.yaml.*No such file"),
                (1, "run deck.yaml --ouput x", "--ouput.*--output"),
                (1, "run deck.yaml --output", "--output needs a value"),
                (1, "run deck.yaml --output deck.yaml", "not a directory"),
                (1, "run deck.yaml --set discretization.degree 3", "KEY=VALUE"),
                (1, "run deck.yaml --set degree=3", "--set degree=3.*under discretization"),
                (2, "run deck.yaml --restart", "deck.out.*no checkpoint"),
                (1, "mesh convert deck.yaml", "needs a mesh and the file")):
            with self.subTest(line):
                process = macroflow(*line.split(), cwd=folder, ranks=ranks)
                self.assert_refused(process.returncode, process.stderr, pattern)
                self.assertEqual(os.listdir(folder), ["deck.yaml"])

    def test_a_value_that_goes_bad_later(self):
        run = harness.Run(DECK.replace("temperature: 1", "temperature: 't < 0.25 ? 1 : -1'"),
                          "time={scheme: dirk22, end: 1, step: 0.1}", ranks=3)
        self.assert_refused(run.status, run.stderr, "deck.yaml:6: .*temperature is -1 .*time 0.3")
        self.assertEqual((run.summary["status"], run.summary["time"]), ("failed", 0.2))


class Commands(harness.Case):
    def test_help(self):
        for command in "", "run", "sweep", "check", "init", "mesh", "mesh info", "mesh convert":
            process = macroflow(*command.split(), "--help")
            self.assertEqual((process.returncode, process.stderr), (0, ""))
            self.assertRegex(process.stdout, f"(?s)usage:.*macroflow {command}")
        self.assertRegex(macroflow("--version").stdout, r"^macroflow \d+\.\d+\.\d+\n")

    def test_a_first_deck_runs(self):
        folder = self.new_folder()
        mesh = "the cubé.exo"
        macroflow("mesh", "convert", harness.EXAMPLES / "meshes/cube12.msh", mesh, cwd=folder,
                  check=True)
        harness.deck_file(macroflow("init", mesh, cwd=folder, check=True).stdout, folder)
        process = macroflow("run", "deck.yaml", "--quiet", cwd=folder)
        self.assertEqual((process.returncode, process.stdout, process.stderr), (0, "", ""))
        results = harness.Results(folder / "deck.out")
        self.assertEqual(results.summary["status"], "converged")
        self.assert_close(results.fields["velocity_x"], 1, 1e-10)

    def test_forces_by_name_and_on_the_rest(self):
        """In a fluid at rest each is the pressure times the projected length."""
        at_rest = {"velocity": [0, 0], "pressure": 2}
        deck = changed(small_flows.CHANNEL, initial=at_rest, boundaries=[
            {"name": "Lid", "where": "y > 0.999", "type": "wall"},
            {"name": "low left", "sides": ["XMIN"], "where": "y < 0.5", "type": "slip"},
            {"sides": ["rest"], "type": "wall"}])
        reference = {"density": 1, "speed": 2, "area": 0.25, "pressure": 0.5}
        deck["output"] = {"forces": [
            {"name": "top", "sides": ["lid"], "reference": reference}, {"sides": ["low left"]},
            {"sides": ["rest"]}, {"name": "corner", "sides": ["xmax", "ymax", "lid"]}]}
        run = self.solve(deck, ranks=2)
        forces = run.summary["forces"]
        for name, force in {"top": (0, 1.5), "low left": (-1, 0), "rest": (1, -2),
                            "corner": (2, 2)}.items():
            self.assert_close(forces[name]["force"], [*force, 0], 1e-10, name)
            self.assert_close(run.history[f"{name}_force_y"][-1], force[1], 1e-10, name)
        self.assert_close(forces["top"]["coefficient"], [0, 3, 0], 1e-10)
        self.assert_close(forces["top"]["moment"], [0, 0, 0.75], 1e-10)


class Progress(harness.Case):
    DECK = changed(small_flows.SHEAR, time={"end": 0.05})

    def on_a_terminal(self, ranks):
        words = harness.run_words(self.DECK, self.new_folder())
        screen, terminal = pty.openpty()
        with subprocess.Popen(harness.command(*words, ranks=ranks), stdin=subprocess.DEVNULL,
                              stdout=terminal, env={**harness.ENVIRONMENT, "TERM": "xterm"}):
            os.close(terminal)
            shown = b""
            with open(screen, "rb", buffering=0) as reader:
                try:
                    while data := reader.read(4096):
                        shown += data
                except OSError:
                    pass  # how Linux reports the end of a terminal
        return shown.decode()

    def test_a_terminal_has_a_bar(self):
        for ranks in 1, 2:
            shown = self.on_a_terminal(ranks)
            self.assertRegex(shown, r"\r\[#+\.+\] +40%.* left")
            self.assertIn("\r\033[Kfinished", shown)

    def test_a_log_has_plain_lines(self):
        for ranks in 1, 2:
            folder = self.new_folder()
            with open(folder / "log", "wb") as log:
                subprocess.run(harness.command(*harness.run_words(self.DECK, folder), ranks=ranks),
                               stdin=subprocess.DEVNULL, stdout=log, check=True,
                               env={**harness.ENVIRONMENT, "TERM": "xterm"})
            text = (folder / "log").read_bytes().decode()
            self.assertNotRegex(text, "[\r\033]")
            steps = [int(line.split()[1]) for line in text.splitlines() if line.startswith("step")]
            self.assertEqual(steps, [1, 2, 3, 4, 5])


if __name__ == "__main__":
    unittest.main()
