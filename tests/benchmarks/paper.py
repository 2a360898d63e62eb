"""The paper's studies of cost, again."""

import subprocess

from measuring import harness, macroflow, require, resolution, seconds, spread, table
from peers import dissipation_error, drag
from settings import PAPERS_BEST, PAPERS_FLUX, VORTEX

PLAIN = "solver={krylov: gmres, preconditioner: face, precision: double}"
SOLVERS = {"GMRES": [PAPERS_FLUX, PLAIN], "FGMRES": [PAPERS_FLUX, PAPERS_BEST], "default": []}


def cubes(folder):
    """The paper's meshes by m: the example's 12 tetrahedra at m = 4, each cut in eight at m = 2."""
    require("gmsh", package="gmsh")
    meshes = {4: harness.EXAMPLES / "meshes/cube12.msh"}
    for m in 2, 1:
        meshes[m] = folder.resolve() / f"cube_m{m}.msh"
        subprocess.run(["gmsh", meshes[2 * m], "-refine", "-v", "1", "-o", meshes[m]], check=True)
    return meshes


def couette(bench):
    """768 sub-elements of degree 3, until the residual has fallen by 1e-12 or two minutes pass."""
    meshes = cubes(bench.options.results)
    results = bench.compare({(m, name): macroflow(
        "couette", f"mesh.file={meshes[m]}", *resolution(m, bench.pick(3, 1)), *solver,
        "solver.tolerance=1e-12", "time.wall_limit=120")
        for m in bench.pick((1, 2, 4), (4,)) for name, solver in SOLVERS.items()})
    table(["m", "solver", "local unknowns", "trace unknowns", "residual", "nonlinear iterations",
           "linear iterations", "operator applications", "core seconds"],
          [[*label, *found[0]["unknowns"].values(), *(found[0][key] for key in (
              "residual", "nonlinear_iterations", "linear_iterations", "operator_applications")),
            spread(seconds(found))]
           for label, found in results.items()])


def layers(bench):
    """Couette flow on 12 macro-elements with one layer of condensation and with two."""
    results = bench.compare({(m, p, kind): macroflow(
        "couette", *resolution(m, p), *SOLVERS["FGMRES"], f"solver.condensation={kind}")
        for m, p in bench.pick([(2, 4), (4, 2), (8, 1)], [(2, 1)])
        for kind in ("one-layer", "two-layer")})
    table(["m", "p", "condensation", "local seconds", "trace seconds"],
          [[*label, float(found[0]["seconds"]["local"]), float(found[0]["seconds"]["trace"])]
           for label, found in results.items()])


def steps(bench):
    """The first two steps of the vortex on meshes of the paper's sizes. The largest needs 10 GB."""
    results = bench.compare({(m, p, str(cells)): macroflow(
        VORTEX, f"mesh.box.cells={cells}", *resolution(m, p), "time.end=1.5")
        for cells in bench.pick([[5, 4, 4], [6, 5, 5], [7, 6, 6]], [[2, 2, 2]])
        for m, p in bench.pick([(2, 4), (4, 2)], [(2, 1)])})
    table(["m", "p", "macro-elements", "linear iterations", "core seconds", "GB"],
          [[m, p, found[0]["macro_elements"], found[0]["linear_iterations"], spread(seconds(found)),
            found[0]["peak_memory_bytes"] / 1e9] for (m, p, _), found in results.items()])


def whole_run(bench):
    """The vortex on 480 macro-elements at (4, 2), to t = 15."""
    found = bench.compare({"": macroflow(VORTEX, "mesh.box.cells=[5, 4, 4]", *bench.pick(
        resolution(4, 2), [*resolution(1, 1), "time.end=0.75"]))})[""]
    print(f"error: {dissipation_error(None, found[0]):.2f}%; {found[0]['linear_iterations']} "
          f"linear iterations")
    bench.bound("core minutes", [value / 60 for value in seconds(found)], high=20)


def whole_sphere(bench):
    """The paper's sphere at its full size, on two ranks. It needs 22 GB."""
    require("gmsh", package="gmsh")
    mesh = bench.options.results.resolve() / "whole_sphere.msh"
    wall, growth = bench.pick(("0.145", "0.258"), ("0.5", "0.7"))
    subprocess.run(["gmsh", "-3", harness.EXAMPLES / "meshes/sphere.geo", "-v", "1", "-o", mesh,
                    "-setnumber", "whole", "1", "-setnumber", "wall", wall,
                    "-setnumber", "growth", growth], check=True)
    found = bench.compare({"": macroflow(
        "sphere", f"mesh.file={mesh}", "mesh.curve=true", *resolution(*bench.pick((2, 3), (1, 1))),
        "boundaries=[{sides: [sphere], type: wall}, {sides: [outer], type: farfield}]",
        "output.forces=[{sides: [sphere], reference: {area: pi/4}}]", ranks=2)})[""]
    print(*(f"{key} {found[0][key]};" for key in (
        "status", "macro_elements", "preconditioner", "nonlinear_iterations", "linear_iterations")),
        f"drag {drag(found[0]):.4f}")
    bench.bound("core hours", [value / 3600 for value in seconds(found)], high=1)
    bench.bound("GB", [result["peak_memory_bytes"] / 1e9 for result in found], high=22)
