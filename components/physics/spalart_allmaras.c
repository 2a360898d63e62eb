#include "components/physics/spalart_allmaras.h"

// S~ = Omega + S, with S = nu~ f_v2 / (kappa d)^2. Below -c_2 Omega, S counts less and less, so
// that S~ stays positive.
MF_INLINE mf_dual modified_vorticity(mf_dual chi, mf_dual mixing_rate, mf_dual omega) {
  const mf_dual fv2 = mf_dual_affine(
      1, -1, mf_dual_over(chi, mf_dual_affine(1, 1, mf_dual_times(chi, mf_sa_damping(chi)))));
  const mf_dual s = mf_dual_times(mixing_rate, fv2);
  const mf_dual ratio =
      mf_dual_over(mf_dual_add(mf_dual_affine(0, mf_sa.c2 * mf_sa.c2, omega), mf_sa.c3, s),
                   mf_dual_add(mf_dual_affine(0, mf_sa.c3 - 2 * mf_sa.c2, omega), -1, s));
  return mf_dual_add(
      omega, 1, mf_dual_select(s.value >= -mf_sa.c2 * omega.value, s, mf_dual_times(omega, ratio)));
}

// The two functions that cost most, each with its derivative by its one argument. They are found
// once, for all three directions.
typedef struct {
  mf_dual wall, trip; // f_w(r) and f_t2(chi)
} functions;

// f_w = g ((1 + c_w3^6) / (g^6 + c_w3^6))^(1/6),  g = r + c_w2 (r^6 - r),  and r is at most 10.
static mf_dual wall_function(mf_pack ratio) {
  const double most = 10, sixth = pow(mf_sa.w3, 6);
  const mf_dual r =
      mf_dual_select(ratio < most, (mf_dual){ratio, mf_splat(1)}, mf_dual_constant(most));
  const mf_dual r3 = mf_sa_cube(r);
  const mf_dual g =
      mf_dual_add(mf_dual_affine(0, 1 - mf_sa.w2, r), mf_sa.w2, mf_dual_times(r3, r3));
  const mf_pack g3 = g.value * g.value * g.value, rest = 1 / (g3 * g3 + sixth);
  const mf_pack limiter = mf_power((1 + sixth) * rest, 1.0 / 6);
  return (mf_dual){g.value * limiter, g.change * limiter * sixth * rest};
}

// f_t2 = c_t3 exp(-c_t4 chi^2)
static mf_dual trip_function(mf_pack chi) {
  const double negligible = -50;
  mf_pack value = -mf_sa.t4 * chi * chi;
  for (int lane = 0; lane < MF_LANES; lane++)
    value[lane] = value[lane] > negligible ? mf_sa.t3 * exp(value[lane]) : 0;
  return (mf_dual){value, -2 * mf_sa.t4 * chi * value};
}

typedef struct {
  mf_dual nu_tilde, omega, chi;
  mf_dual mixing_rate; // nu~ / (kappa d)^2
  mf_dual s_tilde, r;
} arguments;

MF_INLINE arguments arguments_of(mf_dual nu_tilde, mf_dual nu, mf_dual omega, mf_pack distance) {
  const mf_pack inverse = 1 / (mf_sa.kappa * mf_sa.kappa * distance * distance);
  arguments at = {nu_tilde, omega, mf_dual_over(nu_tilde, nu),
                  .mixing_rate = {nu_tilde.value * inverse, nu_tilde.change * inverse}};
  at.s_tilde = modified_vorticity(at.chi, at.mixing_rate, omega);
  at.r = mf_dual_over(at.mixing_rate, at.s_tilde);
  return at;
}

//   nu~ >= 0:  c_b1 (1 - f_t2) S~ nu~ - (c_w1 f_w - c_b1 f_t2 / kappa^2) (nu~ / d)^2
//   nu~ <  0:  c_b1 (1 - c_t3) Omega nu~ + c_w1 (nu~ / d)^2
MF_INLINE mf_dual balance(arguments at, functions f) {
  const double w1 =
      mf_sa.b1 + mf_sa.kappa * mf_sa.kappa * (1 + mf_sa.b2) / mf_sa.sigma; // kappa^2 c_w1
  const mf_dual wall = {f.wall.value, f.wall.change * at.r.change};
  const mf_dual trip = {f.trip.value, f.trip.change * at.chi.change};
  const mf_dual positive = mf_dual_add(
      mf_dual_times(mf_dual_affine(mf_sa.b1, -mf_sa.b1, trip), at.s_tilde), -1,
      mf_dual_times(mf_dual_add(mf_dual_affine(0, w1, wall), -mf_sa.b1, trip), at.mixing_rate));
  const mf_dual negative =
      mf_dual_add(mf_dual_affine(0, mf_sa.b1 * (1 - mf_sa.t3), at.omega), w1, at.mixing_rate);
  return mf_dual_times(at.nu_tilde, mf_dual_select(at.nu_tilde.value >= 0, positive, negative));
}

mf_sa_balance mf_sa_balance_of(mf_pack nu_tilde, mf_pack nu, mf_pack vorticity, mf_pack distance) {
  arguments along[3];
  MF_EACH (k, 3)
    along[k] = arguments_of((mf_dual){nu_tilde, mf_splat(k == 0)}, (mf_dual){nu, mf_splat(k == 1)},
                            (mf_dual){vorticity, mf_splat(k == 2)}, distance);
  const functions f = {wall_function(along[0].r.value), trip_function(along[0].chi.value)};
  const mf_dual first = balance(along[0], f);
  return (mf_sa_balance){first.value, first.change, balance(along[1], f).change,
                         balance(along[2], f).change};
}
