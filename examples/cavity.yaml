# The lid-driven cavity at Reynolds number 100 and Mach 0.1, in 2-D, from rest. At its centre Ghia,
# Ghia and Shin (1982) give the velocity (-0.206, 0.055).
constants: {mach: 0.1, reynolds: 100, p0: 1/(1.4*mach^2)}
mesh:
  box: {cells: [8, 8]}
discretization: {subdivisions: 2, degree: 3}
gas: {gas_constant: p0, viscosity: 1/reynolds}
initial: {velocity: [0, 0], pressure: p0, temperature: 1}
boundaries:
  - {sides: [ymax], type: wall, temperature: 1, velocity: [1, 0]}
  - {sides: [rest], type: wall, temperature: 1}
output:
  probes: [{name: centre, at: [0.5, 0.5]}]
