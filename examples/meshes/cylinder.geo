// A circle of diameter 1 in a stream along x.
//   gmsh -2 cylinder.geo -o cylinder.msh
SetFactory("OpenCASCADE");
DefineConstant[wall = 0.3, growth = 0.6, radius = 60];

Circle(1) = {0, 0, 0, 0.5};
Circle(2) = {0, 0, 0, radius};
Curve Loop(1) = {2};
Curve Loop(2) = {1};
Plane Surface(1) = {1, 2};
Physical Curve("cylinder", 1) = {1};
Physical Curve("outer", 2) = {2};
Physical Surface("fluid", 1) = {1};

// Elements grow with the distance from the cylinder, and more slowly along its wake.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g*(sqrt(x^2 + y^2) - 0.5)", wall, growth);
Field[2] = MathEval;
Field[2].F = Sprintf("%g*(2 + 0.6*abs(x)) + %g*sqrt(y^2 + min(x, 0)^2)", wall, growth);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
