#include "components/hdg/sources.h"

#include "components/physics/source.h"

static mf_status ask(const mf_macro *macro, int pack, const mf_state *s, mf_source_values *given,
                     mf_error *error) {
  const mf_data *data = &macro->problem->data;
  mf_event event = macro->events[pack];
  event.state = s;
  return data->source(data->context, &event, given, error);
}

static mf_conserved given_at(const mf_macro *macro, int pack, mf_conserved u) {
  const mf_state s = mf_state_of(&macro->problem->gas, u);
  if (!macro->problem->data.source_sees_state)
    return mf_given_source(&macro->source[pack], s);
  mf_source_values given;
  mf_error ignored;
  return ask(macro, pack, &s, &given, &ignored) == MF_OK ? mf_given_source(&given, s)
                                                         : mf_scale(mf_splat(NAN), u);
}

mf_status mf_sources_check(const mf_macro *macro, int pack, const mf_conserved *u,
                           mf_error *error) {
  const mf_state s = mf_state_of(&macro->problem->gas, *u);
  mf_source_values given;
  return mf_first_false(mf_state_is_physical(s)) < 0 ? ask(macro, pack, &s, &given, error) : MF_OK;
}

mf_conserved mf_sources_at(const mf_macro *macro, int pack, const mf_conserved *u,
                           const mf_tensor *gradient) {
  const mf_gas *gas = &macro->problem->gas;
  mf_conserved source = macro->problem->data.source ? given_at(macro, pack, *u) : (mf_conserved){0};
  if (MF_TURBULENT)
    source.at[MF_NU_TILDE] +=
        mf_turbulent_source_of(gas, mf_state_of(gas, *u), *gradient, macro->wall_distances[pack])
            .value;
  return source;
}

// A user's function has no derivative of its own. Central differences over this part of a typical
// value leave an error of its square, and round-off of no more than that. At the edge of the
// function's domain, as of sqrt(velocity_x) at rest, the Jacobian goes without it.
static mf_conserved differentiate_numerically(const mf_macro *macro, int pack, mf_conserved u,
                                              int variable) {
  const double part = 1e-5;
  const mf_pack momentum = u.at[MF_DENSITY] * macro->unit_speed;
  const bool is_momentum = variable >= MF_MOMENTUM && variable < MF_ENERGY;
  const mf_pack step = part * (is_momentum ? momentum : u.at[variable]);
  const mf_conserved rise =
      mf_difference(given_at(macro, pack, mf_add(u, step, mf_unit(variable))),
                    given_at(macro, pack, mf_add(u, -step, mf_unit(variable))));
  return isnan(rise.at[MF_DENSITY][0]) ? (mf_conserved){0} : mf_scale(0.5 / step, rise);
}

static void add_turbulence(const mf_gas *gas, const mf_turbulent_source *source, mf_tensor gradient,
                           mf_source_derivatives *derivatives) {
  for (int v = 0; v < MF_VARIABLES; v++) {
    derivatives->by[0][v].at[MF_NU_TILDE] += mf_turbulent_source_change(
        gas, source, gradient, mf_state_change(gas, source->s, mf_unit(v)));
    MF_EACH (k, MF_DIMENSION)
      derivatives->by[1 + k][v].at[MF_NU_TILDE] +=
          mf_turbulent_source_by_gradient(gas, source, mf_unit_gradient(k, v));
  }
}

void mf_sources_differentiate(const mf_macro *macro, int pack, const mf_conserved *u,
                              const mf_tensor *gradient, mf_source_derivatives *derivatives) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_state s = mf_state_of(gas, *u);
  *derivatives = (mf_source_derivatives){0};
  for (int v = 0; macro->problem->data.source && v <= MF_ENERGY; v++)
    derivatives->by[0][v] =
        macro->problem->data.source_sees_state
            ? differentiate_numerically(macro, pack, *u, v)
            : mf_given_source_change(&macro->source[pack], s, mf_state_change(gas, s, mf_unit(v)));
  if (MF_TURBULENT) {
    const mf_turbulent_source source =
        mf_turbulent_source_of(gas, s, *gradient, macro->wall_distances[pack]);
    add_turbulence(gas, &source, *gradient, derivatives);
  }
}
