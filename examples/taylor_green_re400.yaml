# The Taylor-Green vortex at Reynolds number 400 and Mach 0.1. No flow crosses the planes on which
# a coordinate is a multiple of pi, so an eighth of the periodic box holds all of it.
constants: {mach: 0.1, reynolds: 400, p0: 1/(1.4*mach^2)}
mesh:
  box: {cells: [5, 5, 5], lower: [0, 0, 0], upper: [pi, pi, pi]}
boundaries:
  - {sides: [rest], type: symmetry}
discretization: {subdivisions: 1, degree: 6}
gas: {gas_constant: p0, viscosity: 1/reynolds}
initial:
  velocity: [sin(x)*cos(y)*cos(z), -cos(x)*sin(y)*cos(z), 0]
  pressure: p0 + (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16
  temperature: 1
time: {scheme: dirk22, end: 15, step: 0.25}
