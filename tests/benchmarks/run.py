"""Runs the benchmarks, and prints tables and ratios. Let nothing else run meanwhile.

The exit status is 1 if a figure misses its target. MF_PROGRAM names the program.
"""

import argparse
import pathlib
import sys

import equal_accuracy
import measuring
import moving_shocks
import package
import paper
import peers
import scale
import settings
import small_elements

STUDIES = {study.__name__: study for study in (
    small_elements.tutorials, equal_accuracy.cylinder, equal_accuracy.aerofoil, peers.vortex,
    peers.sphere, moving_shocks.step, moving_shocks.step_error, moving_shocks.sod,
    small_elements.element_memory, small_elements.release, settings.lean, settings.baseline,
    settings.mach, settings.subdivisions, settings.adaptation, paper.whole_sphere, paper.couette,
    paper.layers, paper.steps, paper.whole_run, scale.ranks, scale.size, scale.weak,
    scale.iterations, scale.model, package.package)}


def main():
    listed = "\n".join(f"  {name:16}{study.__doc__.splitlines()[0]}"
                       for name, study in STUDIES.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog="studies:\n" + listed,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="by default all")
    parser.add_argument("--results", type=pathlib.Path, default="benchmarks.out", metavar="FOLDER",
                        help="for the measurements and the pictures")
    parser.add_argument("--rounds", type=int, help="of each comparison; long ones have 1, others 3")
    parser.add_argument("--resume", action="store_true",
                        help="use the measurements there that were made with the same build")
    parser.add_argument("--quick", action="store_true", help="tiny cases, only to try the script")
    bench = measuring.Bench(parser.parse_args())
    if not set(bench.options.studies) <= set(STUDIES):
        parser.error(f"the studies are {', '.join(STUDIES)}")
    bench.options.results.mkdir(parents=True, exist_ok=True)
    for name in bench.options.studies or STUDIES:
        print(f"\n{name}: {STUDIES[name].__doc__.splitlines()[0]}", flush=True)
        try:
            STUDIES[name](bench)
        except measuring.Missing as missing:
            print(f"skipped: {missing}")
    sys.exit(bench.misses > 0)


if __name__ == "__main__":
    main()
