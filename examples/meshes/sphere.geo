// A sphere of diameter 1 in a stream along x. The steady flow is symmetric about that axis, so a
// quarter of it will do; -setnumber whole 1 meshes all of it.
//   gmsh -3 sphere.geo -o sphere.msh
//   gmsh -3 sphere.geo -setnumber wall 0.5 -setnumber growth 0.7 -o sphere_coarse.msh
SetFactory("OpenCASCADE");
DefineConstant[whole = 0, wall = 0.3, growth = 0.55, radius = 30];

Sphere(1) = {0, 0, 0, radius};
Sphere(2) = {0, 0, 0, 0.5};
Rotate{{0, 1, 0}, {0, 0, 0}, Pi/2}{Volume{1, 2};}
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
If (!whole)
  Box(4) = {-2*radius, 0, 0, 4*radius, 2*radius, 2*radius};
  BooleanIntersection{Volume{3}; Delete;}{Volume{4}; Delete;}
EndIf

e = 1e-3;
body() = Surface In BoundingBox{-0.6, -0.6, -0.6, 0.6, 0.6, 0.6};
planes() = Surface In BoundingBox{-2*radius, -e, -2*radius, 2*radius, e, 2*radius};
planes() += Surface In BoundingBox{-2*radius, -2*radius, -e, 2*radius, 2*radius, e};
outer() = Surface{:};
outer() -= {body(), planes()};
Physical Surface("sphere", 1) = {body()};
Physical Surface("outer", 2) = {outer()};
If (!whole)
  Physical Surface("planes", 3) = {planes()};
EndIf
Physical Volume("fluid", 1) = {Volume{:}};

// Elements grow with the distance from the sphere, and more slowly along its wake.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g*(sqrt(x^2 + y^2 + z^2) - 0.5)", wall, growth);
Field[2] = MathEval;
Field[2].F = Sprintf("%g*(1 + 0.5*x*x/(1 + abs(x))) + %g*sqrt(y^2 + z^2 + (x - abs(x))^2)", wall, growth);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
Mesh.MshFileVersion = 2.2;
