"""The portable build beside the native one."""

import subprocess
import tempfile

from measuring import LIBRARY, Clock, Job, Missing, harness, ratios, seconds

PORTABLE = harness.SOURCE_DIR / "build/package/bin/macroflow"


def job(program, *words):
    def take():
        with tempfile.TemporaryDirectory() as folder, Clock() as clock:
            subprocess.run([program, "run", *words, "--quiet"], cwd=folder, check=True,
                           env=harness.ENVIRONMENT)
        return {"core_seconds": clock.core_seconds}

    return Job(" ".join(map(str, [program, *words])), [LIBRARY], take)


def package(bench):
    """A steady flow and an unsteady one."""
    if not PORTABLE.exists():
        raise Missing("build it with: cmake --preset package && cmake --build --preset package")
    for example, *settings in (("sphere", "discretization={subdivisions: 1, degree: 2}"),
                               ("taylor_green_re100", "discretization.degree=3", "time.end=4")):
        words = [harness.EXAMPLES / f"{example}.yaml", *(f"--set={text}" for text in settings)]
        results = bench.compare({program: job(program, *words)
                                 for program in (PORTABLE, harness.PROGRAM)}, rounds=3)
        bench.bound(f"{example}: portable over native", ratios(*map(seconds, results.values())),
                    high=1.15)
