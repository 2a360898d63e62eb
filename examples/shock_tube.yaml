# Sod's shock tube, in 2-D: a rarefaction runs to the left, a contact and a shock to the right.
mesh:
  box: {cells: [32, 2], upper: [1, 0.0625]}
discretization: {subdivisions: 2, degree: 2, shock_capturing: true}
gas: {gas_constant: 1, viscosity: 0}
initial:
  density: "x < 0.5 ? 1 : 0.125"
  pressure: "x < 0.5 ? 1 : 0.1"
  velocity: [0, 0]
boundaries:
  - {sides: [rest], type: slip}
time: {scheme: dirk22, end: 0.2, step: 0.004}
