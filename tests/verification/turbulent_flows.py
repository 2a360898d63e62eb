"""Manufactured solutions of the negative Spalart-Allmaras model, above a wall at y = 0.

The model is written out here from Allmaras, Johnson and Spalart (2012), apart from the program's.
"""

import manufactured
from symbolic import divergence, dot, texts, x, y, z

CB1, CB2, SIGMA, KAPPA = 0.1355, 0.622, 2 / 3, 0.41
CW1, CW2, CW3 = CB1 / KAPPA**2 + (1 + CB2) / SIGMA, 0.3, 2
CV1, CT3, CT4, C2, C3, CN1 = 7.1, 1.2, 0.5, 0.7, 0.9, 16
PRANDTL, QCR = 0.9, 0.3
VISCOSITY = 0.02


class Flow(manufactured.Flow):
    """chi has the sign of `peak` everywhere, and about that size at y = 1."""

    def __init__(self, dimension, peak, qcr=False):
        depth = z if dimension == 3 else 0
        shear = y * (4 + x) if qcr else y * (3 + x + y * y)
        velocity = [shear, -0.5 * y * y, y * (1 + depth)][:dimension]
        super().__init__(1 + 0.2 * x - 0.3 * y, velocity, 1 + 0.2 * y * (y + x), mach=0.1,
                         viscosity=VISCOSITY)
        self.is_negative, self.qcr = peak < 0, qcr
        self.chi = peak * y * (1 + 0.3 * x - 0.4 * y + 0.2 * depth)
        self.nu_tilde = VISCOSITY * self.chi / self.density

    def _gradient(self, field):
        return [field.derivative(k) for k in self.axes]

    def _eddy_stress(self, eddy):
        stress = [self._strain(i) for i in self.axes]
        if self.qcr:
            slopes = [self._gradient(entry) for entry in self.velocity]
            size = sum(entry**2 for row in slopes for entry in row if entry.number != 0)**0.5
            spin = [[slopes[i][k] - slopes[k][i] if i != k else 0 for k in self.axes]
                    for i in self.axes]
            stress = [[stress[i][j] - QCR * (dot(spin[i], stress[j]) + dot(spin[j], stress[i]))
                       / size for j in self.axes] for i in self.axes]
        return [[eddy * entry for entry in row] for row in stress]

    def _production_less_destruction(self):
        """As text, since it has branches."""
        v, chi, nu = self.velocity, f"({self.chi})", f"({self.nu_tilde})"
        omega = "sqrt({})".format(sum((v[i].derivative(k) - v[k].derivative(i))**2
                                      for i in self.axes for k in range(i)))
        if self.is_negative:
            return f"{CB1 * (1 - CT3)}*{omega}*{nu}+{CW1}*({nu}/y)^2"
        fv2 = f"(1-1/(1/{chi}+1/(1+({CV1}/{chi})^3)))"
        bar = f"({nu}*{fv2}/({KAPPA}*y)^2)"
        tilde = (f"({omega}+({bar}>=-{C2}*{omega}?{bar}:"
                 f"{omega}*({C2}^2*{omega}+{C3}*{bar})/(({C3}-2*{C2})*{omega}-{bar})))")
        r = f"min({nu}/({tilde}*({KAPPA}*y)^2),10)"
        fw = f"((1+{CW3}^6)/(1+({CW3}/((1-{CW2})*{r}+{CW2}*{r}^6))^6))^(1/6)"
        ft2 = f"{CT3}*exp(-{CT4}*{chi}^2)"
        return f"{CB1}*(1-{ft2})*{tilde}*{nu}-({CW1}*{fw}-{CB1}*{ft2}/{KAPPA}^2)*({nu}/y)^2"

    def _nu_tilde_source(self):
        rho, slope = self.density, self._gradient(self.nu_tilde)
        fn = 2 * CN1 / (CN1 - self.chi**3) - 1 if self.is_negative else 1
        diffusion = VISCOSITY / SIGMA * (1 + self.chi * fn)
        rest = (divergence([rho * self.nu_tilde * entry for entry in self.velocity])
                - divergence([diffusion * entry for entry in slope])
                - CB2 / SIGMA * rho * dot(slope, slope)
                + diffusion / rho * dot(self._gradient(rho), slope))
        return f"{rest}-({rho})*({self._production_less_destruction()})"

    def source(self):
        source = {**super().source(), "nu_tilde": self._nu_tilde_source()}
        if self.is_negative:
            return source
        eddy = VISCOSITY * self.chi**4 / (self.chi**3 + CV1**3)
        stress = self._eddy_stress(eddy)
        heat = [eddy * self.heat_capacity / PRANDTL * entry
                for entry in self._gradient(self.temperature)]
        forces = texts(divergence(row) for row in stress)
        power = divergence([dot(stress[k], self.velocity) + heat[k] for k in self.axes])
        source["momentum"] = [f"{own}-({force})" for own, force in zip(source["momentum"], forces)]
        source["energy"] += f"-({power})"
        return source

    def state(self):
        return {**super().state(), "nu_tilde": str(self.nu_tilde)}

    def box_deck(self, cells, degree):
        """It starts from the answer, so that only the equations are put to the test."""
        boundaries = [{"sides": ["ymin"], "type": "wall", "temperature": 1},
                      {"sides": ["rest"], "type": "prescribed", **self.state()}]
        return {**self.deck(None, boundaries, None), "initial": self.state(),
                "mesh": {"box": {"cells": [cells] * len(self.axes)}},
                "turbulence": {"model": "spalart-allmaras", "qcr": self.qcr},
                "discretization": {"subdivisions": 1, "degree": degree}}
