#include "components/hdg/bundle_state.h"

#include "components/base/lanes.h"
#include "components/hdg/sides.h"

void mf_bundle_gather_nodes(const mf_bundle *bundle, const double *vector, mf_bundle_local *local) {
  for (int v = 0; v < MF_VARIABLES; v++)
    MF_EACH (i, MF_CORNERS)
      local->nodes[i].at[v] = mf_gather(vector + v * MF_CORNERS + i, bundle->nodes);
}

void mf_bundle_store_nodes(const mf_bundle *bundle, const mf_bundle_local *local, double *vector) {
  for (int lane = 0; lane < bundle->count; lane++)
    MF_EACH (v, MF_VARIABLES)
      MF_EACH (i, MF_CORNERS)
        vector[bundle->nodes[lane] + v * MF_CORNERS + i] = local->nodes[i].at[v][lane];
}

void mf_bundle_gather_traces(const mf_bundle *bundle, const double *vector,
                             mf_bundle_local *local) {
  for (int s = 0; s < MF_CORNERS; s++)
    for (int i = 0; i < MF_DIMENSION; i++)
      MF_EACH (v, MF_VARIABLES)
        local->traces[s][i].at[v] = mf_gather(vector + v * MF_DIMENSION, bundle->traces[s][i]);
}

void mf_bundle_add_traces(const mf_bundle *bundle, const mf_bundle_local *local, double *vector) {
  for (int s = 0; s < MF_CORNERS; s++)
    for (int lane = 0; lane < bundle->count; lane++)
      MF_EACH (i, MF_DIMENSION) {
        double *node = vector + bundle->traces[s][i][lane];
        MF_EACH (v, MF_VARIABLES)
          node[v * MF_DIMENSION] += local->traces[s][i].at[v][lane];
      }
}

// With the jumps J = trace - u at the nodes of side s, and the inverse of the mass matrix,
//
//   q_i = sum over s of  slope_s (u_s + (d + 1) sum J)           if i is s,
//                        slope_s (u_s - sum J - (d + 2) J_i)     otherwise.
void mf_bundle_lift(const mf_bundle *bundle, const mf_bundle_local *local,
                    mf_tensor gradient[MF_CORNERS]) {
  for (int v = 0; v < MF_VARIABLES; v++) {
    mf_vector sums[MF_CORNERS] = {0};
    MF_EACH (s, MF_CORNERS) {
      const mf_pack opposite = local->nodes[s].at[v];
      mf_pack jumps[MF_DIMENSION], total = {0};
      MF_EACH (i, MF_DIMENSION)
        total += jumps[i] = local->traces[s][i].at[v] - local->nodes[mf_side_corner(s, i)].at[v];
      sums[s] = mf_vector_add(sums[s], opposite + (MF_DIMENSION + 1) * total, bundle->slopes[s]);
      MF_EACH (i, MF_DIMENSION)
        sums[mf_side_corner(s, i)] =
            mf_vector_add(sums[mf_side_corner(s, i)],
                          opposite - total - (MF_DIMENSION + 2) * jumps[i], bundle->slopes[s]);
    }
    MF_EACH (i, MF_CORNERS)
      MF_EACH (k, MF_DIMENSION)
        gradient[i].along[k].at[v] = sums[i].at[k];
  }
}

void mf_bundle_lift_transposed(const mf_bundle *bundle, const mf_tensor gradient[MF_CORNERS],
                               mf_bundle_local *local) {
  for (int v = 0; v < MF_VARIABLES; v++) {
    mf_vector factors[MF_CORNERS] = {0};
    mf_pack nodes[MF_CORNERS];
    MF_EACH (i, MF_CORNERS) {
      nodes[i] = local->nodes[i].at[v];
      MF_EACH (k, MF_DIMENSION)
        factors[i].at[k] = gradient[i].along[k].at[v];
    }
    MF_EACH (s, MF_CORNERS) {
      mf_pack along[MF_CORNERS], total = {0};
      MF_EACH (i, MF_CORNERS)
        total += along[i] = mf_dot(factors[i], bundle->slopes[s]);
      nodes[s] += total;
      MF_EACH (i, MF_DIMENSION) {
        const mf_pack jump = (MF_DIMENSION + 2) * (along[s] - along[mf_side_corner(s, i)]) - total;
        local->traces[s][i].at[v] += jump;
        nodes[mf_side_corner(s, i)] -= jump;
      }
    }
    MF_EACH (i, MF_CORNERS)
      local->nodes[i].at[v] = nodes[i];
  }
}

void mf_bundle_state_load(const mf_space *space, const mf_bundle *bundle, const double *state,
                          mf_bundle_state *loaded) {
  mf_bundle_local *u = &loaded->excess;
  mf_bundle_gather_nodes(bundle, state, u);
  mf_bundle_gather_traces(bundle, state + space->node_size, u);
  const mf_conserved level = loaded->level = u->nodes[0];
  for (int s = 0; s < MF_CORNERS; s++) {
    u->nodes[s] = mf_difference(u->nodes[s], level);
    MF_EACH (i, MF_DIMENSION)
      u->traces[s][i] = mf_difference(u->traces[s][i], level);
  }
  loaded->is_viscous = mf_gas_is_viscous(&bundle->problem->gas);
  if (loaded->is_viscous)
    mf_bundle_lift(bundle, u, loaded->gradient);
}

// A macro-element keeps them with a lane for each point.
static void gather_values(const mf_bundle *bundle, int s, int point, mf_boundary_values *values) {
  for (int lane = 0; lane < MF_LANES; lane++) {
    const mf_pack *own = (const mf_pack *)&bundle->macros[lane]->sides[s].values[point / MF_LANES];
    for (size_t i = 0; i < sizeof *values / sizeof *own; i++)
      ((mf_pack *)values)[i][lane] = own[i][point % MF_LANES];
  }
}

void mf_bundle_side_begin(const mf_bundle *bundle, const mf_bundle_state *state, double dissipation,
                          int s, mf_bundle_side *side) {
  const mf_macro *first = bundle->macros[0];
  mf_face_law *law = &side->law;
  *law = mf_sides_common_law(first, bundle->boundaries[s], dissipation);
  law->length = bundle->viscous_length;
  law->layer = bundle->size * (1.0 / mf_sides_steepness(first));
  law->cutoff = bundle->cutoff;
  law->fix_floor = bundle->fix_floor;
  law->energy_level = state->level.at[MF_ENERGY];
  law->normal = mf_bundle_normal(bundle, s);
  law->values = law->boundary == MF_INNER ? NULL : &side->values;
  if (!state->is_viscous)
    side->point.gradient = (mf_tensor){0};
}

void mf_bundle_side_move(const mf_bundle *bundle, const mf_bundle_state *state, int s, int point,
                         mf_bundle_side *side) {
  const double *shares = bundle->side_rule->points[point];
  mf_conserved level = state->level;
  level.at[MF_ENERGY] = mf_splat(0);
  side->point.trace =
      mf_sum(mf_blend(MF_DIMENSION, shares, state->excess.traces[s], MF_CORNERS), level);
  side->point.state = mf_sum(mf_blend(MF_DIMENSION, shares, state->excess.nodes, s), level);
  if (state->is_viscous)
    side->point.gradient = mf_blend_tensors(MF_DIMENSION, shares, state->gradient, s);
  if (side->law.values)
    gather_values(bundle, s, point, &side->values);
}

mf_pack mf_bundle_wall_distance(const mf_bundle *bundle, int point) {
  mf_pack distance = {0};
  for (int lane = 0; lane < MF_LANES; lane++)
    distance[lane] = bundle->macros[lane]->wall_distances[point / MF_LANES][point % MF_LANES];
  return distance;
}
