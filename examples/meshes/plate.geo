// A flat plate from x = 0 to 2, with a plane of symmetry ahead of it. The cells grow away from the
// wall and from the leading edge.
//   gmsh -2 plate.geo -o plate.msh
DefineConstant[first = 4e-6, growth = 2.2, height = 1];  // the first layer, and the ratio of the next

Point(1) = {-1/3, 0, 0};
Point(2) = {0, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {2, height, 0};
Point(5) = {0, height, 0};
Point(6) = {-1/3, height, 0};
Line(1) = {2, 1};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {5, 4};
Line(5) = {5, 6};
Line(6) = {1, 6};
Line(7) = {2, 5};
Curve Loop(1) = {-1, 7, 5, -6};
Curve Loop(2) = {2, 3, -4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

layers = Ceil(Log(1 + height/first*(growth - 1))/Log(growth));
Transfinite Curve{3, 6, 7} = layers + 1 Using Progression growth;
Transfinite Curve{1, 5} = 7 Using Progression 3;
Transfinite Curve{2, 4} = 15 Using Progression 1.6;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};

Physical Curve("plate", 1) = {2};
Physical Curve("ahead", 2) = {1};
Physical Curve("inlet", 3) = {6};
Physical Curve("outlet", 4) = {3};
Physical Curve("top", 5) = {4, 5};
Physical Surface("fluid", 1) = {1, 2};
