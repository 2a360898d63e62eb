"""The Couette example against the table of Badrkhani, ten Eikelder, Hiemstra and Schillinger."""

import unittest

import harness

# By m and p: L2 errors of density, the first velocity and total energy.
PUBLISHED = {(2, 4): (1.72e-6, 7.05e-6, 1.13e-4),
             (4, 2): (6.71e-5, 2.21e-4, 4.30e-3),
             (8, 1): (6.41e-4, 1.67e-3, 4.15e-2)}


class Couette(harness.Case):
    def test_has_the_published_unknowns_and_errors(self):
        for (m, p), errors in PUBLISHED.items():
            with self.subTest(m=m, p=p):
                summary = self.solve(harness.EXAMPLES / "couette.yaml",
                                     f"discretization.subdivisions={m}",
                                     f"discretization.degree={p}").summary
                self.assertEqual(summary["status"], "converged")
                self.assertEqual(summary["macro_elements"], 12)
                self.assertEqual(summary["unknowns"], {"local": 39600, "trace": 6750})
                for name, error in zip(("density", "velocity_x", "total_energy"), errors):
                    self.assertLessEqual(summary["errors"][name], error, name)


if __name__ == "__main__":
    unittest.main()
