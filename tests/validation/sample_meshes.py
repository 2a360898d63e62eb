"""Checks that uniform flow stays uniform on every mesh in a folder.

    MF_SAMPLE_MESHES=FOLDER python3 tests/validation/sample_meshes.py
"""

import pathlib
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "verification"))

import harness  # noqa: E402
import test_sample_meshes as samples  # noqa: E402

PERIODIC = {"channel_hex8_int64.exo": [["Inflow", "Outflow"], ["Left", "Right"]]}


def check(mesh):
    info = samples.describe(mesh)
    if not info:
        print(f"{mesh.name:28} refused with a reason", flush=True)
        return True
    periodic = PERIODIC.get(mesh.name, [])
    try:
        error = samples.uniform_flow_error(mesh, info, periodic)
    except AssertionError as failure:
        print(f"{mesh.name:28} FAILED: {failure}", flush=True)
        return False
    passed = error < samples.ROUND_OFF
    print(f"{mesh.name:28} {info['macro_elements']:7} elements, {len(periodic)} periodic pairs, "
          f"error {error:.1e}{'' if passed else '  FAILED'}", flush=True)
    return passed


if __name__ == "__main__":
    if not harness.SAMPLE_MESHES:
        sys.exit(__doc__)
    sys.exit(0 if all([check(mesh) for mesh in samples.sample_meshes()]) else 1)
