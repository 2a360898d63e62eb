"""A mesh of curved tetrahedra for examples/sphere.yaml, graded as OpenFOAM's hexahedra are.

Rings of points run from the front of the sphere to its back. The triangles between them are swept
outwards in layers, and each prism is cut into three.
"""

import itertools

import numpy as np

WALL, FAR = 0.5, 30
SETS = "sphere", "outer", "planes"
EDGES = (0, 1), (1, 2), (0, 2), (0, 3), (2, 3), (1, 3)  # in Gmsh's order; a triangle has the first


def surface(n, wake):
    """Returns the unit vectors of n + 1 rings on a quarter sphere, and the triangles."""
    points, triangles, last = [], [], []
    for k in range(n + 1):
        polar, segments = np.pi * k / n, min(k, n - k)
        polar -= wake * np.sin(polar)
        ring = list(range(len(points), len(points) + segments + 1))
        points += [(np.cos(polar), np.sin(polar) * np.cos(around), np.sin(polar) * np.sin(around))
                   for around in np.linspace(0, np.pi / 2, segments + 1)]
        short, long = sorted((last, ring), key=len)
        triangles += zip(short, long, long[1:])
        triangles += zip(short, short[1:], long[1:])
        last = ring
    return np.array(points), triangles


def tetrahedra(triangles, layers):
    """A vertex is (layer, point). Sorted corners make neighbours cut their common side alike."""
    for layer, corners in itertools.product(range(layers), map(sorted, triangles)):
        prism = [(level, point) for level in (layer, layer + 1) for point in corners]
        yield from (prism[first:first + 4] for first in range(3))


def write(path, n, core, wake):
    """With n steps from front to back, and n layers.

    The layers grow in proportion to `core` plus their distance from the wall. The rings are closer
    by the fraction `wake` behind the sphere, and further apart before it.
    """
    directions, triangles = surface(n, wake)
    nodes, elements = {}, []

    def place(a, b):
        direction = directions[a[1]] + directions[b[1]]
        radius = WALL + core * ((1 + (FAR - WALL) / core) ** ((a[0] + b[0]) / (2 * n)) - 1)
        return radius * direction / np.linalg.norm(direction)

    def add(kind, group, corners):
        pairs = [(v, v) for v in corners] + [
            tuple(sorted((corners[a], corners[b]))) for a, b in EDGES if b < len(corners)]
        numbers = [nodes.setdefault(pair, len(nodes) + 1) for pair in pairs]
        elements.append([kind, 2, group, group, *numbers])

    boundary = set()
    for corners in tetrahedra(triangles, n):
        if np.linalg.det(np.diff([place(v, v) for v in corners], axis=0)) < 0:
            corners[:2] = corners[1::-1]
        add(11, len(SETS) + 1, corners)
        boundary ^= set(itertools.combinations(sorted(corners), 3))
    for side in sorted(boundary):
        add(9, {(0, 0): 1, (n, n): 2}.get((side[0][0], side[2][0]), 3), side)
    with open(path, "w") as file:
        print(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{len(SETS)}", file=file)
        for group, name in enumerate(SETS, 1):
            print(2, group, f'"{name}"', file=file)
        print("$EndPhysicalNames", file=file)
        for name, rows in ("Nodes", [place(*pair) for pair in nodes]), ("Elements", elements):
            print(f"${name}\n{len(rows)}", file=file)
            for number, row in enumerate(rows, 1):
                print(number, *row, file=file)
            print(f"$End{name}", file=file)
