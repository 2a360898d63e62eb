# Laminar flow past a NACA 0012 aerofoil at incidence, in 2-D: the deck of the second tutorial.
mesh: {file: meshes/naca0012.msh}
freestream: {mach: 0.3, reynolds: 1000, angle_of_attack: 4}
boundaries:
  - {sides: [aerofoil], type: wall}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [aerofoil], center: [0.25, 0]}]
  surfaces: [{sides: [aerofoil]}]
