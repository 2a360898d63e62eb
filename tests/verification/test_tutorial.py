"""Every command of docs/tutorial.md, in its order, in a copy of the examples."""

import os
import re
import shlex
import shutil
import subprocess
import unittest

import yaml

import harness

TEXT = (harness.SOURCE_DIR / "docs/tutorial.md").read_text(encoding="utf-8")

# It stands for the program, and makes each run small.
SMALL = """#!/bin/sh
[ "$1" != run ] || set -- "$@" --set discretization.subdivisions=1 --set discretization.degree=1
exec {} "$@"
"""


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXT, re.MULTILINE | re.DOTALL)


class Tutorial(harness.Case):
    def test_commands(self):
        folder, tools = self.new_folder() / "examples", self.new_folder()
        shutil.copytree(harness.EXAMPLES, folder, ignore=shutil.ignore_patterns("*.out"))
        (tools / "macroflow").write_text(SMALL.format(shlex.quote(harness.PROGRAM)))
        (tools / "macroflow").chmod(0o755)
        environment = {**harness.ENVIRONMENT, "PATH": f"{tools}:{os.environ['PATH']}"}
        for line in "".join(blocks("sh")).splitlines():
            with self.subTest(line):
                if line.startswith("gmsh") and not shutil.which("gmsh"):
                    self.skipTest("needs Gmsh")
                done = subprocess.run(line.replace("mpirun -n", shlex.join(harness.MPIEXEC)),
                                      shell=True, cwd=folder, env=environment, timeout=600,
                                      capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTrue((folder / "sphere.out/report.html").is_file())
        for name in "sphere", "sphere_adaptive":
            self.assertEqual(harness.Results(folder / f"{name}.out").summary["status"], "converged")

    def test_deck_is_the_example(self):
        example = (harness.EXAMPLES / "sphere.yaml").read_text(encoding="utf-8")
        self.assertEqual(yaml.safe_load(blocks("yaml")[0]), yaml.safe_load(example))


if __name__ == "__main__":
    unittest.main()
