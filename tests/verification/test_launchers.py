"""Under the launcher of another MPI, which is known by the variables that it sets."""

import unittest

import harness
from small_flows import SHEAR

BRIEF = "time.end=0.01"


class Launchers(harness.Case):
    def run_under(self, ranks=1, **variables):
        return harness.Run(SHEAR, BRIEF, ranks=ranks, env={**harness.ENVIRONMENT, **variables})

    def test_separate_copies_are_refused(self):
        for name in ("OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE",
                     "SLURM_STEP_NUM_TASKS"):
            with self.subTest(name):
                run = self.run_under(**{name: "4"})
                self.assertEqual(run.status, 1)
                self.assertRegex(run.stderr, f"4 processes.*separate copies.*mpirun.*{name}=1")
                self.assertFalse(run.directory.exists())

    def test_one_process_in_a_larger_job_runs(self):
        for variables in ({"SLURM_NTASKS": "4"}, {"PMI_SIZE": "1", "SLURM_STEP_NUM_TASKS": "4"},
                          {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PTY_PORT": "1"}):
            run = self.run_under(**variables)
            self.assertEqual((run.status, run.stderr), (0, ""), variables)

    def test_its_own_launcher_runs_within_another(self):
        run = self.run_under(ranks=2, SLURM_STEP_NUM_TASKS="4")
        self.assertEqual((run.status, run.summary["ranks"]), (0, 2))


if __name__ == "__main__":
    unittest.main()
