"""Every command of the tutorials, in its order, in a copy of the examples."""

import os
import re
import shlex
import shutil
import subprocess
import unittest

import yaml

import harness

# It stands for the program, and makes each run small.
SMALL = """#!/bin/sh
case $1 in
run | sweep) set -- "$@" --set discretization.subdivisions=1 --set discretization.degree=1 ;;
esac
case $* in
*goal.*) set -- "$@" --set adaptation.cycles=1 ;;
esac
exec {} "$@"
"""


def blocks(page, language):
    text = (harness.SOURCE_DIR / f"docs/{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


class Tutorial(harness.Case):
    def follow(self, page):
        folder, tools = self.new_folder() / "examples", self.new_folder()
        shutil.copytree(harness.EXAMPLES, folder, ignore=shutil.ignore_patterns("*.out"))
        (tools / "macroflow").write_text(SMALL.format(shlex.quote(harness.PROGRAM)))
        (tools / "macroflow").chmod(0o755)
        environment = {**harness.ENVIRONMENT, "PATH": f"{tools}:{os.environ['PATH']}"}
        for line in "".join(blocks(page, "sh")).splitlines():
            with self.subTest(line):
                if line.startswith("gmsh") and not shutil.which("gmsh"):
                    self.skipTest("needs Gmsh")
                done = subprocess.run(line.replace("mpirun -n", shlex.join(harness.MPIEXEC)),
                                      shell=True, cwd=folder, env=environment, timeout=600,
                                      capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, done.stderr)
        return folder

    def test_sphere(self):
        folder = self.follow("tutorial")
        self.assertTrue((folder / "sphere.out/report.html").is_file())
        for name in "sphere", "sphere_adaptive":
            self.assertEqual(harness.Results(folder / f"{name}.out").summary["status"], "converged")

    def test_aerofoil(self):
        folder = self.follow("aerofoil")
        self.assertIn("lift against drag", (folder / "polar/report.html").read_text())
        self.assertIn("pressure coefficient", (folder / "aerofoil.out/report.html").read_text())

    def test_decks_are_the_examples(self):
        for page, name in ("tutorial", "sphere"), ("aerofoil", "aerofoil"):
            example = (harness.EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8")
            self.assertEqual(yaml.safe_load(blocks(page, "yaml")[0]), yaml.safe_load(example))


if __name__ == "__main__":
    unittest.main()
