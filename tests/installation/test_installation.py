"""Installs the build, moves the installation, and uses it from outside.

    test_installation.py CMAKE BUILD_FOLDER C_COMPILER
"""

import importlib
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

import yaml

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "verification"))
harness = importlib.import_module("harness")
CMAKE, BUILD, COMPILER = sys.argv[1:4]
COMMANDS = [["run"], ["sweep"], ["check"], ["report"], ["init"],
            ["mesh", "info"], ["mesh", "convert"]]


def call(*words, cwd=None, **environment):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True,
                          env={**harness.ENVIRONMENT, **environment}, timeout=600)
    if done.returncode != 0:
        raise AssertionError(f"{words} failed:\n{done.stdout}\n{done.stderr}")
    return done.stdout


class Installation(harness.Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="macroflow-")
        cls.addClassCleanup(folder.cleanup)
        first, cls.prefix = pathlib.Path(folder.name, "first"), pathlib.Path(folder.name, "moved")
        call(CMAKE, "--install", BUILD, "--prefix", first)
        first.rename(cls.prefix)
        cls.program = cls.prefix / "bin/macroflow"
        cls.examples = cls.prefix / "share/macroflow/examples"
        cls.libraries = min(cls.prefix.rglob("libmacroflow.so")).parent

    def options_of(self, command):
        return set(re.findall(r"--[a-z]+", call(self.program, *command, "--help")))

    def test_runs_couette_without_the_build(self):
        self.assertNotIn(BUILD, call("ldd", self.program))
        folder = self.new_folder()
        call(*harness.MPIEXEC, 2, self.program, "run", self.examples / "couette.yaml", "--set",
             "discretization.subdivisions=2", cwd=folder)
        summary = json.loads((folder / "couette.out/summary.json").read_text())
        self.assertEqual((summary["status"], summary["ranks"]), ("converged", 2))
        self.assertLess(summary["errors"]["velocity_x"], 1e-3)

    def test_exports_the_header_and_nothing_else(self):
        header = (self.prefix / "include/macroflow.h").read_text()
        declared = set(re.findall(r"^(?!typedef)\w[\w ]* \*?(mf_\w+)\(", header, re.MULTILINE))
        symbols = call("nm", "-D", "--defined-only", self.libraries / "libmacroflow.so")
        self.assertEqual({line.split()[-1] for line in symbols.splitlines()}, declared)

    def assert_sweeps(self, program, folder):
        deck = yaml.safe_load((self.examples / "cylinder.yaml").read_text())
        deck = harness.changed(
            deck, mesh={"file": self.examples / "meshes/cylinder.msh"}, time=None,
            discretization={"subdivisions": 1, "degree": 2},
            boundaries=[{"sides": ["cylinder"], "type": "wall"}, deck["boundaries"][1]])
        printed = call(*harness.MPIEXEC, 2, program, harness.deck_file(deck, folder), "cylinder",
                       20, 40, cwd=folder)
        drags = [float(line.split()[3]) for line in printed.splitlines()]
        self.assert_close(drags, [2.045, 1.522], 0.05, "Dennis and Chang, 1970")
        self.assertFalse(list(folder.glob("*.out")))

    def test_find_package(self):
        folder = self.new_folder()
        call(CMAKE, "-S", self.examples / "library", "-B", folder,
             f"-DCMAKE_PREFIX_PATH={self.prefix}", f"-DCMAKE_C_COMPILER={COMPILER}")
        call(CMAKE, "--build", folder)
        self.assert_sweeps(folder / "sweep", folder)

    @unittest.skipUnless(shutil.which("pkg-config"), "needs pkg-config")
    def test_pkg_config(self):
        folder = self.new_folder()
        flags = call("pkg-config", "--cflags", "--libs", "macroflow",
                     PKG_CONFIG_PATH=str(self.libraries / "pkgconfig"))
        call(COMPILER, "-std=c99", "-Wall", "-Wextra", "-Werror", self.examples / "library/sweep.c",
             "-o", folder / "sweep", *flags.split())
        self.assert_sweeps(folder / "sweep", folder)

    def test_manual_page_and_completion_know_every_option(self):
        page = (self.prefix / "share/man/man1/macroflow.1").read_text().replace("\\-", "-")
        script = self.prefix / "share/bash-completion/completions/macroflow"

        def complete(*words):
            return set(call("bash", "-c", 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                            '_macroflow; echo "${COMPREPLY[@]}"', script, "macroflow",
                            *words).split())

        for command in COMMANDS:
            with self.subTest(command):
                options = self.options_of(command)
                self.assertIn(command[-1], complete(*command[:-1], ""))
                self.assertEqual(complete(*command, "--"), options | {"--help"})
                for word in " ".join(command), *options:
                    self.assertIn(word, page)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
