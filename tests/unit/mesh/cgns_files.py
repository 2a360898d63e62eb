"""Writes CGNS files node by node, through the library that MF_CGNS_LIBRARY names.

A node is (name, label, value, children), and a value is None, text or an array.
"""
import ctypes
import os

import numpy as np

LIBRARY = os.environ.get("MF_CGNS_LIBRARY")
ADF, HDF5 = 1, 2
TYPES = {"BAR_2": 3, "TRI_3": 5, "QUAD_4": 7, "QUAD_9": 9, "TETRA_4": 10, "PYRA_5": 12,
         "PENTA_6": 14, "HEXA_8": 17, "HEXA_27": 19, "MIXED": 20, "NGON_n": 22, "HEXA_64": 39}


def pointer(array):
    return ctypes.c_void_p(array.ctypes.data)


def size_type(library):
    """The library is built with sizes of 32 or 64 bits."""
    count = ctypes.c_int64()
    probe = np.array([3, 1, 0, 0], "i4")
    library.cgio_compute_data_size(b"I4", 1, pointer(probe), ctypes.byref(count))
    return "i4" if count.value == 3 else "i8"


def write(path, bases, container=HDF5, version=4.4):
    library, file, root = ctypes.CDLL(LIBRARY), ctypes.c_int(), ctypes.c_double()

    def put(parent, name, label, value, children=()):
        value = np.frombuffer(value.encode(), "S1") if isinstance(value, str) else value
        data = np.asfortranarray([] if value is None else value)
        kind = {"S": "C", "i": "I", "f": "R"}[data.dtype.kind] + str(data.itemsize)
        sizes, made = np.array(data.shape, size_type(library)), ctypes.c_double()
        assert library.cgio_new_node(
            file, parent, name.encode(), label.encode(), kind.encode() if data.size else b"MT",
            data.ndim if data.size else 0, pointer(sizes), pointer(data), ctypes.byref(made)) == 0
        for child in children:
            put(made, *child)

    path.unlink(missing_ok=True)
    assert library.cgio_open_file(bytes(path), 1, container, ctypes.byref(file)) == 0
    library.cgio_get_root_id(file, ctypes.byref(root))
    for node in [("CGNSLibraryVersion", "CGNSLibraryVersion_t", np.float32([version])), *bases]:
        put(root, *node)
    assert library.cgio_close_file(file) == 0
    return path


def base(zones, dimension=3, name="Base"):
    return name, "CGNSBase_t", np.int32([dimension, dimension]), zones


def coordinates(points, *more):
    return "GridCoordinates", "GridCoordinates_t", None, [
        *(("Coordinate" + "XYZ"[k], "DataArray_t", points[..., k])
          for k in range(points.shape[-1])), *more]


def structured(name, points, *children, rind=0):
    sizes = np.int32(points.shape[:-1])
    layers = [("Rind", "Rind_t", np.full(2 * len(sizes), rind, "i4"))] if rind else []
    stored = np.pad(points, [(rind, rind)] * len(sizes) + [(0, 0)])
    return name, "Zone_t", np.stack([sizes, sizes - 1, 0 * sizes], 1), [
        ("ZoneType", "ZoneType_t", "Structured"), coordinates(stored, *layers), *children]


def unstructured(name, points, *children):
    return name, "Zone_t", np.int64([[len(points), 1, 0]]), [
        ("ZoneType", "ZoneType_t", "Unstructured"), coordinates(np.array(points, float)), *children]


def section(name, kind, first, elements, integer="i4"):
    """In a MIXED section each element starts with its type's name."""
    numbers = [TYPES.get(n, n) for element in elements for n in element]
    return name, "Elements_t", np.int32([TYPES.get(kind, kind), 0]), [
        ("ElementRange", "IndexRange_t", np.array([first, first + len(elements) - 1], integer)),
        ("ElementConnectivity", "DataArray_t", np.array(numbers, integer))]


def region(name, form, indices, location=None, family=None, label="BC_t", more=()):
    return name, label, "FamilySpecified" if family else "UserDefined", [
        (form, "IndexRange_t" if "Range" in form else "IndexArray_t",
         np.int32(indices).reshape(len(indices), -1).T),
        *([("GridLocation", "GridLocation_t", location)] if location else []),
        *([("FamilyName", "FamilyName_t", family)] if family else []), *more]


def conditions(*regions):
    return "ZoneBC", "ZoneBC_t", None, regions


def connections(*regions):
    return "ZoneGridConnectivity", "ZoneGridConnectivity_t", None, regions
