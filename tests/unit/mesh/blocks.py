"""Structured blocks as arrays [i, j, k, coordinate], and Plot3D files of them."""
import itertools

import numpy as np


def block(xs, ys, zs=(0,)):
    return np.stack(np.meshgrid(xs, ys, zs, indexing="ij"), -1).astype(float)


def ring(angles, radii, zs=(0,)):
    angle, radius, z = np.moveaxis(block(angles, radii, zs), -1, 0)
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], -1)


def orientations(points):
    """The same block with its indices in each of the 48 orders and senses."""
    for order in itertools.permutations(range(3)):
        for senses in itertools.product((1, -1), repeat=3):
            yield points.transpose(*order, 3)[tuple(slice(None, None, s) for s in senses)]


def records(blocks, coordinates=3, counted=True, blank=None):
    """The file's records, each a list of arrays."""
    made = [[np.array([len(blocks)])]] if counted else []
    made.append([np.array([b.shape[:coordinates] for b in blocks]).ravel()])
    for points in blocks:
        blanks = [] if blank is None else [np.full(points[..., 0].size, blank)]
        made.append([points[..., :coordinates].ravel(order="F"), *blanks])
    return made


def plot3d_text(blocks, spell=repr, **variant):
    return "".join(" ".join(map(spell if array.dtype == float else str, array.tolist())) + "\n"
                   for record in records(blocks, **variant) for array in record).encode()


def plot3d_binary(blocks, order="<", real="f8", marker=None, **variant):
    """`marker` is the type of the lengths around Fortran's records."""
    data = b""
    for record in records(blocks, **variant):
        body = b"".join(a.astype(order + (real if a.dtype == float else "i4")).tobytes()
                        for a in record)
        length = np.array(len(body), order + marker).tobytes() if marker else b""
        data += length + body + length
    return data
