# An isentropic vortex that a stream at Mach 0.5 carries once through a periodic box, in 2-D. The
# mesh refines ahead of it and coarsens behind it. At the end it should be where it started.
constants: {strength: 5/(2*pi), dip: 0.4*strength^2/2.8}
mesh:
  box: {cells: [16, 10], lower: [-8, -5], upper: [8, 5]}
periodic: [[xmin, xmax], [ymin, ymax]]
discretization: {subdivisions: 1, degree: 2}
gas: {gas_constant: 1, viscosity: 0}
initial: &vortex
  density: (1 - dip*exp(1 - x^2 - y^2)/3)^2.5
  temperature: 3 - dip*exp(1 - x^2 - y^2)
  velocity: [1 - strength*y*exp((1 - x^2 - y^2)/2), strength*x*exp((1 - x^2 - y^2)/2)]
exact: *vortex
time: {scheme: esdirk43, end: 16, step: 0.25}
adaptation: {max_subdivisions: 4, every: 4}
output: {every: 8}
