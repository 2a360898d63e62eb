# The turbulent flat plate of NASA's Turbulence Modeling Resource. Its drag coefficient is 0.002859.
mesh: {file: meshes/plate.msh}
freestream: {mach: 0.2, reynolds: 5e6, temperature: 300}
gas: {prandtl: 0.72}
turbulence: {model: spalart-allmaras}
discretization: {subdivisions: 1, degree: 3}
boundaries:
  - {sides: [plate], type: wall}
  - {sides: [ahead], type: symmetry}
  - {sides: [inlet], type: inlet}
  - {sides: [outlet], type: outlet}
  - {sides: [top], type: farfield}
output:
  forces: [{sides: [plate], reference: {area: 2}}]
  surfaces: [{sides: [plate]}]
