# Inviscid flow at Mach 3 against a cylinder, in 2-D. Behind the bow shock, the pressure at the nose
# should be Rayleigh's pitot pressure: 12.061 times that of the stream.
constants: {mach: 3}
mesh: {file: meshes/blunt_body.msh}
discretization: {subdivisions: 2, degree: 2, shock_capturing: true}
gas: {gas_constant: 1, viscosity: 0}
freestream: {mach: mach, pressure: 1, temperature: 1/1.4}
boundaries:
  - {sides: [body, axis], type: slip}
  - {sides: [outer], type: farfield}
output:
  probes: [{name: nose, at: [-1, 0]}]
