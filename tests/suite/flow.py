"""One case of the sweep. A family states its flow on the flow's own scales and axes; this draws
the units, orientation, resolution and first guess, writes the deck, and scales the results back.

On those scales the reference length, speed, density, temperature and pressure are all 1.
"""

import math
import re

import numpy as np

import theory
import units
from judge import Figure
from units import GAMMA
from verification import grids

EPSILON = np.finfo(float).eps
# Sub-elements for each one at degree 3, so that all degrees have errors of about one size.
REFINEMENT = {1: 6, 2: 2, 3: 1, 4: 0.75}
GUESSES = "rest", "rest", "rest", "stream", "stream", "stream", "fast", "askew", "hot", "pressure"


def _rms(values):
    return math.sqrt(np.sum(np.square(values)) / len(values))


class Flow:
    def __init__(self, trial, draws):
        self.trial, self.draws = trial, draws
        self.prandtl = draws.choice([0.71, 0.71, 0.72, 1])

    def note(self, words):
        self.trial.outcome.parameters += f"{words} "

    def choose(self, *variants):
        variant = self.draws.choice(variants)
        self.note(variant)
        return variant

    def spread(self, low, high):
        """A number whose logarithm is uniform."""
        return low * (high / low)**self.draws.random()

    def draw(self, mach, reynolds=None, degrees=(1, 2, 2, 3, 3, 4), solid=0.25, order=8):
        """Takes ranges, the share of cases in 3-D, and the largest m p, which in 3-D is 4. No
        Reynolds number means inviscid flow."""
        low, high = mach
        # Six decades of slow flow would otherwise leave few cases that are compressible.
        compressible = high > 0.1 and self.draws.random() < 0.3
        self.mach = self.spread(max(low, 0.1) if compressible else low, high)
        # The mean free path, about Mach over Re, stays below a fiftieth of the length.
        self.reynolds = (self.spread(max(reynolds[0], 50 * self.mach), reynolds[1]) if reynolds
                         else math.inf)
        self.heating = (GAMMA - 1) * self.prandtl * self.mach**2  # mu U^2 / (k T)
        self.dynamic = GAMMA * self.mach**2  # rho U^2 / p
        self.dimension = 3 if self.draws.random() < solid else 2
        self.degree = self.draws.choice([p for p in degrees if self.dimension == 2 or p > 1])
        self.subdivisions = self.draws.choice(
            [m for m in (1, 1, 2, 2, 3, 4) if m * self.degree <= (order, 4)[self.dimension - 2]])
        system, self.scales = units.draw(self.draws, self.mach, self.reynolds)
        self.note(f"{self.dimension}-D M={self.mach:.2g} Re={self.reynolds:.2g} "
                  f"m={self.subdivisions} p={self.degree} {system}")
        self.axes = np.eye(self.dimension)
        if self.draws.random() < 0.3:
            self.note("turned")
            self.axes = np.linalg.qr([[self.draws.gauss(0, 1) for _ in row]
                                      for row in self.axes])[0]

    def cells(self, count):
        """Macro-elements that resolve as much as `count` sub-elements of degree 3."""
        return math.ceil(count * REFINEMENT[self.degree] / self.subdivisions)

    def mesh(self, cells, mapping, *, depth=0.5, curved=False, jitter=0.2):
        """Of a mapped unit square, which in 3-D is one cell deep. Half of the meshes have their
        vertices moved by up to `jitter` cells."""
        jitter = self.draws.choice([0, jitter])
        if jitter:
            self.note("jittered")

        def placed(points):
            plane = mapping(points[:, :2])
            return np.column_stack([plane, depth * points[:, 2:]]) @ self.axes.T

        grids.write(self.trial.folder, [*cells, 1][:self.dimension], placed, curved=curved,
                    jitter=jitter)

    def _guess(self, stream, closed):
        """A closed domain has unit density, since its first guess sets its mass."""
        kind, velocity = self.choose(*GUESSES), np.array(stream, dtype=float)
        temperature = pressure = 1
        if kind == "rest":
            velocity *= 0
        elif kind == "fast":
            velocity *= min(self.draws.uniform(2, 6), max(0.9 / self.mach, 1.5))
        elif kind == "askew":
            angle = self.draws.choice([math.pi, self.draws.uniform(-2, 2)])
            velocity = velocity @ [[math.cos(angle), math.sin(angle)],
                                   [-math.sin(angle), math.cos(angle)]]
        elif kind == "hot":
            temperature = self.spread(0.6, 1.7)
        elif kind == "pressure":
            pressure = 1 + self.draws.choice([-1, 1]) * self.spread(1e-3, 0.2)
        if closed:
            return {"velocity": velocity, "density": 1, "temperature": temperature * pressure}
        return {"velocity": velocity, "pressure": pressure, "temperature": temperature}

    def _placed(self, formula):
        """A formula of the deck's own coordinates."""
        def coordinate(match):
            weights = self.axes[:, "XYZ".index(match[0])] / self.scales.length
            return "(" + " + ".join(f"{w}*{axis}" for w, axis in zip(weights, "xyz") if w) + ")"
        return re.sub("[XYZ]", coordinate, formula)

    def _sum(self, weights, terms):
        pairs = [(weight, term) for weight, term in zip(weights, terms) if weight]
        if not any(isinstance(term, str) for _, term in pairs):
            return float(sum(weight * term for weight, term in pairs))
        return self._placed(" + ".join(f"{weight}*({term})" for weight, term in pairs))

    def _in_units(self, entry):
        """A state, boundary or source. Heat is on the scale of conduction, force on inertia's."""
        length, speed, density, temperature, pressure = self.scales
        heat_flux = density * speed**3 / (self.reynolds * self.heating)
        vectors = {"velocity": speed, "direction": 1, "momentum": density * speed**2 / length}
        scalars = {"density": density, "temperature": temperature, "pressure": pressure,
                   "total_temperature": temperature, "total_pressure": pressure, "where": 1,
                   "heat_flux": heat_flux, "energy": heat_flux / length}
        return {key: [self._sum(vectors[key] * row, value) for row in self.axes] if key in vectors
                else self._sum([scalars[key]], [value]) if key in scalars else value
                for key, value in entry.items()}

    def _gas(self, sutherland):
        length, speed, density, temperature, pressure = self.scales
        viscosity = density * speed * length / self.reynolds
        if sutherland:
            viscosity = {"sutherland": {"viscosity": viscosity, "temperature": temperature,
                                        "constant": sutherland * temperature}}
        return {"gas_constant": pressure / (density * temperature), "prandtl": self.prandtl,
                "viscosity": viscosity}

    def solve(self, boundaries, exact=None, *, stream=(1, 0), source=None, sutherland=None,
              **sections):
        """Returns the fields, on the flow's scales. `exact` is a state of formulas."""
        self.exact = exact
        self.closed = all(entry["type"] in ("wall", "slip") for entry in boundaries)
        guess = self._guess(stream, self.closed)
        self.note("|")
        if self.dimension == 3:
            if "periodic" in sections:
                sections["periodic"] = sections["periodic"] + [["zmin", "zmax"]]
            elif not any(entry["sides"] == "rest" for entry in boundaries):
                boundaries = boundaries + [{"sides": ["zmin", "zmax"], "type": "symmetry"}]
        if source:
            sections["source"] = self._in_units(source)
        self.results = self.trial.solve({
            "mesh": {"file": "grid.exo", "scale": self.scales.length},
            "discretization": {"subdivisions": self.subdivisions, "degree": self.degree},
            "gas": self._gas(sutherland),
            "initial": self._in_units(exact if exact and self.trial.options.from_exact else guess),
            "boundaries": [self._in_units(entry) for entry in boundaries], **sections})
        return self._scale_back(self.results.fields)

    def _scale_back(self, fields):
        fields.points = fields.points @ self.axes / self.scales.length
        velocity = np.stack([fields["velocity_" + axis] for axis in "xyz"[:self.dimension]], -1)
        fields.nodal["velocity"] = velocity @ self.axes / self.scales.speed
        for name in "density", "temperature", "pressure":
            fields.nodal[name] = fields[name] / getattr(self.scales, name)
        return fields

    def errors(self, velocity, temperature, pressure, *, speed=1, warming=0, drop=0):
        """Figures of the root mean square errors at the nodes, given their allowances.

        The scales are `speed`; the larger of `warming` and the kinetic energy's worth of
        temperature; and the larger of `drop` and rho U^2. Round-off is added to each allowance, and
        matters below Mach 1e-4: an EPSILON of pressure is EPSILON / Mach^2 of what drives the flow,
        and Re times more of the friction that holds it. Its factors are measured, with a margin.
        """
        fields = self.results.fields
        exact = {name: theory.evaluate(self.exact[name], fields.points)
                 for name in ("temperature", "pressure")}
        exact_velocity = np.column_stack([theory.evaluate(component, fields.points) for component
                                          in [*self.exact["velocity"], 0][:self.dimension]])
        found = fields["pressure"][-1]
        if self.closed:  # The mass, which is judged by itself, sets the level.
            found = found * (exact["pressure"].mean() / found.mean())
        warming, drop = max(warming, (GAMMA - 1) * self.mach**2), max(drop, self.dynamic)
        friction = 0.05 * self.reynolds if math.isfinite(self.reynolds) else 0
        figures = [
            Figure("velocity", _rms(fields["velocity"][-1] - exact_velocity) / speed,
                   velocity + (10 + friction) * EPSILON / drop),
            Figure("temperature", _rms(fields["temperature"][-1] - exact["temperature"]) / warming,
                   temperature + 1e6 * EPSILON / warming),
            Figure("pressure", _rms(found - exact["pressure"]) / drop,
                   pressure + 2000 * EPSILON / drop)]
        if self.closed:
            mass = self.results.history["mass"]
            figures.append(Figure("mass", mass[-1] / mass[0] - 1, 1e-9))
        return figures
