// The front of a cylinder of radius 1 in a supersonic stream along x, above its plane of symmetry.
// The outer boundary is an ellipse that encloses the bow shock from Mach 2.5 up.
//   gmsh -2 blunt_body.geo -o blunt_body.msh
DefineConstant[size = 0.2];

Point(1) = {0, 0, 0, size};
Point(2) = {-1, 0, 0, size};
Point(3) = {0, 1, 0, size};
Point(4) = {0, 4.2, 0, 2*size};
Point(5) = {-2.3, 0, 0, size};
Circle(1) = {2, 1, 3};
Line(2) = {3, 4};
Ellipse(3) = {4, 1, 4, 5};
Line(4) = {5, 2};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Curve("body", 1) = {1};
Physical Curve("outer", 2) = {2, 3};
Physical Curve("axis", 3) = {4};
Physical Surface("fluid", 1) = {1};
Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 2.2;
