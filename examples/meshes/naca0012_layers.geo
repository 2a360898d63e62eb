// A NACA 0012 aerofoil of chord 1, with layers of thin cells for turbulent flow. The mesh is
// straight, and the deck's mesh.curve bends the layers to the wall.
//   gmsh -2 naca0012_layers.geo -o naca0012_layers.msh
DefineConstant[first = 1.2e-5, growth = 2, thickness = 0.025, radius = 500];

n = 60;
For i In {0 : 2*n - 1}
  s = Cos(Pi*i/(2*n));  // the root of x, negative on the lower side
  x = s^2;
  y = 0.594689181*(0.298222773*Abs(s) - 0.127125232*x - 0.357907906*x^2 + 0.291984971*x^3
                   - 0.105174606*x^4);
  Point(i + 1) = {x, i == 0 ? 0 : s < 0 ? -y : y, 0};
EndFor
Spline(1) = {1 : n + 1};
Spline(2) = {n + 1 : 2*n, 1};
Transfinite Curve{1, 2} = 27 Using Bump 0.025;  // finer at both edges

Point(1000) = {0.5, 0, 0};
Point(1001) = {0.5 + radius, 0, 0};
Point(1002) = {0.5 - radius, 0, 0};
Circle(3) = {1001, 1000, 1002};
Circle(4) = {1002, 1000, 1001};
Curve Loop(1) = {3, 4};
Curve Loop(2) = {1, 2};
Plane Surface(1) = {1, 2};
Physical Curve("aerofoil", 1) = {1, 2};
Physical Curve("outer", 2) = {3, 4};
Physical Surface("fluid", 1) = {1};

// The layers, which fan out around the trailing edge.
Field[1] = BoundaryLayer;
Field[1].CurvesList = {1, 2};
Field[1].Size = first;
Field[1].Ratio = growth;
Field[1].Thickness = thickness;
Field[1].Quads = 1;
Field[1].FanPointsList = {1};
Field[1].FanPointsSizesList = {6};
BoundaryLayer Field = 1;

// Beyond them, elements grow with the distance from either edge, and from the chord and the wake.
Field[2] = MathEval;
Field[2].F = "0.012 + 0.45*sqrt((0.5 - abs(x - 0.5))^2 + y^2)";
Field[3] = MathEval;
Field[3].F = "0.05 + 0.5*sqrt(y^2 + min(x, 0)^2) + 0.15*max(x - 1, 0)^1.4";
Field[4] = Min;
Field[4].FieldsList = {2, 3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
