# Steady flow past a sphere at Reynolds number 100 and Mach 0.1, on a quarter of the domain.
constants: {mach: 0.1, reynolds: 100, p0: 1/(1.4*mach^2)}
mesh: {file: meshes/sphere.msh}
discretization: {subdivisions: 2, degree: 3}
gas: {gas_constant: p0, viscosity: 1/reynolds}
freestream: {mach: mach, pressure: p0, temperature: 1}
boundaries:
  - {sides: [sphere], type: wall}
  - {sides: [planes], type: symmetry}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [sphere], reference: {area: pi/16}}]
