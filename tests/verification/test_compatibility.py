"""What was written against a release, or by it, still works. test_restarts.py has more checkpoints.

fixtures/released holds the first release's header and its example program, as they were.
"""

import pathlib
import re
import shutil
import subprocess
import unittest

import numpy as np
import yaml

import harness
from small_flows import shear_means, shear_rate

FIXTURES = pathlib.Path(__file__).resolve().parent / "fixtures"
RELEASED_PROGRAM = pathlib.Path(harness.PROGRAM).with_name("released_sweep")
COARSE = "discretization={subdivisions: 1, degree: 1}"


def declarations(header):
    """Whole structs, enums and prototypes, without comments or layout."""
    text = header.read_text(encoding="utf-8")
    text = re.sub(r"(?ms)//.*?$|^#ifdef __cplusplus.*?^#endif|^#.*?$", "", text)
    return {" ".join(found.split()) for found in re.findall(r"(?:[^;{]|\{[^}]*\})+;", text)}


class Library(harness.Case):
    def test_keeps_every_declaration(self):
        released = declarations(FIXTURES / "released/macroflow.h")
        self.assertIn("void mf_run_destroy(mf_run *run);", released)
        today = declarations(harness.SOURCE_DIR / "app/library/macroflow.h")
        self.assertEqual(released - today, set())

    def test_serves_a_released_program(self):
        """Plane Couette flow, slow enough to stay at one temperature: the friction is 2 / Re."""
        deck = """
            constants: {reynolds: 1}
            mesh: {box: {cells: [1, 1]}}
            discretization: {subdivisions: 1, degree: 2}
            gas: {gas_constant: 1e4, viscosity: 1/reynolds}
            initial: {density: 1, velocity: [0, 0], temperature: 1}
            periodic: [[xmin, xmax]]
            boundaries:
              - {sides: [ymin], type: wall, temperature: 1}
              - {sides: [ymax], type: wall, temperature: 1, velocity: [1, 0]}
            output: {forces: [{sides: [ymin], reference: {density: 1, speed: 1, area: 1}}]}
            """
        folder = self.new_folder()
        done = subprocess.run(
            [*harness.MPIEXEC, "2", RELEASED_PROGRAM, harness.deck_file(deck, folder), "ymin",
             "4", "10"], cwd=folder, env=harness.ENVIRONMENT, stdin=subprocess.DEVNULL,
            capture_output=True, text=True, timeout=600)
        self.assertEqual(done.returncode, 0, done.stderr)
        drags = [float(line.split()[3]) for line in done.stdout.splitlines()]
        self.assert_close(drags, [2 / 4, 2 / 10], 1e-4)


class Examples(harness.Case):
    def test_keep_their_constants(self):
        scaled = "mach p0 reynolds"
        for name, constants in {"blunt_body": "mach", "cylinder": scaled, "sphere": scaled,
                                "sphere_adaptive": scaled, "naca0012": scaled + " angle",
                                "naca0012_transonic": "mach p0 angle"}.items():
            deck = yaml.safe_load((harness.EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))
            self.assertLessEqual(set(constants.split()), deck["constants"].keys(), name)

    def test_the_aerofoils_have_unit_speed_and_an_angle_in_radians(self):
        for name in "naca0012", "naca0012_transonic":
            fields = self.solve(harness.EXAMPLES / f"{name}.yaml", COARSE, "constants.mach=0.3",
                                "constants.angle=0.1", "gas.viscosity=0", "output.every=1",
                                "time.wall_limit=1e-6").fields
            for field, value in {"mach": 0.3, "density": 1, "velocity_y": np.sin(0.1)}.items():
                self.assert_close(fields[field][0], value, 1e-10, f"{name}: {field}")


class FirstFormat(harness.Case):
    version = 1

    def restart(self, deck, kind):
        folder = self.new_folder()
        (folder / "out").mkdir()
        shutil.copy(FIXTURES / f"version_{self.version}_{kind}.mfc", folder / "out/checkpoint.mfc")
        return self.solve(FIXTURES / deck, folder=folder, restart=True, ranks=2)

    def test_goes_on_in_3d(self):
        run = self.restart("shear_3d.yaml", "3d")
        self.assertEqual((run.history["step"][0], run.summary["steps"]), (21, 40))
        self.assert_close(list(run.summary["errors"].values()), 0, 1e-6)
        y, (rate, pressure) = run.fields.points[:, 1], shear_means(0.1, 0.4)
        self.assert_close(run.fields["velocity_z"][-1], 0.8 * shear_rate(0.4) * y, 1e-5)
        self.assert_close(run.fields["mean_velocity_z"][-1], 0.8 * rate * y, 4e-5)
        self.assert_close(run.fields["mean_pressure"][-1], pressure, 4e-5)

    def test_goes_on_to_a_steady_state(self):
        summary = self.restart("oblique.yaml", "steady").summary
        self.assertEqual(summary["status"], "converged")
        self.assert_close(list(summary["errors"].values()), 0, 1e-8)

    def test_gives_a_new_run_its_state_in_2d(self):
        checkpoint = FIXTURES / f"version_{self.version}_steady.mfc"
        fields = self.solve(FIXTURES / "oblique.yaml", f"initial={{checkpoint: '{checkpoint}'}}",
                            "time={scheme: dirk22, end: 0.1, step: 0.1}").fields
        profile = 5 + fields.points @ [-3, 4]
        for name, value in {"density": 1, "velocity_x": 0.04 * profile, "velocity_z": 0,
                            "velocity_y": 0.03 * profile, "pressure": 1}.items():
            self.assert_close(fields[name][0], value, 1e-8, name)


class SecondFormat(FirstFormat):
    version = 2


if __name__ == "__main__":
    unittest.main()
