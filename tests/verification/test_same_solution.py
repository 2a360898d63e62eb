"""How the equations are solved, and on how many ranks, does not change their solution."""

import itertools
import json
import unittest

import numpy as np

import harness
import small_flows
from harness import changed
from small_flows import CHANNEL, TIGHT, WAVES

PLAIN = {"condensation": "one-layer", "krylov": "direct", "precision": "double"}


def solver_choices():
    """Every combination that the deck's schema offers."""
    schema = json.loads((harness.SOURCE_DIR / "docs/deck.schema.json").read_text(encoding="utf-8"))
    keys = schema["properties"]["solver"]["properties"]
    names = ("krylov", "preconditioner", "condensation", "precision")
    for values in itertools.product(*(keys[name]["enum"] for name in names)):
        krylov, preconditioner = values[:2]
        if values[:2] != ("gmres", "inner-gmres") and (krylov != "direct" or
                                                       preconditioner == "auto"):
            yield dict(zip(names, values))


def write_two_blocks(path):
    """The unit square as a Gmsh file: four triangles in `left` and four in `right`."""
    nodes = [f"{1 + i + 3 * j} {i / 2} {j / 2} 0" for j in range(3) for i in range(3)]
    cells = [f"2 2 {1 + i} {1 + i} {a} {b} {a + 4}" for j in range(2) for i in range(2)
             for a in [1 + i + 3 * j] for b in (a + 1, a + 3)]
    path.write_text("\n".join([
        "$MeshFormat", "2.2 0 8", "$EndMeshFormat",
        "$PhysicalNames", "2", '2 1 "left"', '2 2 "right"', "$EndPhysicalNames",
        "$Nodes", "9", *nodes, "$EndNodes",
        "$Elements", "8", *(f"{n} {cell}" for n, cell in enumerate(cells, 1)), "$EndElements", ""]))
    return path


class SameSolution(small_flows.Case):
    def test_every_solver(self):
        reference = self.solve(changed(CHANNEL, solver=PLAIN))
        for solver, ranks in zip(solver_choices(), itertools.cycle((1, 2, 1, 3, 1))):
            with self.subTest(ranks=ranks, **solver):
                run = self.solve(changed(CHANNEL, solver=solver), ranks=ranks)
                self.assertEqual(run.summary["ranks"], ranks)
                self.assert_same_state(run, reference)

    def test_in_three_dimensions(self):
        couette = harness.EXAMPLES / "couette.yaml"
        for m, p in (1, 2), (2, 1):
            size = f"discretization.subdivisions={m}", f"discretization.degree={p}"
            reference = self.solve(couette, *size, f"solver={json.dumps({**TIGHT, **PLAIN})}")
            for ranks in 1, 3:
                with self.subTest(m=m, p=p, ranks=ranks):
                    run = self.solve(couette, *size, "solver.tolerance=1e-10", ranks=ranks)
                    self.assert_same_state(run, reference, 1e-7)  # the pressure is 32

    def test_in_time(self):
        deck = changed(WAVES, solver=TIGHT, time={"end": 0.5})
        reference = self.solve(changed(deck, solver=PLAIN))
        for ranks, solver in enumerate(({}, {"krylov": "gmres", "preconditioner": "face"},
                                        {"condensation": "one-layer"}), 1):
            with self.subTest(ranks=ranks, **solver):
                self.assert_same_run(self.solve(changed(deck, solver=solver), ranks=ranks),
                                     reference)

    def test_more_ranks_than_elements(self):
        deck = changed(CHANNEL, mesh={"box": {"cells": [1, 1]}})
        reference = self.solve(deck)
        for solver in {}, PLAIN, {"preconditioner": "inner-gmres"}, {"preconditioner": "two-level"}:
            with self.subTest(**solver):
                self.assert_same_state(self.solve(changed(deck, solver=solver), ranks=3), reference)

    def test_a_fine_mesh_takes_few_more_iterations(self):
        """Both have the coarse level on vertices. With ILU alone the iterations triple."""
        deck = changed(CHANNEL, discretization={"subdivisions": 1, "degree": 1})
        coarse, fine = (self.solve(deck, f"mesh.box.cells={[n, n]}", ranks=2) for n in (27, 54))
        self.assertLess(fine.summary["linear_iterations"],
                        1.3 * coarse.summary["linear_iterations"])
        self.assert_same_state(coarse, self.solve(deck, "mesh.box.cells=[27, 27]",
                                                  "solver.preconditioner=ilu"))

    def test_mixed_subdivisions(self):
        deck = {**CHANNEL, "mesh": {"file": write_two_blocks(self.new_folder() / "blocks.msh")}}
        reference = self.solve(deck, "discretization.subdivisions={default: 1, right: 4}")
        subdivisions = np.unique(reference.fields.cell_values["subdivisions"], return_counts=True)
        self.assert_close(subdivisions, [[1, 4], [4 * 2**2, 4 * 8**2]], 0)
        for ranks, given in (2, "{default: 4, left: 1}"), (3, "'x > 0.5 ? 4 : 1'"):
            with self.subTest(given):
                run = self.solve(deck, f"discretization.subdivisions={given}", ranks=ranks)
                self.assert_same_state(run, reference)
                self.assertEqual(len(np.unique(run.fields.cell_values["rank"])), ranks)


if __name__ == "__main__":
    unittest.main()
