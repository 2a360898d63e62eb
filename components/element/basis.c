#include "components/element/basis.h"

#include "components/element/lattice.h"

// Silvester's form: the function of a node is the product, over the barycentric coordinates, of the
// polynomial that is 1 at the node's level and 0 at all levels below it.
void mf_basis_evaluate(int dimension, int degree, const double barycentric[4],
                       double (*values)[4]) {
  double factors[4][MF_MAX_DEGREE + 1] = {{1}, {1}, {1}, {1}}, slopes[4][MF_MAX_DEGREE + 1] = {0};
  for (int b = 0; b <= dimension; b++)
    for (int level = 1; level <= degree; level++) {
      const double root = (degree * barycentric[b] - (level - 1)) / level;
      slopes[b][level] = slopes[b][level - 1] * root + factors[b][level - 1] * degree / level;
      factors[b][level] = factors[b][level - 1] * root;
    }
  mf_node nodes[MF_MAX_FUNCTIONS];
  mf_lattice_nodes(dimension, degree, nodes);
  for (int i = 0; i < mf_lattice_size(dimension, degree); i++) {
    double value = 1, by[4] = {1, 1, 1, 1};
    for (int b = 0; b < 4; b++) {
      value *= factors[b][nodes[i].at[b]];
      for (int c = 0; c < 4; c++)
        by[c] *= (b == c ? slopes : factors)[b][nodes[i].at[b]];
    }
    values[i][0] = value;
    for (int a = 1; a < 4; a++)
      values[i][a] = a <= dimension ? by[a] - by[0] : 0;
  }
}

static void tabulate(mf_basis *basis, int degree, int point) {
  const int count = basis->rule.count, pack = point / MF_LANES, lane = point % MF_LANES;
  double values[MF_MAX_FUNCTIONS][4] = {0};
  mf_basis_evaluate(basis->dimension, degree, basis->rule.points[point < count ? point : count - 1],
                    values);
  for (int d = 0; d <= basis->dimension; d++)
    for (int i = 0; i < basis->functions; i++)
      basis->values[(d * basis->functions + i) * basis->packs + pack][lane] = values[i][d];
  if (point >= count)
    return;
  basis->weights[pack][lane] = basis->rule.weights[point];
  for (int d = 0; d <= basis->dimension; d++) {
    basis->offsets[d * count + point] =
        mf_entry_offset(basis->variables, d * basis->packs * MF_LANES + point);
    mf_pack *row = basis->tests + (d * count + point) * MF_PACKS(basis->functions);
    for (int i = 0; i < basis->functions; i++)
      row[i / MF_LANES][i % MF_LANES] = values[i][d];
  }
}

const mf_basis *mf_basis_create(mf_pool *pool, int dimension, int degree, mf_quadrature rule,
                                int variables) {
  const int functions = mf_lattice_size(dimension, degree), packs = MF_PACKS(rule.count);
  const int derivatives = dimension + 1;
  mf_basis *basis = MF_ALLOCATE(pool, mf_basis, 1);
  if (!basis)
    return NULL;
  *basis = (mf_basis){
      .dimension = dimension,
      .functions = functions,
      .variables = variables,
      .rule = rule,
      .packs = packs,
      .weights = MF_ALLOCATE(pool, mf_pack, packs),
      .values = MF_ALLOCATE(pool, mf_pack, derivatives * functions * packs),
      .tests = MF_ALLOCATE(pool, mf_pack, derivatives * rule.count * MF_PACKS(functions)),
      .offsets = MF_ALLOCATE(pool, int, derivatives *rule.count),
  };
  if (pool->failed)
    return NULL;
  for (int point = 0; point < packs * MF_LANES; point++)
    tabulate(basis, degree, point);
  return basis;
}
