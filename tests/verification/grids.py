"""Simplex meshes of a mapped unit square or cube, written as Exodus files."""

import collections
import itertools

import netCDF4
import numpy as np

SIDES = {2: [(0, 1), (1, 2), (2, 0)], 3: [(0, 1, 3), (1, 2, 3), (0, 3, 2), (0, 2, 1)]}
EDGES = {2: SIDES[2], 3: SIDES[2] + [(0, 3), (1, 3), (2, 3)]}


def warped(points):
    """A smooth distortion that bends the boundary too."""
    return points + 0.08 * np.sin(2.5 * np.roll(points, 1, axis=1) + points + 0.5)


def ring(inner, outer, angle):
    """x runs clockwise through the angle and ends on the x axis; y runs outwards."""
    def mapping(points):
        radius, turned = inner + (outer - inner) * points[:, 1], angle * (1 - points[:, 0])
        return np.column_stack([radius * np.cos(turned), radius * np.sin(turned), points[:, 2:]])
    return mapping


def _jittered(cells, jitter, random):
    """Vertices (i, j, ..., axis), moved but not off the boundary."""
    indices = np.moveaxis(np.indices(np.add(cells, 1)), 0, -1)
    free = (indices > 0) & (indices < cells)
    return (indices + free * random.uniform(-jitter, jitter, indices.shape)) / cells


def _refined(vertices, refinement):
    """Interpolates within each of Kuhn's simplices, so the finer ones nest in them."""
    cells, steps = np.subtract(vertices.shape[:-1], 1), np.eye(vertices.shape[-1], dtype=int)
    finer = np.empty((*(cells * refinement + 1), len(cells)))
    for index in np.ndindex(finer.shape[:-1]):
        corner = np.minimum(np.floor_divide(index, refinement), cells - 1)
        offset = np.divide(index, refinement) - corner
        axes = np.argsort(-offset)
        path = vertices[tuple(np.cumsum([corner, *steps[axes]], axis=0).T)]
        finer[index] = path[0] + offset[axes] @ np.diff(path, axis=0)
    return finer.reshape(-1, len(cells))


def _kuhn_simplices(cells):
    steps = np.eye(len(cells), dtype=int)
    return np.array([np.ravel_multi_index(np.cumsum([corner, *path], axis=0).T, np.add(cells, 1))
                     for corner in np.ndindex(*cells) for path in itertools.permutations(steps)])


def _side_sets(corners, nodes):
    """corners: (element, corner, axis) before the mapping. A seam, as of a ring, is no boundary."""
    dimension = corners.shape[2]
    faces = {(e, s): frozenset(nodes[e, list(side)])
             for e in range(len(nodes)) for s, side in enumerate(SIDES[dimension])}
    uses = collections.Counter(faces.values())
    sets = collections.defaultdict(list)
    for e, s in (side for side, face in faces.items() if uses[face] == 1):
        for axis, end in itertools.product(range(dimension), (0, 1)):
            distance = np.abs(corners[e, list(SIDES[dimension][s]), axis] - end).max()
            if distance < 1e-12:
                sets["xyz"[axis] + ("min", "max")[end]].append((e + 1, s + 1))
    return dict(sorted(sets.items()))


def _inner_set(corners, holds):
    """Each face whose corners all satisfy `holds`, as a side of either of its elements."""
    faces = {frozenset(map(tuple, corners[e, list(side)].round(10))): (e + 1, s + 1)
             for e in range(len(corners)) for s, side in enumerate(SIDES[corners.shape[2]])
             if all(holds(corner) for corner in corners[e, list(side)])}
    return list(faces.values())


def _write_exodus(path, points, nodes, side_sets):
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET") as file:
        def put(name, kind, values, *dimensions):
            for dimension, size in zip(dimensions, np.shape(values)):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            file.createVariable(name, kind, dimensions)[:] = values

        file.createDimension("num_dim", points.shape[1])
        file.createDimension("num_elem", len(nodes))
        for axis, values in zip("xyz", points.T):
            put("coord" + axis, "f8", values, "num_nodes")
        put("eb_prop1", "i4", [1], "num_el_blk")
        put("connect1", "i4", nodes + 1, "num_el_in_blk1", "num_nod_per_el1")
        file["connect1"].elem_type = ("TRI", "TETRA")[points.shape[1] - 2] + str(nodes.shape[1])
        put("ss_prop1", "i4", range(1, len(side_sets) + 1), "num_side_sets")
        names = np.array(list(side_sets), "S33").view("S1").reshape(-1, 33)
        put("ss_names", "S1", names, "num_side_sets", "len_name")
        for n, entries in enumerate(side_sets.values(), 1):
            for name, values in zip(("elem_ss", "side_ss"), zip(*entries)):
                put(f"{name}{n}", "i4", values, f"num_side_ss{n}")


def write(folder, cells, mapping=warped, *, curved=False, jitter=0.15, refinement=1, inner=None):
    """Returns the file's path. Its side sets are xmin to zmax, as they lie before the mapping.

    Vertices move by up to `jitter` cells. Then each edge is cut into `refinement` parts, which
    keeps the shapes, as a measured order needs. Elements, and the corners of each, are shuffled.
    `inner` maps the names of more side sets to tests of a point before the mapping.
    """
    random, dimension = np.random.default_rng(1), len(cells)
    coarse = _jittered(cells, jitter, random)
    simplices = _kuhn_simplices(np.multiply(cells, refinement))
    simplices = random.permuted(random.permutation(simplices), axis=1)
    corners = _refined(coarse, refinement)[simplices]
    if curved:
        places = np.hstack([corners, corners[:, EDGES[dimension]].mean(axis=2)])
        points = mapping(places.reshape(-1, dimension))
    else:
        mapped = mapping(coarse.reshape(-1, dimension)).reshape(coarse.shape)
        points = _refined(mapped, refinement)[simplices.ravel()]
    _, first, nodes = np.unique(points.round(10) + 0.0, True, True, axis=0)
    nodes = nodes.reshape(len(simplices), -1)
    path = folder / "grid.exo"
    more = {name: _inner_set(corners, holds) for name, holds in (inner or {}).items()}
    _write_exodus(path, points[first], nodes, {**_side_sets(corners, nodes), **more})
    return path
