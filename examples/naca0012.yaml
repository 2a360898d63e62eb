# Laminar flow past a NACA 0012 aerofoil at Mach 0.5 and Reynolds number 5000, in 2-D. It separates
# just ahead of the trailing edge. Swanson and Langer (2016) give a drag coefficient of 0.05557.
mesh: {file: meshes/naca0012.msh}
discretization: {subdivisions: 2, degree: 3, supg: true}
freestream: {mach: 0.5, reynolds: 5000}
gas: {prandtl: 0.72}
boundaries:
  - {sides: [aerofoil], type: wall}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [aerofoil], center: [0.25, 0]}]
  surfaces: [{sides: [aerofoil]}]
