"""The modules of tests/verification that the suite builds on."""

import importlib
import pathlib
import sys

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "verification"))
grids, harness, shocks = map(importlib.import_module, ("grids", "harness", "shocks"))
