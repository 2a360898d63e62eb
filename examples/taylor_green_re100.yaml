# The Taylor-Green vortex at Reynolds number 100 and Mach 0.1. Its dissipation rate is within 0.8% of
# the incompressible one. The errors of the mesh and of the step are of opposite signs, so a shorter
# step alone makes that larger.
constants: {mach: 0.1, reynolds: 100, p0: 1/(1.4*mach^2)}
mesh:
  box: {cells: [4, 4, 4], lower: [-pi, -pi, -pi], upper: [pi, pi, pi]}
periodic: [[xmin, xmax], [ymin, ymax], [zmin, zmax]]
discretization: {subdivisions: 1, degree: 6}
gas: {gas_constant: p0, viscosity: 1/reynolds}
initial:
  velocity: [sin(x)*cos(y)*cos(z), -cos(x)*sin(y)*cos(z), 0]
  pressure: p0 + (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16
  temperature: 1
time: {scheme: dirk22, end: 15, step: 0.75}
