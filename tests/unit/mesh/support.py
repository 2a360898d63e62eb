"""What the mesh tests in Python share. The first argument of each is the mesh_probe program."""
import json
import random
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path


def probe(*words):
    return subprocess.run([sys.argv[1], *map(str, words)], capture_output=True, timeout=60)


def fingerprint(path):
    return probe("info", path).stderr.split()[1]


def areas(info):
    return {s["name"]: round(s["area"], 10) for s in info["side_sets"]}


def main():
    unittest.main(module="__main__", argv=sys.argv[:1] + sys.argv[2:])


class MeshTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="mesh é ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def info(self, path, *options):
        result = probe("info", path, *options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout)

    def convert(self, source, target):
        result = probe("convert", source, target)
        self.assertEqual((result.returncode, result.stdout), (0, b""), result.stderr)

    def assert_refused(self, path, *words, options=()):
        result = probe("info", path, *options)
        self.assertEqual((result.returncode, result.stdout), (2, b""), result.stderr)
        for word in (str(path), *words):
            self.assertIn(word, result.stderr.decode(errors="replace"))

    def notes(self, path, *options):
        result = probe("info", path, *options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stderr.decode()

    def gmsh(self, script, options, name="made"):
        """The mesh that Gmsh makes of a script."""
        if not shutil.which("gmsh"):
            self.skipTest("Gmsh is not installed")
        (self.folder / f"{name}.geo").write_text(script + "\n")
        subprocess.run(["gmsh", f"{name}.geo", *options.split()], cwd=self.folder,
                       capture_output=True)
        return self.folder / f"{name}.msh"

    def assert_mutations_end_cleanly(self, path, count, seed=2, mesh=None, in_place=False):
        """Whatever a few changed bytes make of the file, the mesh is read or refused.

        `in_place` keeps the length, without which a library refuses its file at once.
        """
        generator, whole = random.Random(seed), path.read_bytes()
        for _ in range(count):
            data = bytearray(whole)
            for _ in range(generator.randint(1, 3)):
                at = generator.randrange(len(data))
                new = generator.choice(
                    [b"", b"0", b"9", b"-", b" ", b"\n", b"\0", b"\xff", b"$", b"99999999999"])
                data[at:at + (len(new) if in_place else generator.randint(0, 2))] = new
            path.write_bytes(data)
            result = probe("info", mesh or path)
            self.assertIn(result.returncode, (0, 2), (bytes(data), result.stderr))
        path.write_bytes(whole)

    def assert_near(self, value, expected, tolerance=1e-12):
        self.assertTrue(abs(value - expected) <= tolerance * abs(expected), (value, expected))
