# Vortex shedding from a circular cylinder at Reynolds number 100 and Mach 0.1, in 2-D. The cylinder
# spins for a moment, which brings the shedding on. The lift in history.csv then swings at a Strouhal
# number of 0.164 (Williamson, 1989), a period of 6.1.
constants: {mach: 0.1, reynolds: 100, p0: 1/(1.4*mach^2)}
mesh: {file: meshes/cylinder.msh}
discretization: {subdivisions: 2, degree: 3}
gas: {gas_constant: p0, viscosity: 1/reynolds}
freestream: {mach: mach, pressure: p0, temperature: 1}
boundaries:
  - {sides: [cylinder], type: wall, velocity: [-4*y*exp(-(t - 3)^2), 4*x*exp(-(t - 3)^2)]}
  - {sides: [outer], type: farfield}
time: {scheme: esdirk43, end: 70, step: 0.7}
output:
  every: 10
  forces: [{sides: [cylinder]}]
