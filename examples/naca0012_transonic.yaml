# Inviscid flow past a NACA 0012 aerofoil at Mach 0.8 and 1.25 degrees, in 2-D. There is a strong
# shock above it and a weak one below. SUPG keeps ripples from running ahead of them.
mesh: {file: meshes/naca0012.msh}
discretization: {subdivisions: 2, degree: 2, supg: true, shock_capturing: true}
freestream: {mach: 0.8, angle_of_attack: 1.25}
gas: {viscosity: 0}
boundaries:
  - {sides: [aerofoil], type: slip}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [aerofoil], center: [0.25, 0]}]
  surfaces: [{sides: [aerofoil]}]
