"""Smooth boundaries recovered from their facets, against the shapes that they were cut from."""
import itertools
import math

import numpy as np

from support import MeshTest, main, probe

BALL = 'SetFactory("OpenCASCADE"); %s; Physical Volume(1) = {1}; Physical Surface(1) = {1};'


def spaced(first, count):
    """From 0 to 1 in steps that grow steadily from `first`."""
    return np.concatenate([[0], np.geomspace(first, 1, count)])


def turn(points, axis=(1, 2, 3), angle=0.7):
    axis = np.divide(axis, np.linalg.norm(axis))
    return (points * math.cos(angle) + np.cross(axis, points) * math.sin(angle)
            + axis * (points @ axis)[..., None] * (1 - math.cos(angle)))


class Curving(MeshTest):
    def block(self, *coordinates, closed=False):
        """A Gmsh file of the cells between points [i, j] or [i, j, k]. Side set 1 is j = 0."""
        points = np.stack(np.broadcast_arrays(*coordinates), axis=-1)
        numbers = np.arange(1, points[..., 0].size + 1).reshape(points.shape[:-1])
        if closed:
            numbers[-1] = numbers[0]

        def cells(nodes):
            ends = [slice(None, -1), slice(1, None)]
            order = [(0,), (1,)] if nodes.ndim == 1 else [(0, 0), (1, 0), (1, 1), (0, 1)]
            order = [(*at, k) for k in (0, 1) for at in order] if nodes.ndim == 3 else order
            return np.column_stack([nodes[tuple(ends[a] for a in at)].ravel() for at in order])

        sides = [numbers[:, 0], numbers[:, -1]] + ([] if closed else [numbers[0], numbers[-1]])
        sides += [numbers[..., 0], numbers[..., -1]] if numbers.ndim == 3 else []
        rows = [(tag, row) for tag, nodes in [*enumerate(sides, 1), (1, numbers)]
                for row in cells(nodes)]
        flat = points.reshape(-1, points.shape[-1]).tolist()
        path = self.folder / "block.msh"
        path.write_text("\n".join([
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes", str(len(flat)),
            *(" ".join(map(repr, [n, *x, 0][:4])) for n, x in enumerate(flat, 1)),
            "$EndNodes\n$Elements", str(len(rows)),
            *(" ".join(map(str, [n, {2: 1, 4: 3, 8: 5}[len(row)], 1, tag, *row]))
              for n, (tag, row) in enumerate(rows, 1)), "$EndElements\n"]))
        return path

    def wall(self, path, *options, side=1, eased=False):
        """Points on a side set after curving, and the normals there."""
        result = probe("points", path, "curve", *options)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(b"eased" in result.stderr, eased, result.stderr)
        table = np.array(result.stdout.split(), dtype=float).reshape(-1, 7)
        return np.hsplit(table[table[:, 0] == side, 1:], 2)

    def assert_nearer(self, path, distance, factor):
        """Than the straight wall is to the true one."""
        table = np.array(probe("points", path).stdout.split(), dtype=float).reshape(-1, 7)
        straight = np.abs(distance(table[table[:, 0] == 1, 1:4])).max()
        self.assert_small(distance(self.wall(path)[0]), straight / factor)

    def assert_small(self, values, bound):
        self.assertTrue(np.abs(values).max() <= bound, (np.abs(values).max(), bound))


class Lines(Curving):
    def test_circles_under_thin_layers(self):
        """Inside and outside the wall, in any units, with facets of uneven lengths."""
        angles = np.linspace(0, 2 * math.pi, 25)[:, None]
        for first, depth, size in (1e-7, 3, 1), (1e-9, -0.5, 1e3), (1e-2, 3, 1e-4):
            uneven = angles + 0.5 * np.sin(angles)
            radii = size * (1 + depth * spaced(first, 40))
            path = self.block(radii * np.cos(uneven), radii * np.sin(uneven), closed=True)
            x, _ = self.wall(path)
            self.assert_small(np.linalg.norm(x, axis=1) / size - 1, 1e-7)

    def test_a_thin_gap_between_two_walls(self):
        angles = np.linspace(0, 2 * math.pi, 17)[:, None]
        across = (1 + np.tanh(np.linspace(-5, 5, 61)) / math.tanh(5)) / 2
        gap = 1e-3 * (1 + 0.5 * np.cos(angles))
        radii = 1 + gap * across
        x, _ = self.wall(self.block(radii * np.cos(angles), radii * np.sin(angles), closed=True))
        self.assert_small(np.linalg.norm(x, axis=1) - 1, 1e-7)

    def test_the_error_falls_at_fourth_order(self):
        errors = []
        for count in 24, 48:
            along = np.linspace(0, 2 * math.pi, count + 1)[:, None]
            x, _ = self.wall(self.block(along, 0.4 * np.sin(along) + spaced(1e-6, 20)))
            errors.append(np.abs(x[:, 1] - 0.4 * np.sin(x[:, 0])).max())
        self.assert_small(errors[1], errors[0] / 14)

    def test_corners_below_the_feature_angle_stay_sharp(self):
        along = np.linspace(-2, 2, 17)[:, None]

        def arc(x):
            return np.sqrt(25 - np.minimum(x * x, 24))

        for shape in (lambda x: 0.1 * np.maximum(x, 0), lambda x: np.maximum(arc(x) - arc(1), 0),
                      lambda x: arc(np.abs(x) + 1), lambda x: arc(np.maximum(x, 0))):
            flat = along, shape(along) + spaced(1e-5, 10)
            for block in flat, (*(axis[..., None] for axis in flat), [0, 0.3, 0.7]):
                x, _ = self.wall(self.block(*block))
                self.assert_small(x[:, 1] - shape(x[:, 0]), 1e-6)


class Surfaces(Curving):
    def test_a_polyhedron_stays_as_it_is(self):
        for solid in "Box(1) = {0, 0, 0, 1, 1, 1}", "Wedge(1) = {0, 0, 0, 1, 0.2, 1, 0.3}":
            path = self.gmsh(BALL % (solid + "; Rotate {{1, 2, 3}, {0, 0, 0}, 1} {Volume{1};}"),
                             "-3 -clmax 0.3")
            self.assertEqual(self.info(path, "curve"), self.info(path))

    def test_shapes_from_gmsh(self):
        def radius(x):
            return np.hypot(x[:, 0], x[:, 1])

        for solid, size, distance in [
                ("Sphere(1) = {0, 0, 0, 1}", 0.3, lambda x: np.linalg.norm(x, axis=1) - 1),
                ("Cylinder(1) = {0, 0, 0, 0, 0, 1, 1}", 0.3, lambda x: radius(x) - 1),
                ("Cylinder(1) = {0, 0, 0, 0, 0, 1, 1, 2}", 0.3, lambda x: radius(x) - 1),
                ("Cone(1) = {0, 0, 0, 0, 0, 1, 1, 0.6}", 0.2,
                 lambda x: radius(x) - 1 + 0.4 * x[:, 2]),
                ("Torus(1) = {0, 0, 0, 1, 0.5}", 0.15,
                 lambda x: np.hypot(radius(x) - 1, x[:, 2]) - 0.5)]:
            with self.subTest(solid):
                path = self.gmsh(BALL % solid, f"-3 -clmin {size} -clmax {size}")
                self.assert_nearer(path, distance, 30)

    def test_long_faces_on_a_lip_and_a_swept_wing(self):
        across, layers = np.linspace(-1.4, 1.4, 13)[:, None, None], np.array([[1], [1.1], [1.3]])
        around = np.linspace(0, 1.5, 9)
        for lip in 0.1, 0.003:
            radii = 1 + lip * layers * np.sin(across)
            path = self.block(radii * np.cos(around), radii * np.sin(around),
                              lip * layers * np.cos(across))
            self.assert_nearer(
                path, lambda x: np.hypot(np.hypot(x[:, 0], x[:, 1]) - 1, x[:, 2]) - lip, 30)
        span = np.linspace(0, 3, 5)
        chord = (1 - 0.2 * span) * layers
        path = self.block(0.5 * span + chord * np.cos(across), chord * np.sin(across), span)
        self.assert_nearer(
            path, lambda x: np.hypot(x[:, 0] - 0.5 * x[:, 2], x[:, 1]) - 1 + 0.2 * x[:, 2], 30)

    def test_thin_layers_that_end_on_planes(self):
        """Half a pipe at a slant, with cells that are long either way, or thin at one end too."""
        angles = np.linspace(0, math.pi, 13)[:, None, None]
        radii = (1 - 0.5 * spaced(1e-7, 25))[:, None]
        for along in [0, 0.3], [0, 5, 10, 15], spaced(1e-5, 15):
            with self.subTest(along=along):
                points = np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), along)
                path = self.block(*np.moveaxis(turn(np.stack(points, axis=-1)), -1, 0))
                x, normals = (turn(part, angle=-0.7) for part in self.wall(path))
                self.assert_small(np.hypot(x[:, 0], x[:, 1]) - 1, 1e-4)
                self.assert_small(normals[:, 2], 1e-2)
                self.assert_small(turn(self.wall(path, side=5)[0], angle=-0.7)[:, 2], 1e-12)

    def test_a_cone_keeps_its_shoulder(self):
        angles = np.linspace(0, 2 * math.pi, 25)[:, None, None]
        along = np.linspace(-1, 1, 9)
        radii = 1 + 0.2 * np.minimum(along, 0) + np.array([0, 0.1, 0.3])[:, None]
        x, _ = self.wall(self.block(radii * np.cos(angles), radii * np.sin(angles), along,
                                    closed=True))
        self.assert_small(np.hypot(x[:, 0], x[:, 1]) - 1 - 0.2 * np.minimum(x[:, 2], 0), 2e-4)

    def test_periodic_sides_are_curved_alike(self):
        along = np.linspace(0, 2 * math.pi, 17)[:, None, None]
        across = np.linspace(0, 2 * math.pi, 13)

        def floor(x, z):
            return 0.2 * np.sin(x + 1) + 0.1 * np.cos(z + 2) * np.cos(x)

        path = self.block(along, floor(along, across) + spaced(1e-2, 8)[:, None], across)
        x, _ = self.wall(path, "periodic=3,4", "periodic=5,6")
        self.assert_small(x[:, 1] - floor(x[:, 0], x[:, 2]), 2e-3)


class Easing(Curving):
    def test_elements_that_gmsh_left_inverted(self):
        """It curves only the wall's own edges. The layers follow, and the wall stays."""
        ring = """Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
        Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0}; Line(1) = {2, 3}; Circle(2) = {3, 1, 4};
        Line(3) = {5, 4}; Circle(4) = {2, 1, 5}; Curve Loop(1) = {1, 2, -3, -4};
        Plane Surface(1) = {1}; Transfinite Curve{2, 4} = 5; Transfinite Surface{1};
        Transfinite Curve{1, 3} = 20 Using Progression 1.6; %s
        Physical Surface(1) = {1}; Physical Curve(1) = {4};"""
        for order, cells in itertools.product((2, 3, 4), ("", "Recombine Surface{1};")):
            with self.subTest(order=order, cells=cells):
                path = self.gmsh(ring % cells, f"-2 -order {order}")
                self.assert_refused(path, "inverted", "mesh.curve")
                x, _ = self.wall(path, eased=True)
                self.assert_small(np.linalg.norm(x, axis=1) - 1, 1e-4)

    def test_a_triangle_with_two_edges_on_a_smooth_wall(self):
        """At full curvature its corner between them would be flat."""
        angles = np.linspace(0, 2 * math.pi, 17)[:-1]
        triangles = [(i, i + 1, (i + 2) % 16) for i in range(0, 16, 2)]
        triangles += [(16, i, (i + 2) % 16) for i in range(0, 16, 2)]
        path = self.folder / "ears.su2"
        path.write_text("\n".join([
            "NDIME= 2\nNELEM= 16", *("5 %d %d %d" % nodes for nodes in triangles), "NPOIN= 17",
            *(f"{math.cos(a)} {math.sin(a)}" for a in angles), "0 0\nNMARK= 0\n"]))
        self.assertIn("eased at 8 elements", self.notes(path, "curve"))
        straight, curved = self.info(path)["volume"], self.info(path, "curve")["volume"]
        self.assertTrue(0.6 < (curved - straight) / (math.pi - straight) < 1, curved)


if __name__ == "__main__":
    main()
