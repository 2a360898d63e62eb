# Turbulent flow past a NACA 0012 aerofoil, as in NASA's Turbulence Modeling Resource. On the finest
# grids the coefficients are 1.091 for lift and 0.01227 for drag.
mesh: {file: meshes/naca0012_layers.msh, curve: true}
freestream: {mach: 0.15, reynolds: 6e6, temperature: 300, angle_of_attack: 10}
gas: {prandtl: 0.72}
turbulence: {model: spalart-allmaras}
discretization: {subdivisions: 1, degree: 3}
boundaries:
  - {sides: [aerofoil], type: wall}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [aerofoil], center: [0.25, 0]}]
  surfaces: [{sides: [aerofoil]}]
