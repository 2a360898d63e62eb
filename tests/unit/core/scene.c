#include "tests/unit/core/scene.h"

#include "tests/unit/core/harness.h"

mf_conserved random_conserved(int seed) {
  mf_conserved u;
  for (int v = 0; v < MF_VARIABLES; v++)
    for (int lane = 0; lane < MF_LANES; lane++)
      u.at[v][lane] = noise((seed * MF_VARIABLES + v) * 8 + lane);
  return u;
}

mf_face_point random_point(int seed) {
  mf_face_point point = {.trace = random_conserved(5 * seed),
                         .state = random_conserved(5 * seed + 1)};
  for (int k = 0; k < MF_DIMENSION; k++)
    point.gradient.along[k] = random_conserved(5 * seed + 2 + k);
  return point;
}

static mf_vector unit(mf_vector a) {
  return mf_vector_scale(1 / mf_sqrt(mf_dot(a, a)), a);
}

// Within a few percent of one state.
static mf_primitive stream(const mf_face_law *law, double mach, int seed) {
  const mf_conserved r = random_conserved(seed);
  mf_primitive w = {.density = 1.3 + 0.03 * r.at[MF_DENSITY],
                    .pressure = 5 + 0.1 * r.at[MF_ENERGY],
                    .nu_tilde = MF_TURBULENT * (1 + 3 * r.at[MF_NU_TILDE])};
  const mf_pack sound = mf_sqrt(law->gas->gamma * w.pressure / w.density);
  const mf_vector along = unit(mf_tangential(mf_momentum(r), law->normal));
  w.velocity = mf_vector_add(mf_vector_scale(0.3 * sound, along), mach * sound, law->normal);
  return w;
}

void scene_set(scene *self, int number) {
  static const double machs[] = {-2.5, -1.05, -0.6, -0.02, 0.003, 0.03, 0.6, 0.95, 2.5};
  const bool supersonic_inlet = number / 9 % 2;
  const int viscosity = MF_TURBULENT && number < 18 ? 1 : number / 18, seed = 1000 + 10 * number;
  self->mach = machs[number % 9];
  self->gas = (mf_gas){.gamma = 1.3,
                       .gas_constant = 2.1,
                       .prandtl = 0.8,
                       .viscosity = viscosity > 0 ? 0.4 : 0,
                       .sutherland = {viscosity == 2 ? 1.5 : 0, 0.6},
                       .turbulence = {MF_TURBULENT * 0.85, number % 4 == 3}};
  self->law = (mf_face_law){.gas = &self->gas,
                            .length = mf_splat(0.7),
                            .layer = mf_splat(0.2),
                            .speed = 1.9,
                            .nu_tilde_tie = 0.07,
                            .cutoff = mf_splat(0.05),
                            .fix_floor = mf_splat(0.02),
                            .steady = number % 2,
                            .normal = unit(mf_momentum(random_conserved(seed))),
                            .values = &self->values};
  self->point = random_point(seed);
  self->point.trace = mf_conserve(&self->gas, stream(&self->law, self->mach, seed + 1));
  self->point.state = mf_conserve(&self->gas, stream(&self->law, 1.1 * self->mach, seed + 2));
  self->other = random_conserved(seed + 3);
  const mf_primitive given = stream(&self->law, supersonic_inlet ? -1.6 : -0.4, seed + 4);
  self->values =
      (mf_boundary_values){.density = given.density,
                           .velocity = given.velocity,
                           .pressure = given.pressure,
                           .temperature = given.pressure / (self->gas.gas_constant * given.density),
                           .total_pressure = (supersonic_inlet ? 4 : 1.2) * given.pressure,
                           .heat_flux = mf_splat(0.3),
                           .nu_tilde = given.nu_tilde};
}
