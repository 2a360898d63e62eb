# Laminar flow past a NACA 0012 aerofoil at Mach 0.5 and Reynolds number 5000, in 2-D. It separates
# just ahead of the trailing edge. Swanson and Langer (2016) give a drag coefficient of 0.05557.
constants: {mach: 0.5, reynolds: 5000, angle: 0*pi/180, p0: 1/(1.4*mach^2)}
mesh: {file: meshes/naca0012.msh}
discretization: {subdivisions: 2, degree: 3, supg: true}
gas:
  gas_constant: p0
  prandtl: 0.72
  viscosity: {sutherland: {viscosity: 1/reynolds, temperature: 1, constant: 110.4/288.15}}
freestream: {mach: mach, angle_of_attack: angle*180/pi, pressure: p0, temperature: 1}
boundaries:
  - {sides: [aerofoil], type: wall}
  - {sides: [outer], type: farfield}
output:
  forces: [{sides: [aerofoil], center: [0.25, 0]}]
  surfaces: [{sides: [aerofoil]}]
