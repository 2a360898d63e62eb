#include "components/linear/preconditioner.h"

#include <string.h>

#include "components/linear/coarse.h"
#include "components/linear/ilu.h"

// Where a Jacobian is renewed selectively, most faces have next to nothing to solve for. Those that
// together hold at most this part of the right-hand side get zeros, which the operator passes over.
static const double negligible = 0.1;

static const char subject[] = "the preconditioner";

struct mf_preconditioner {
  mf_pool pool;
  const mf_space *space;
  mf_preconditioner_setting setting;
  mf_face_blocks faces; // unless the blocks are those of the space itself
  mf_low_level *low;    // with MF_LEAN
  mf_blocks blocks;     // of that level, or of the space; with MF_FACE it has no rows
  mf_ilu ilu;
  mf_coarse *coarse;
  double *work;    // a trace vector for the ILU
  double *product; // and one of the space itself, with MF_LEAN
};

// With linear tetrahedra the coarse level's products with the matrix would be a tenth of all
// memory, and take nearly as long to read as the operator does to find them.
static bool keeps_products(const mf_preconditioner *self) {
  return !self->setting.is_bundled || self->space->layout.mesh->dimension == 2;
}

static mf_status build_ilu(mf_preconditioner *self, mf_error *error) {
  const mf_linear_options options = self->setting.options;
  mf_overlap *overlap = NULL;
  if (options.overlap && !self->low)
    MF_TRY(mf_overlap_create(&self->pool, &self->blocks, options.precision, &overlap, error));
  self->ilu = mf_ilu_create(&self->pool, &self->blocks, overlap, options);
  if (!self->pool.failed)
    self->work = MF_ALLOCATE(&self->pool, double, self->ilu.matrix->space->trace_size);
  return mf_comm_check_pool(self->space->comm, &self->pool, subject, error);
}

static mf_status build(mf_preconditioner *self, mf_error *error) {
  const mf_space *space = self->space;
  const mf_linear_options options = self->setting.options;
  const mf_preconditioner_kind kind = options.preconditioner;
  mf_pool *pool = &self->pool;
  if (!mf_preconditioner_is_coupled(kind))
    self->faces = mf_face_blocks_create(pool, space, options);
  if (kind == MF_LEAN) {
    self->low = mf_low_level_create(pool, space, options.precision);
    self->product = MF_ALLOCATE(pool, double, space->trace_size);
  }
  if ((kind == MF_LEAN || mf_preconditioner_is_coupled(kind)) && !pool->failed)
    self->blocks = mf_blocks_create(pool, self->low ? &self->low->space : space, options.precision);
  MF_TRY(mf_comm_check_pool(space->comm, pool, subject, error));
  if (self->blocks.rows)
    MF_TRY(build_ilu(self, error));
  if (kind != MF_LEAN && kind != MF_TWO_LEVEL)
    return MF_OK;
  return mf_coarse_create(&self->blocks, options, keeps_products(self), self->setting.solvers,
                          &self->coarse, error);
}

mf_status mf_preconditioner_create(const mf_space *space, mf_preconditioner_setting setting,
                                   mf_preconditioner **preconditioner, mf_error *error) {
  mf_preconditioner *made = mf_pool_create_owner(sizeof *made);
  mf_status status =
      mf_comm_agree(space->comm, made ? MF_OK : mf_error_no_memory(error, subject), error);
  if (made && status == MF_OK) {
    made->space = space;
    made->setting = setting;
    status = build(made, error);
  }
  *preconditioner = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_preconditioner_destroy(made);
  return status;
}

void mf_preconditioner_destroy(mf_preconditioner *preconditioner) {
  if (!preconditioner)
    return;
  mf_coarse_destroy(preconditioner->coarse);
  mf_pool_clear(&preconditioner->pool);
}

mf_condensed_parts mf_preconditioner_parts(mf_preconditioner *preconditioner) {
  return (mf_condensed_parts){.blocks =
                                  preconditioner->blocks.rows ? &preconditioner->blocks : NULL,
                              .faces = preconditioner->faces.space ? &preconditioner->faces : NULL,
                              .low = preconditioner->low};
}

mf_status mf_preconditioner_factor(mf_preconditioner *preconditioner, double damping,
                                   mf_error *error) {
  if (preconditioner->coarse)
    MF_TRY(mf_coarse_factor(preconditioner->coarse, error));
  return preconditioner->blocks.rows ? mf_ilu_factor(&preconditioner->ilu, damping, error) : MF_OK;
}

static void clear_owned(const mf_space *space, double *x) {
  if (space->owned_trace_size > 0) // else x may be null
    memset(x, 0, space->owned_trace_size * sizeof *x);
}

// b - A x, on the owned faces.
static void find_residual(const mf_preconditioner *self, const double *b, const double *x,
                          double *residual) {
  self->setting.matrix.apply(self->setting.matrix.context, x, residual);
  for (size_t i = 0; i < self->space->owned_trace_size; i++)
    residual[i] = b[i] - residual[i];
}

// From equations with the weights of the blocks, to be summed over the ranks, to their solution.
static void smooth(const mf_preconditioner *self) {
  mf_halo_exchange(&self->blocks.space->halo, MF_TO_BOTH, self->work);
  mf_ilu_solve(&self->ilu, self->work);
  if (self->coarse)
    mf_coarse_add(self->coarse, self->work);
}

static void apply_coupled(const mf_preconditioner *self, const double *b, double *x) {
  const mf_space *space = self->space;
  mf_blocks_weigh(space, b, self->work);
  if (self->coarse)
    mf_coarse_solve(self->coarse, self->work);
  if (self->coarse && !keeps_products(self)) {
    clear_owned(space, x);
    mf_coarse_add(self->coarse, x);
    find_residual(self, b, x, self->work);
    mf_blocks_weigh(space, self->work, self->work);
  }
  smooth(self);
  if (space->owned_trace_size > 0)
    memcpy(x, self->work, space->owned_trace_size * sizeof *x);
}

static void apply_lean(const mf_preconditioner *self, const double *b, double *x) {
  mf_low_level_restrict(self->low, b, self->work);
  mf_coarse_solve(self->coarse, self->work);
  smooth(self);
  mf_low_level_prolong(self->low, self->work, x);
  find_residual(self, b, x, self->product);
  mf_face_blocks_solve(&self->faces, self->product, 0, x);
}

static void apply_faces(const mf_preconditioner *self, const double *b, double *x) {
  const mf_space *space = self->space;
  const double square =
      self->setting.options.selective ? mf_square_of(b, (int)space->owned_trace_size) : 0;
  clear_owned(space, x);
  mf_face_blocks_solve(&self->faces, b,
                       negligible * negligible * square / fmax(space->owned_face_count, 1), x);
}

void mf_preconditioner_apply(void *preconditioner, const double *b, double *x) {
  const mf_preconditioner *self = preconditioner;
  (self->low ? apply_lean : self->blocks.rows ? apply_coupled : apply_faces)(self, b, x);
}
