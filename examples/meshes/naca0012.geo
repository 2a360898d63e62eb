// A NACA 0012 aerofoil of chord 1. Its thickness formula is followed up to the root just beyond
// x = 1, and the whole is scaled back, which gives a sharp trailing edge.
//   gmsh -2 naca0012.geo -o naca0012.msh
SetFactory("OpenCASCADE");
DefineConstant[wall = 0.07, tips = 0.008, growth = 0.45, radius = 100];

n = 60;
root = 1.008930411365;
For i In {0 : 2*n - 1}
  s = Cos(Pi*i/(2*n))*Sqrt(root);  // the root of x, negative on the lower side
  x = s^2;
  y = 0.6*(0.2969*Sqrt(x) - 0.126*x - 0.3516*x^2 + 0.2843*x^3 - 0.1015*x^4);
  Point(i + 1) = {x/root, (i == 0 ? 0 : s < 0 ? -y : y)/root, 0};
EndFor
Spline(1) = {1 : n + 1};
Spline(2) = {n + 1 : 2*n, 1};
Circle(3) = {0.5, 0, 0, radius};
Curve Loop(1) = {3};
Curve Loop(2) = {1, 2};
Plane Surface(1) = {1, 2};
Physical Curve("aerofoil", 1) = {1, 2};
Physical Curve("outer", 2) = {3};
Physical Surface("fluid", 1) = {1};

// Elements grow with the distance from either edge, and from the chord and the wake behind it.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g*sqrt((0.5 - abs(x - 0.5))^2 + y^2)", tips, growth);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + %g*sqrt(y^2 + min(x, 0)^2) + 0.1*max(x - 1, 0)^1.4", wall, growth);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.ElementOrder = 2;
