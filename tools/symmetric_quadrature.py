#!/usr/bin/python3
"""Finds the symmetric rules of components/element/quadrature_orbits.h and prints its rows.

A rule is a set of orbits: all the distinct permutations of one barycentric point, with one weight.
The monomials of degree d in barycentric coordinates span all polynomials up to d, and by symmetry
one equation serves all that differ by a permutation. They are homogeneous, so an orbit's weight
can be folded into the scale of its point. The unknowns are the logarithms of the scaled
coordinates, which makes every solution positive and interior. Levenberg-Marquardt solves the
equations from random starts, and Newton steps in extended precision give the last digits.
"""

from itertools import combinations_with_replacement, permutations
from math import factorial, prod
from typing import Any, Iterable, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

# The kinds of orbit, by which of the point's coordinates are equal.
KINDS: dict[int, list[tuple[int, ...]]] = {
    2: [(0, 0, 0), (0, 0, 1), (0, 1, 2)],
    3: [(0, 0, 0, 0), (0, 0, 0, 1), (0, 0, 1, 1), (0, 0, 1, 2), (0, 1, 2, 3)],
}

# Dimension, degree, the number of orbits of each kind, and the seed of the first start to try.
# Where there are several solutions, the seed leads to one that keeps well away from the sides.
RULES = [
    (2, 4, (0, 2, 0), 0),
    (2, 5, (1, 2, 0), 0),
    (2, 7, (0, 3, 1), 16),
    (2, 9, (1, 4, 1), 0),
    (2, 11, (1, 5, 2), 0),
    (2, 13, (1, 4, 4), 35),
    (3, 3, (0, 2, 0, 0, 0), 0),
    (3, 5, (0, 2, 1, 0, 0), 0),
    (3, 7, (1, 1, 1, 2, 0), 8),
    (3, 9, (1, 4, 1, 3, 0), 2947),
    (3, 11, (0, 6, 2, 5, 0), 386),
    (3, 13, (1, 5, 2, 8, 1), 989),
]


def simplex_mean(powers: Iterable[int]) -> np.longdouble:
    """The mean over the simplex of a product of powers of barycentric coordinates."""
    factors = list(powers)
    dimension = len(factors) - 1
    numerator = factorial(dimension) * prod(map(factorial, factors))
    return np.longdouble(numerator) / np.longdouble(factorial(dimension + sum(factors)))


class Equations:
    """The conditions for exactness, combined so that they test orthonormal polynomials."""

    def __init__(self, dimension: int, degree: int, counts: tuple[int, ...]) -> None:
        self.degree = degree
        self.orbits = [kind for kind, n in zip(KINDS[dimension], counts) for _ in range(n)]
        self.sizes = [len(set(permutations(kind))) for kind in self.orbits]
        starts = np.cumsum([0] + [kind[-1] + 1 for kind in self.orbits])
        # [orbit, coordinate, unknown]: 1 where the coordinate is that unknown
        self.select = np.eye(starts[-1])[starts[:-1, None] + np.array(self.orbits)]
        monomials = [powers for powers in
                     combinations_with_replacement(range(degree + 1), dimension + 1)
                     if sum(powers) == degree]
        # [monomial, permutation, coordinate]
        self.powers = np.array([list(permutations(powers)) for powers in monomials], dtype=float)
        self.means = np.array([simplex_mean(powers) for powers in monomials])
        gram = [[np.mean([simplex_mean(np.add(a, c).tolist()) for c in permutations(b)])
                 for b in monomials] for a in monomials]
        self.whiten = np.linalg.inv(np.linalg.cholesky(np.array(gram, dtype=float)))

    def evaluate(self, unknowns: Array) -> tuple[Array, Array]:
        """The residual, computed in the precision of the unknowns, and its Jacobian."""
        terms = np.exp(self.powers @ (self.select @ unknowns).T) / self.powers.shape[1]
        residual = (terms.sum(axis=(1, 2)) - self.means).astype(float)
        slopes = (terms.transpose(0, 2, 1) @ self.powers).astype(float)
        jacobian = slopes.reshape(len(residual), -1) @ self.select.reshape(-1, len(unknowns))
        return self.whiten @ residual, self.whiten @ jacobian

    def guess(self, seed: int) -> Array:
        """Random points of equal weight."""
        random = np.random.default_rng(seed)
        unknowns = []
        for kind, size in zip(self.orbits, self.sizes):
            point = random.dirichlet(np.ones(kind[-1] + 1)) + 0.02
            scale = (size / sum(self.sizes)) ** (1 / self.degree) / point.sum()
            unknowns.append(np.log(scale * point / np.bincount(kind)))
        return np.concatenate(unknowns)


def descend(equations: Equations, unknowns: Array) -> Optional[Array]:
    """Levenberg-Marquardt, which gives up when forty steps gain little."""
    residual, jacobian = equations.evaluate(unknowns)
    damping = 1.0
    history = [float(np.linalg.norm(residual))]
    while history[-1] > 1e-10:
        if len(history) > 40 and history[-1] > 0.9 * history[-40]:
            return None
        normal = jacobian.T @ jacobian + damping * np.eye(len(unknowns))
        trial = unknowns - np.clip(np.linalg.solve(normal, jacobian.T @ residual), -1, 1)
        trial_residual, trial_jacobian = equations.evaluate(trial)
        if np.linalg.norm(trial_residual) < history[-1]:
            unknowns, residual, jacobian = trial, trial_residual, trial_jacobian
            damping = max(damping / 3, 1e-10)
        else:
            damping *= 4
        history.append(float(np.linalg.norm(residual)))
    return unknowns


def polish(equations: Equations, unknowns: Array) -> Array:
    unknowns = unknowns.astype(np.longdouble)
    for _ in range(4):
        residual, jacobian = equations.evaluate(unknowns)
        unknowns -= np.linalg.lstsq(jacobian, residual, rcond=None)[0]
    return unknowns


def find_rule(equations: Equations, seed: int) -> tuple[Array, Array]:
    """A point of each orbit, and the weight of each of the orbit's points."""
    while (unknowns := descend(equations, equations.guess(seed))) is None:
        seed += 1
    scaled = np.exp(equations.select @ polish(equations, unknowns))
    scales = scaled.sum(axis=1)
    return scaled / scales[:, None], scales ** equations.degree / equations.sizes


def braces(values: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, values)) + "}"


def main() -> None:
    for dimension, degree, counts, seed in RULES:
        for point, weight in zip(*find_rule(Equations(dimension, degree, counts), seed)):
            values, repeats = np.unique(point.astype(float), return_counts=True)
            row = [dimension, degree, float(weight), braces(repeats), braces(values[:-1])]
            print(f"    {braces(row)},".replace("{}", "{0}"))


if __name__ == "__main__":
    main()
