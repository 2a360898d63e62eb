"""Every deck in examples/ is valid as it stands, and runs at the lowest resolution."""

import unittest

import yaml

import harness

DECKS = sorted(harness.EXAMPLES.glob("*.yaml"))


class Examples(harness.Case):
    def test_pass_the_check(self):
        self.assertTrue(DECKS)
        for deck in DECKS:
            with self.subTest(deck.name):
                checked = harness.macroflow("check", deck, cwd=self.new_folder())
                self.assertEqual(checked.returncode, 0, checked.stderr)

    def test_run(self):
        for deck in DECKS:
            with self.subTest(deck.name):
                given = yaml.safe_load(deck.read_text(encoding="utf-8"))
                time = given.get("time", {})
                coarse = ["adaptation.max_subdivisions=2"] * ("adaptation" in given)
                steady = time.get("scheme", "steady") == "steady"
                brief = "solver.tolerance=1e-3" if steady else f"time.end=({time['end']})/50"
                run = self.solve(deck, "discretization.subdivisions=1", "discretization.degree=1",
                                 brief, *coarse)
                self.assertEqual(run.summary["status"], "converged" if steady else "finished")


if __name__ == "__main__":
    unittest.main()
