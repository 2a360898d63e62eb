# The Taylor-Green vortex at Reynolds number 1600 and Mach 0.1, which turns turbulent. There are 40
# nodes to a period, far too few for its smallest eddies. An eighth of the box holds all of it.
constants: {mach: 0.1, reynolds: 1600, p0: 1/(1.4*mach^2)}
mesh:
  box: {cells: [4, 4, 4], lower: [0, 0, 0], upper: [pi, pi, pi]}
boundaries:
  - {sides: [rest], type: symmetry}
discretization: {subdivisions: 1, degree: 5}
gas: {gas_constant: p0, viscosity: 1/reynolds}
initial:
  velocity: [sin(x)*cos(y)*cos(z), -cos(x)*sin(y)*cos(z), 0]
  pressure: p0 + (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16
  temperature: 1
time: {scheme: dirk22, end: 20, step: 0.25}
output: {every: 20}
