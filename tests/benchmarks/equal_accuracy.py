"""The time to a given error of the drag beside SU2, with each program on meshes that suit it.

SU2 has orthogonal rings of quadrilaterals, graded towards the wall, and its correction for low Mach
numbers, without which it is 5% off on the cylinder at 64 cells around. macroflow has the examples'
curved meshes from Gmsh, at m = 1. Each program is measured against its own limit.
"""

import itertools

import numpy as np

import su2
from measuring import macroflow, ratios, seconds, spread, table

SETTLED = "solver.force_tolerance=1e-3"
STEADY_CYLINDER = ("constants.reynolds=40", "time={scheme: steady}", "output.every=0",
                   "boundaries=[{sides: [cylinder], type: wall}, {sides: [outer], type: farfield}]")


def radii(layers, far, core):
    """From 1 to `far`, with steps in proportion to `core` plus the distance from 1."""
    return 1 + core * ((1 + (far - 1) / core) ** np.linspace(0, 1, layers + 1)[:, None] - 1)


def cylinder_ring(n):
    """With n cells around, which are half as wide behind as on average."""
    angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
    return 0.5 * radii(3 * n // 4, 120, 0.3) * np.exp(1j * (angles - 0.5 * np.sin(angles)))


def aerofoil_ring(n):
    """Drawn where the map of Karman and Trefftz has made the aerofoil nearly a circle."""
    root, nose, power = 1.008930411365, 0.008, 2 - np.radians(16) / np.pi
    angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
    side = np.cos((angles - 0.3 * np.sin(angles)) / 2) * np.sqrt(root)
    x = side**2
    y = 0.6 * (0.2969 * abs(side) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    wall = (x + 1j * np.sign(side) * y)[1:] / root
    opened = np.append(0, ((wall - 1) / (wall - nose)) ** (1 / power))
    circle = (1 + opened) / (1 - opened)
    centre = (circle.real.min() + 1) / 2
    ring = centre + (circle - centre) * radii(3 * n // 4, 100 * 2 * power, 0.03)
    closed = ((ring - 1) / (ring + 1)) ** power
    return (1 - nose * closed) / (1 - closed)


def drag(result):
    return result["drag"] if "drag" in result else next(iter(result["forces"].values()))[
        "coefficient"][0]


def time_to(target, runs, limit):
    """Of the coarsest run from which all are within the target; else of the finest."""
    within = list(itertools.takewhile(lambda found: abs(drag(found[0]) / limit - 1) <= target,
                                      reversed(runs)))
    return seconds(within[-1] if within else runs[-1]), bool(within)


def compare(bench, name, target, example, ring, sizes, settings):
    def ours(m, p, *more):
        return macroflow(*example, f"discretization={{subdivisions: {m}, degree: {p}}}", *more)

    def theirs(n):
        path = bench.options.results.resolve() / f"{name}_{n}.su2"
        su2.write_ring(path, ring(n))
        return su2.job(path, dict(su2.LAMINAR, **su2.body("wall"), LOW_MACH_CORR="YES", **settings))

    sizes = bench.pick(sizes, (32, 48))
    results = bench.compare({
        **{("macroflow", f"p = {p}"): ours(1, p, SETTLED) for p in bench.pick((2, 3, 4, 5), (2,))},
        **{("SU2", f"{n} x {3 * n // 4} cells"): theirs(n) for n in sizes}})
    runs = {program: [found for label, found in results.items() if label[0] == program]
            for program in ("macroflow", "SU2")}
    coarse, fine = (drag(found[0]) for found in runs["SU2"][-2:])
    limits = {"macroflow": drag(bench.compare({"": ours(*bench.pick((2, 4), (1, 3)))})[""][0]),
              "SU2": fine + (fine - coarse) / ((sizes[-1] / sizes[-2]) ** 2 - 1)}  # Richardson's
    print(f"{name}: the limits are {limits['macroflow']:.5g} and SU2's {limits['SU2']:.5g}")
    table(["", "", "error, %", "core seconds"],
          [[*label, 100 * (drag(found[0]) / limits[label[0]] - 1), spread(seconds(found))]
           for label, found in results.items()])
    (own, is_reached), (peer, peer_has_reached) = (
        time_to(target, runs[program], limits[program]) for program in runs)
    if not peer_has_reached:
        print("SU2 does not reach the target on these meshes, so the ratio is a lower bound")
    bench.bound(f"{name}: SU2's time to {100 * target:g}% over macroflow's",
                ratios(peer, own) if is_reached else [float("nan")], low=10)


def cylinder(bench):
    """The drag of a cylinder at Re = 40 to 0.2%, beside SU2."""
    compare(bench, "cylinder", 0.002, ("cylinder", *STEADY_CYLINDER), cylinder_ring,
            (48, 64, 96, 128), dict(MACH_NUMBER=0.1, REYNOLDS_NUMBER=40))


def aerofoil(bench):
    """The drag of the laminar NACA 0012 at Re = 5000 to 0.5%, beside SU2."""
    compare(bench, "aerofoil", 0.005, ("naca0012",), aerofoil_ring, (96, 128, 160, 192),
            dict(MACH_NUMBER=0.5, REYNOLDS_NUMBER=5000, NUM_METHOD_GRAD="GREEN_GAUSS",
                 CFL_NUMBER=20, CFL_ADAPT_PARAM="0.1, 1.5, 20, 1e4"))
