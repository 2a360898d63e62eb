"""What the mesh tests in Python share. The first argument of each is the mesh_probe program."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path


def probe(*words):
    return subprocess.run([sys.argv[1], *map(str, words)], capture_output=True, timeout=60)


def fingerprint(path):
    return probe("info", path).stderr.split()[1]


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

    def assert_refused(self, path, *words):
        result = probe("info", path)
        self.assertEqual((result.returncode, result.stdout), (2, b""), result.stderr)
        for word in (str(path), *words):
            self.assertIn(word, result.stderr.decode(errors="replace"))

    def assert_near(self, value, expected, tolerance=1e-12):
        self.assertTrue(abs(value - expected) <= tolerance * abs(expected), (value, expected))
