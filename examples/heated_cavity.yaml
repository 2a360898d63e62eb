# Air in a square box with a warm and a cool side, at Rayleigh number 1e4, from rest. De Vahl Davis
# (1983) gives a Nusselt number of 2.243: that is the heat flow over conductivity times difference,
# so 0.0587 W pass for each metre of depth.
constants:
  rayleigh: 1e4
  difference: 1
  T0: 300
  p0: 101325
  R: 287.05
  mu: 1.85e-5
  g: 9.81
  nu: mu*R*T0/p0
  side: (rayleigh*nu^2*T0/(0.71*g*difference))^(1/3)
mesh:
  box: {cells: [4, 4], upper: [side, side]}
discretization: {subdivisions: 2, degree: 3}
gas: {gas_constant: R, viscosity: mu}
initial: {velocity: [0, 0], pressure: p0, temperature: T0}
source: {acceleration: [0, -g]}
boundaries:
  - {sides: [xmin], type: wall, temperature: T0 + difference/2}
  - {sides: [xmax], type: wall, temperature: T0 - difference/2}
  - {sides: [rest], type: wall}
output:
  flows: [{name: warm, sides: [xmin]}, {name: cool, sides: [xmax]}]
