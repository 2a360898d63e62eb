# Laminar flow of air through a pipe 2 mm wide and 6 mm long, in SI units, from rest. The Reynolds
# number is 100. By Poiseuille's law the pressure falls by 8 viscosity speed length / radius^2,
# which is 0.432 Pa from one probe to the other.
constants: {radius: 1e-3, speed: 0.75, p0: 101325, t0: 293.15}
mesh: {file: meshes/pipe.msh, scale: radius}
discretization: {subdivisions: 1, degree: 4}
gas: {viscosity: 1.8e-5}
initial: {velocity: [0, 0, 0], pressure: p0, temperature: t0}
boundaries:
  - sides: [inlet]
    type: inlet
    velocity: [0, 0, 2*speed*(1 - (x^2 + y^2)/radius^2)]
    temperature: t0
  - {sides: [outlet], type: outlet, pressure: p0}
  - {sides: [wall], type: wall, temperature: t0}
output:
  forces: [{sides: [wall], reference: {pressure: p0}}]
  flows: [{sides: [inlet]}, {sides: [outlet]}]
  probes:
    - {name: upstream, at: [0, 0, radius]}
    - {name: downstream, at: [0, 0, 5*radius]}
