# Compressible Couette flow with a source, at Mach 0.15 and Reynolds number 1, on a cube of twelve
# tetrahedra. It starts from rest, and ends with its errors against the exact solution.
constants: {mach: 0.15, reynolds: 1, p0: 1/(1.4*mach^2), heating: 0.4*mach^2*0.71/2}
mesh: {file: meshes/cube12.msh}
discretization: {subdivisions: 4, degree: 2}
gas: {gas_constant: p0, viscosity: 1/reynolds}
initial: {velocity: [0, 0, 0], pressure: p0, temperature: 0.825}
exact: &exact
  velocity: [y*ln(1+y), 0, 0]
  pressure: p0
  temperature: 0.8 + 0.05*y + heating*y*(1-y)
boundaries:
  - {sides: [rest], type: prescribed, <<: *exact}
source:
  momentum: [-(2+y)/(1+y)^2/reynolds, 0, 0]
  energy: -(ln(1+y)^2 + y*ln(1+y)/(1+y) + (y*(3+2*y)*ln(1+y) - 2*y - 1)/(1+y)^2)/reynolds
