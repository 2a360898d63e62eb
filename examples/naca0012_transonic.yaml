# Inviscid flow past a NACA 0012 aerofoil at Mach 0.8 and 1.25 degrees, in 2-D. There is a strong
# shock above it and a weak one below. SUPG keeps ripples from running ahead of them.
constants: {mach: 0.8, angle: 1.25*pi/180, p0: 1/(1.4*mach^2)}
mesh: {file: meshes/naca0012.msh}
discretization: {subdivisions: 2, degree: 2, supg: true, shock_capturing: true}
gas: {gas_constant: p0, viscosity: 0}
freestream: {mach: mach, angle_of_attack: angle*180/pi, pressure: p0, temperature: 1}
boundaries:
  - {sides: [aerofoil], type: slip}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [aerofoil], center: [0.25, 0]}]
  surfaces: [{sides: [aerofoil]}]
