#include "components/linear/frontal.h"

#include <string.h>

#include "components/base/dense.h"

// Fill dies away with distance. Below this, in rows whose largest entry is 1, its products would be
// subnormal numbers, which are slow.
static const float negligible = 1e-18F;

// Of a front [A B; C D]: the inverse of A, that times B, and C.
typedef struct {
  mf_dense inverse, upper, lower;
} front_factors;

// What a front leaves on its border, D - C A^-1 B, until its parent takes it over.
typedef struct {
  const mf_front *front;
  size_t start; // on the stack
} leftover;

struct mf_frontal {
  const mf_sparse_matrix *matrix;
  int size;
  mf_fronts plan;
  front_factors *factors; // [front]
  double *weights;        // [row][size]: they scale each equation to a largest entry of 1
  // Work space.
  leftover *waiting;
  float *stack, *front;
  int *local;   // [place]: where its rows start in the front at hand
  int *targets; // in that front, of each row of a leftover; and as many more
  void *inversion_work;
  double *solution, *part; // [place][size], and the values on one front
};

static size_t leftover_entries(const mf_frontal *self, const mf_front *front) {
  const size_t rows = (size_t)self->size * front->border_count;
  return rows * rows;
}

// Replaces a front's children among those that wait by the front itself. Returns its start.
static size_t push(const mf_frontal *self, const mf_front *front, int *waiting) {
  *waiting -= front->child_count;
  size_t start = 0;
  if (*waiting > 0) {
    const leftover below = self->waiting[*waiting - 1];
    start = below.start + leftover_entries(self, below.front);
  }
  self->waiting[(*waiting)++] = (leftover){front, start};
  return start;
}

static void lay_out_factors(mf_frontal *self, float *memory) {
  for (int f = 0; f < self->plan.count; f++) {
    const int own = self->size * self->plan.fronts[f].own_count;
    const int border = self->size * self->plan.fronts[f].border_count;
    float *lower = memory + (size_t)own * own, *upper = lower + (size_t)own * border;
    self->factors[f] = (front_factors){mf_dense_view(memory, MF_SINGLE, own, own),
                                       mf_dense_view(upper, MF_SINGLE, own, border),
                                       mf_dense_view(lower, MF_SINGLE, border, own)};
    memory = upper + (size_t)own * border;
  }
}

static void allocate_fronts(mf_pool *pool, mf_frontal *self) {
  size_t entries = 0, stack = 0, widest = 0;
  for (int f = 0, waiting = 0; f < self->plan.count; f++) {
    const mf_front *front = &self->plan.fronts[f];
    const size_t own = (size_t)self->size * front->own_count;
    const size_t border = (size_t)self->size * front->border_count;
    const size_t top = push(self, front, &waiting) + border * border;
    entries += own * (own + 2 * border);
    stack = top > stack ? top : stack;
    widest = own + border > widest ? own + border : widest;
  }
  float *memory = MF_ALLOCATE(pool, float, entries);
  self->stack = MF_ALLOCATE(pool, float, stack);
  self->front = mf_pool_allocate(pool, widest, widest * sizeof(float));
  self->targets = MF_ALLOCATE(pool, int, 2 * widest);
  self->part = MF_ALLOCATE(pool, double, widest);
  self->inversion_work = mf_pool_allocate(pool, 1, mf_dense_work_bytes((int)widest));
  if (memory)
    lay_out_factors(self, memory);
}

mf_frontal *mf_frontal_create(mf_pool *pool, const mf_sparse_matrix *matrix, int size,
                              const int *order) {
  const mf_fronts plan = mf_fronts_find(pool, matrix, order);
  const size_t unknowns = (size_t)size * matrix->rows;
  mf_frontal *self = MF_ALLOCATE(pool, mf_frontal, 1);
  if (!self)
    return NULL;
  *self = (mf_frontal){.matrix = matrix,
                       .size = size,
                       .plan = plan,
                       .factors = MF_ALLOCATE(pool, front_factors, plan.count),
                       .weights = MF_ALLOCATE(pool, double, unknowns),
                       .waiting = MF_ALLOCATE(pool, leftover, plan.count),
                       .local = MF_ALLOCATE(pool, int, matrix->rows),
                       .solution = MF_ALLOCATE(pool, double, unknowns)};
  if (!pool->failed)
    allocate_fronts(pool, self);
  return self;
}

static void find_weights(const mf_frontal *self) {
  const mf_sparse_matrix *matrix = self->matrix;
  const int size = self->size;
  for (int row = 0; row < matrix->rows; row++)
    for (int r = 0; r < size; r++) {
      double largest = 0;
      for (mf_global at = matrix->starts[row]; at < matrix->starts[row + 1]; at++)
        for (int c = 0; c < size; c++) {
          const double entry = fabs(matrix->values[(at * size + r) * size + c]);
          largest = entry > largest ? entry : largest;
        }
      self->weights[row * size + r] = largest > 0 ? 1 / largest : 1;
    }
}

static void put_block(const mf_frontal *self, int row, mf_global at, mf_dense whole) {
  const int size = self->size, *places = self->plan.places;
  const double *block = self->matrix->values + at * size * size;
  float *to = (float *)whole.data + (size_t)self->local[places[row]] * whole.stride +
              self->local[places[self->matrix->columns[at]]];
  for (int r = 0; r < size; r++, to += whole.stride)
    for (int c = 0; c < size; c++)
      to[c] = (float)(self->weights[row * size + r] * block[r * size + c]);
}

// The entries of the matrix in the front's own rows and columns, which no earlier front has taken.
static void put_entries(const mf_frontal *self, const mf_front *front, mf_dense whole) {
  const mf_sparse_matrix *matrix = self->matrix;
  const int end = front->first + front->own_count;
  for (int i = front->first; i < end; i++) {
    const int row = self->plan.rows[i];
    for (mf_global at = matrix->starts[row]; at < matrix->starts[row + 1]; at++) {
      const int other = (int)matrix->columns[at];
      if (self->plan.places[other] >= front->first)
        put_block(self, row, at, whole);
      if (self->plan.places[other] < end)
        continue;
      mf_global mirror = matrix->starts[other];
      while (matrix->columns[mirror] != row)
        mirror++;
      put_block(self, other, mirror, whole);
    }
  }
}

// Neighbours on a child's border are mostly neighbours in the front too, so it is added in blocks.
static void add_leftover(const mf_frontal *self, leftover child, mf_dense whole) {
  const int count = self->size * child.front->border_count;
  int *targets = self->targets, *ends = targets + count; // of the run that a column is in
  for (int i = 0; i < child.front->border_count; i++)
    for (int v = 0; v < self->size; v++)
      targets[i * self->size + v] = self->local[child.front->border[i]] + v;
  for (int j = count - 1; j >= 0; j--)
    ends[j] = j + 1 < count && targets[j + 1] == targets[j] + 1 ? ends[j + 1] : j + 1;
  float *from = self->stack + child.start;
  for (size_t i = 0; i < (size_t)count * count; i++)
    from[i] = fabsf(from[i]) < negligible ? 0 : from[i];
  const mf_dense left = mf_dense_view(from, MF_SINGLE, count, count);
  for (int i = 0; i < count; i = ends[i])
    for (int j = 0; j < count; j = ends[j])
      mf_dense_add(mf_dense_part(whole, targets[i], targets[j], ends[i] - i, ends[j] - j), 1,
                   mf_dense_part(left, i, j, ends[i] - i, ends[j] - j));
}

static bool eliminate(const mf_frontal *self, int f, int *waiting) {
  const mf_front *front = &self->plan.fronts[f];
  const front_factors kept = self->factors[f];
  const int own = kept.inverse.rows, border = kept.lower.rows;
  const mf_dense whole = mf_dense_view(self->front, MF_SINGLE, own + border, own + border);
  for (int i = 0; i < front->own_count; i++)
    self->local[front->first + i] = i * self->size;
  for (int i = 0; i < front->border_count; i++)
    self->local[front->border[i]] = own + i * self->size;
  memset(whole.data, 0, mf_dense_bytes(MF_SINGLE, whole.rows, whole.columns));
  put_entries(self, front, whole);
  for (int child = 1; child <= front->child_count; child++)
    add_leftover(self, self->waiting[*waiting - child], whole);
  mf_dense_copy(mf_dense_part(whole, 0, 0, own, own), kept.inverse);
  if (!mf_dense_invert(kept.inverse, self->inversion_work))
    return false;
  const mf_dense left =
      mf_dense_view(self->stack + push(self, front, waiting), MF_SINGLE, border, border);
  if (border == 0)
    return true;
  mf_dense_copy(mf_dense_part(whole, own, 0, border, own), kept.lower);
  mf_dense_copy(mf_dense_part(whole, own, own, border, border), left);
  mf_dense_multiply(0, kept.upper, 1, kept.inverse, mf_dense_part(whole, 0, own, own, border));
  mf_dense_multiply(1, left, -1, kept.lower, kept.upper);
  return true;
}

bool mf_frontal_factor(mf_frontal *frontal) {
  find_weights(frontal);
  for (int f = 0, waiting = 0; f < frontal->plan.count; f++)
    if (!eliminate(frontal, f, &waiting))
      return false;
  return true;
}

static void go_forward(const mf_frontal *self, const mf_front *front, const front_factors *kept) {
  double *own = self->solution + (size_t)front->first * self->size, *part = self->part;
  memcpy(part, own, kept->inverse.rows * sizeof *own);
  memset(own, 0, kept->inverse.rows * sizeof *own);
  mf_dense_apply(kept->inverse, 1, part, own);
  memset(part, 0, kept->lower.rows * sizeof *part);
  mf_dense_apply(kept->lower, 1, own, part);
  for (int i = 0; i < front->border_count; i++)
    for (int v = 0; v < self->size; v++)
      self->solution[front->border[i] * self->size + v] -= *part++;
}

static void go_back(const mf_frontal *self, const mf_front *front, const front_factors *kept) {
  double *part = self->part;
  for (int i = 0; i < front->border_count; i++)
    for (int v = 0; v < self->size; v++)
      *part++ = self->solution[front->border[i] * self->size + v];
  mf_dense_apply(kept->upper, -1, self->part, self->solution + (size_t)front->first * self->size);
}

// Most fronts are too small for the processor to find the stream by itself.
MF_INLINE void prefetch_start(mf_dense a) {
  enum { most = 2048 };
  const size_t bytes = sizeof(float) * a.rows * a.columns;
  mf_prefetch(a.data, bytes < most ? bytes : most);
}

void mf_frontal_solve(mf_frontal *frontal, const double *b, double *x) {
  enum { lead = 2 };
  const mf_fronts *plan = &frontal->plan;
  const int size = frontal->size;
  for (int row = 0; row < frontal->matrix->rows; row++)
    for (int v = 0; v < size; v++)
      frontal->solution[plan->places[row] * size + v] =
          frontal->weights[row * size + v] * b[row * size + v];
  for (int f = 0; f < plan->count; f++) {
    if (f + lead < plan->count) {
      prefetch_start(frontal->factors[f + lead].inverse);
      prefetch_start(frontal->factors[f + lead].lower);
    }
    go_forward(frontal, &plan->fronts[f], &frontal->factors[f]);
  }
  for (int f = plan->count - 1; f >= 0; f--) {
    if (f >= lead)
      prefetch_start(frontal->factors[f - lead].upper);
    go_back(frontal, &plan->fronts[f], &frontal->factors[f]);
  }
  for (int row = 0; row < frontal->matrix->rows; row++)
    for (int v = 0; v < size; v++)
      x[row * size + v] = frontal->solution[plan->places[row] * size + v];
}
