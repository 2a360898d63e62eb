"""Meshes that are one cell thick, solved in 2-D."""
import math

from support import MeshTest, areas, main, probe

# A quarter of the ring between radii 1 and 2, in the plane of the axes U and V.
QUARTER = """Point(1) = {0, 0, 0}; Point(2) = {U1}; Point(3) = {U2};
Point(4) = {V2}; Point(5) = {V1};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Transfinite Curve{2, 4} = 9;
SURFACE
made[] = Extrude {W1} {Surface{1}; LAYERS};
Physical Volume("gas") = {made[1]}; Physical Surface("planes") = {1, made[0]};
Physical Surface("foot") = {made[2]}; Physical Surface("rim") = {made[3]};"""


class Flatten(MeshTest):
    def quarter(self, axes, order, surface="", layers="Layers{1}; Recombine;"):
        script = QUARTER.replace("SURFACE", surface).replace("LAYERS", layers)
        for letter, axis in zip("UVW", axes):
            for length in 1, 2:
                script = script.replace(f"{letter}{length}",
                                        ", ".join(str(length * (k == axis)) for k in "xyz"))
        return self.gmsh(script, f"-3 -order {order}")

    def test_every_solid_across_every_axis(self):
        for axes, surface, layers in [("xyz", "Recombine Surface{1};", "Layers{1}; Recombine;"),
                                      ("xzy", "", "Layers{1}; Recombine;"),
                                      ("yzx", "", "Layers{1};")]:
            for order, area, tolerance in [(1, 12 * math.sin(math.pi / 16), 1e-9),
                                           (2, 0.75 * math.pi, 1e-5), (4, 0.75 * math.pi, 1e-8)]:
                info = self.info(self.quarter(axes, order, surface, layers), "dimension=2")
                self.assertEqual((info["dimension"], list(areas(info))), (2, ["foot", "rim"]))
                self.assert_near(info["volume"], area, tolerance)

    def test_the_other_axes_keep_their_order(self):
        for axes, foot in ("xzy", "y = 0"), ("zxy", "x = 0"), ("yzx", "y = 0"):
            lines = probe("text", self.quarter(axes, 1), "dimension=2").stdout.decode().splitlines()
            self.assertIn(foot, next(line for line in lines if "foot" in line))

    def test_a_thicker_mesh_is_refused(self):
        self.assert_refused(self.quarter("xyz", 1, layers="Layers{2}; Recombine;"),
                            "one cell thick", options=["dimension=2"])


if __name__ == "__main__":
    main()
