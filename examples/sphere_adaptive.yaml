# The flow of sphere.yaml, from a mesh with only ten faces on the sphere. The solver finds the
# resolution, and tells how the drag changes from cycle to cycle.
constants: {mach: 0.1, reynolds: 100, p0: 1/(1.4*mach^2)}
mesh: {file: meshes/sphere_coarse.msh}
discretization: {subdivisions: 1, degree: 2}
adaptation: {max_subdivisions: 4, cycles: 3}
gas: {gas_constant: p0, viscosity: 1/reynolds}
freestream: {mach: mach, pressure: p0, temperature: 1}
boundaries:
  - {sides: [sphere], type: wall}
  - {sides: [planes], type: symmetry}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [sphere], reference: {area: pi/16}}]
