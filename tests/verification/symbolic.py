"""Expressions of x, y and z that can be differentiated, evaluated and written into a deck."""

import numpy as np

_FUNCTIONS = {"sin": np.sin, "cos": np.cos, "exp": np.exp, "ln": np.log}


class Expression:
    """A tree. `kind` is "+", "*", "^" (to a number), a function's name, or "linear".

    The parts of a linear expression are the factors of x, y, z and 1. Folding these as far as
    possible keeps a source term within the length that a deck allows.
    """

    def __init__(self, kind, *parts):
        self.kind, self.parts = kind, parts
        self.number = parts[3] if kind == "linear" and not any(parts[:3]) else None

    def __add__(self, other):
        a, b = self, expression(other)
        if a.kind == b.kind == "linear":
            return Expression("linear", *(p + q for p, q in zip(a.parts, b.parts)))
        return b if a.number == 0 else a if b.number == 0 else Expression("+", a, b)

    def __mul__(self, other):
        a, b = self, expression(other)
        if b.number is not None:
            a, b = b, a
        if a.number is not None and b.kind == "linear":
            return Expression("linear", *(a.number * part for part in b.parts))
        if a.number is not None and b.kind == "*":
            return a * b.parts[0] * b.parts[1]
        return a if a.number == 0 else b if a.number == 1 else Expression("*", a, b)

    def __pow__(self, power):
        return self if power == 1 else Expression("^", self, power)

    def __neg__(self):
        return -1 * self

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return other + -self

    def __truediv__(self, other):
        return self * other**-1

    def __rtruediv__(self, other):
        return other * self**-1

    __radd__, __rmul__ = __add__, __mul__

    def derivative(self, axis):
        if self.kind == "linear":
            return expression(self.parts[axis])
        a, b = self.parts[0], self.parts[-1]
        if self.kind == "+":
            return a.derivative(axis) + b.derivative(axis)
        if self.kind == "*":
            return a.derivative(axis) * b + a * b.derivative(axis)
        if self.kind == "^":
            return b * a**(b - 1) * a.derivative(axis)
        outer = {"sin": cos(a), "cos": -sin(a), "exp": self, "ln": 1 / a}
        return outer[self.kind] * a.derivative(axis)

    def at(self, points):
        """The values at points (count, dimension)."""
        a, b = self.parts[0], self.parts[-1]
        if self.kind == "linear":
            return points @ self.parts[:points.shape[1]] + b
        if self.kind == "+":
            return a.at(points) + b.at(points)
        if self.kind == "*":
            return a.at(points) * b.at(points)
        if self.kind == "^":
            return a.at(points)**b
        return _FUNCTIONS[self.kind](a.at(points))

    def __str__(self):
        a, b = self.parts[0], self.parts[-1]
        if self.kind == "linear":
            terms = zip(self.parts, ["*x", "*y", "*z", ""])
            return "".join(f"{part:+.14g}{axis}" for part, axis in terms if part).lstrip("+") or "0"
        if self.kind == "+":
            return f"{a}+{b}".replace("+-", "-")
        if self.kind == "*":
            return f"{a._as_factor()}*{b._as_factor()}"
        if self.kind == "^":
            return f"({a})^{b}"
        return f"{self.kind}({a})"

    def _as_factor(self):
        is_sum = self.kind in ("+", "linear") and self.number is None
        return f"({self})" if is_sum else str(self)


def expression(value):
    return value if isinstance(value, Expression) else Expression("linear", 0, 0, 0, float(value))


def _function(name):
    return lambda argument: Expression(name, argument)


sin, cos, exp, ln = map(_function, _FUNCTIONS)
x, y, z = (Expression("linear", *row) for row in np.eye(3, 4).tolist())


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def divergence(vector):
    return sum(entry.derivative(axis) for axis, entry in enumerate(vector))


def texts(vector):
    return [str(entry) for entry in vector]
