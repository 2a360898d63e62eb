"""Runs macroflow as a user does, and reads back what it wrote.

    class Channel(harness.Case):
        def test_is_exact(self):
            run = self.solve(deck, "discretization.degree=2", ranks=2)
            self.assertLess(run.summary["errors"]["density"], 1e-8)

CTest sets the MF_* environment. A script outside CTest gets build/bin/macroflow and mpiexec, unless
it sets MF_PROGRAM or MF_MPIEXEC.
"""

import copy
import csv
import functools
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

import netCDF4
import numpy as np
import yaml

SOURCE_DIR = pathlib.Path(os.environ.get("MF_SOURCE_DIR") or pathlib.Path(__file__).parents[2])
SOURCE_DIR = SOURCE_DIR.resolve()
EXAMPLES = SOURCE_DIR / "examples"
PROGRAM = os.path.abspath(os.environ.get("MF_PROGRAM") or SOURCE_DIR / "build/bin/macroflow")
MPIEXEC = (os.environ.get("MF_MPIEXEC") or "mpiexec -n").split()
SAMPLE_MESHES = os.environ.get("MF_SAMPLE_MESHES", "")
SAMPLE_FORMATS = os.environ.get("MF_SAMPLE_FORMATS", "")
REFERENCE_DATA = os.environ.get("MF_REFERENCE_DATA", "")
SKIPPED = 77

ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    # On one machine there is no network to look for, which takes longer than most test runs.
    "OMPI_MCA_pml": "ob1",
    # Nor need mpiexec wait for the other ranks once one has exited with an error.
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    **os.environ,
}


def command(*words, ranks=1):
    """The command line of the program; one rank runs without mpiexec."""
    launcher = [*MPIEXEC, str(ranks)] if ranks > 1 else []
    return [*launcher, PROGRAM, *map(str, words)]


def macroflow(*words, ranks=1, **options):
    """Runs any subcommand to its end. Options are those of subprocess.run."""
    options = {"env": ENVIRONMENT, "timeout": 600, **options}
    return subprocess.run(command(*words, ranks=ranks), stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", errors="replace", **options)


def changed(deck, **sections):
    """A copy of a deck. A map is merged into its section, None removes it, all else replaces it."""
    deck = copy.deepcopy(deck)
    for key, value in sections.items():
        if value is None:
            deck.pop(key, None)
        elif isinstance(value, dict):
            deck[key] = {**deck.get(key, {}), **value}
        else:
            deck[key] = value
    return deck


def deck_file(deck, folder):
    """The path of a deck given as a path, or as a dict or text, which goes to folder/deck.yaml."""
    if isinstance(deck, os.PathLike):
        return pathlib.Path(deck).resolve()
    if isinstance(deck, dict):
        plain = json.loads(json.dumps(deck, default=_plain))
        deck = yaml.safe_dump(plain, sort_keys=False, width=1 << 20)
    path = pathlib.Path(folder) / "deck.yaml"
    path.write_text(deck, encoding="utf-8")
    return path


def _plain(value):
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else os.fspath(value)


def run_words(deck, folder, *settings, restart=False):
    """The arguments that run a deck into folder/out. Settings are KEY=VALUE."""
    words = ["run", deck_file(deck, folder), "--output", pathlib.Path(folder) / "out"]
    for setting in settings:
        words += ["--set", setting]
    return words + ["--restart"] * restart


def read_columns(path):
    """A CSV file of numbers."""
    with open(path, newline="", encoding="utf-8") as file:
        names, *rows = csv.reader(file)
    return dict(zip(names, np.array(rows, dtype=float).reshape(-1, len(names)).T))


class Fields:
    """solution.exo: times (steps), points (nodes, dimension), and fields[name] (steps, nodes).

    Element variables are cell_values[name] (steps, cells), over all blocks, and `cells` has the
    nodes of each.
    """

    def __init__(self, path):
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            data = file.variables
            self.times = data["time_whole"][:]
            axes = "xyz"[:file.dimensions["num_dim"].size]
            self.points = np.stack([data["coord" + axis][:] for axis in axes], axis=1)
            names = netCDF4.chartostring(data["name_nod_var"][:])
            self.nodal = {str(name): data[f"vals_nod_var{k}"][:] for k, name in enumerate(names, 1)}
            blocks = range(1, file.dimensions["num_el_blk"].size + 1)
            self.cells = np.vstack([data[f"connect{b}"][:] for b in blocks]) - 1
            self.cell_values = {
                str(name): np.hstack([data[f"vals_elem_var{k}eb{b}"][:] for b in blocks])
                for k, name in enumerate(netCDF4.chartostring(data["name_elem_var"][:]), 1)}

    def __getitem__(self, name):
        return self.nodal[name]


class Results:
    """An output directory. Each file is read when it is first asked for."""

    def __init__(self, directory):
        self.directory = pathlib.Path(directory)

    @functools.cached_property
    def summary(self):
        return json.loads((self.directory / "summary.json").read_text(encoding="utf-8"))

    @functools.cached_property
    def history(self):
        """The columns, by name."""
        return read_columns(self.directory / "history.csv")

    def surface(self, name):
        return read_columns(self.directory / f"surface-{name}.csv")

    @functools.cached_property
    def fields(self):
        return Fields(self.directory / "solution.exo")

    @functools.cached_property
    def series(self):
        """The Fields of each mesh, in order."""
        return [Fields(path) for path in sorted(self.directory.glob("solution.exo*"))]


class Run(Results):
    """Runs a deck (a dict, text or a pathlib.Path) to its end, into folder/out.

    Settings are KEY=VALUE. Without a folder it has a temporary one, which lasts as long as it does.
    """

    def __init__(self, deck, *settings, ranks=1, folder=None, restart=False, **options):
        if folder is None:
            self._temporary = tempfile.TemporaryDirectory(prefix="macroflow-")
            folder = self._temporary.name
        self.folder = pathlib.Path(folder)
        super().__init__(self.folder / "out")
        words = run_words(deck, folder, *settings, restart=restart)
        process = macroflow(*words, ranks=ranks, cwd=folder, **options)
        self.status, self.stdout, self.stderr = process.returncode, process.stdout, process.stderr

    def __del__(self):
        if hasattr(self, "_temporary"):
            self._temporary.cleanup()


def solve(deck, *settings, **options):
    """A Run that must exit with 0."""
    run = Run(deck, *settings, **options)
    if run.status != 0:
        raise AssertionError(f"exit status {run.status}\n{run.stdout}\n{run.stderr}")
    return run


class Case(unittest.TestCase):
    solve = staticmethod(solve)

    def new_folder(self):
        """An empty folder that lasts as long as the test."""
        folder = tempfile.TemporaryDirectory(prefix="macroflow-")
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name)

    def assert_close(self, actual, expected, tolerance, what=""):
        """No entry differs by more than the absolute tolerance, and none is NaN."""
        self.assertGreater(np.size(actual), 0, what)
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False,
                                   err_msg=what)
