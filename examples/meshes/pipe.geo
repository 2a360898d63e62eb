// A pipe along z, of radius 1 and length 6.
//   gmsh -3 pipe.geo -o pipe.msh
SetFactory("OpenCASCADE");
DefineConstant[size = 0.9];

Cylinder(1) = {0, 0, 0, 0, 0, 6, 1};
Physical Surface("inlet", 1) = {3};
Physical Surface("outlet", 2) = {2};
Physical Surface("wall", 3) = {1};
Physical Volume("fluid", 1) = {1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
