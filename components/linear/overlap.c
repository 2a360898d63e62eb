#include "components/linear/overlap.h"

#include <string.h>

static const char subject[] = "the overlap of the preconditioner";

// What a ghost's owner tells of its sides.
typedef struct {
  mf_global ids[4]; // in the whole mesh
  int node_counts[4];
} description;

_Static_assert(sizeof(description) <= MF_PART_MOST_BYTES, "the ghosts can be told");

// Blocks go to a neighbour in batches of about so many bytes, since each needs a copy.
enum { batch_bytes = 1 << 18 };

// What passes between this rank and a neighbour. The blocks of a macro-element lie row after row,
// and the ghosts' stay where they arrive.
typedef struct {
  char *blocks_out, *blocks_in;
  char *values_out, *values_in; // on the sides of each macro-element
  size_t bytes_out, bytes_in;   // of those
} channel;

struct mf_overlap {
  const mf_blocks *own;
  const mf_part *part;
  mf_precision precision;
  int side_count;
  mf_space view;
  mf_blocks matrix;
  int (*faces)[4];   // [element][side], with the ghosts: into the view's
  size_t *starts;    // [ghost]: of its blocks, in its channel
  int batch;         // so many macro-elements
  channel *channels; // [neighbour]
};

static int size_of(const mf_overlap *self, int face) {
  return self->view.variables * self->view.faces[face].node_count;
}

static void describe_own(const mf_overlap *self, description *descriptions) {
  const mf_space *space = self->own->space;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    for (int s = 0; s < self->side_count; s++) {
      const mf_face *face = &space->faces[macro->sides[s].face];
      self->faces[macro->element][s] = macro->sides[s].face;
      descriptions[macro->element].ids[s] = self->part->faces[face->id];
      descriptions[macro->element].node_counts[s] = face->node_count;
    }
}

// The ghosts' faces that this rank does not have.
static mf_indices list_further(const mf_overlap *self, const description *descriptions,
                               mf_global *ids) {
  const mf_mesh *mesh = self->part->mesh;
  size_t count = 0;
  for (mf_global e = mesh->element_count; e < mf_part_size(self->part); e++)
    for (int s = 0; s < self->side_count; s++)
      if (mesh->elements[e].faces[s] < 0)
        ids[count++] = descriptions[e].ids[s];
  return (mf_indices){(int)mf_indices_sort(ids, count), ids};
}

static void extend_faces(mf_overlap *self, const description *descriptions, mf_indices further) {
  const mf_mesh *mesh = self->part->mesh;
  mf_space *view = &self->view;
  const int first = view->face_count;
  memcpy(view->faces, self->own->space->faces, first * sizeof *view->faces);
  for (mf_global e = mesh->element_count; e < mf_part_size(self->part); e++)
    for (int s = 0; s < self->side_count; s++) {
      if (mesh->elements[e].faces[s] >= 0) {
        const mf_mesh_side own = mf_mesh_other_side(mesh, (mf_mesh_side){e, s});
        self->faces[e][s] = self->faces[own.element][own.side];
        continue;
      }
      self->faces[e][s] = first + mf_indices_find(further, descriptions[e].ids[s]);
      view->faces[self->faces[e][s]].node_count = descriptions[e].node_counts[s];
    }
  view->face_count += further.count;
  for (int f = 0; f < view->face_count; f++)
    view->face_offsets[f + 1] = view->face_offsets[f] + size_of(self, f);
  view->trace_size = view->face_offsets[view->face_count];
}

// The block of two sides of an element at `*next` in a message, which it moves on.
static mf_dense take_block(const mf_overlap *self, int element, int pair, char **next) {
  const int *faces = self->faces[element];
  const mf_dense block =
      mf_dense_view(*next, self->precision, size_of(self, faces[pair / self->side_count]),
                    size_of(self, faces[pair % self->side_count]));
  *next += mf_dense_bytes(block.precision, block.rows, block.columns);
  return block;
}

static size_t value_bytes(const mf_overlap *self, int element) {
  size_t bytes = 0;
  for (int s = 0; s < self->side_count; s++)
    bytes += size_of(self, self->faces[element][s]) * sizeof(double);
  return bytes;
}

static size_t block_bytes(const mf_overlap *self, int element) {
  const int *faces = self->faces[element];
  size_t bytes = 0;
  for (int i = 0; i < self->side_count; i++)
    for (int j = 0; j < self->side_count; j++)
      bytes += mf_dense_bytes(self->precision, size_of(self, faces[i]), size_of(self, faces[j]));
  return bytes;
}

static void open_channel(const mf_overlap *self, mf_pool *pool, int n) {
  const mf_part_neighbour *other = &self->part->neighbours[n];
  channel *made = &self->channels[n];
  size_t largest_out = 0, blocks_in = 0;
  for (const int *e = other->elements; e < other->elements + other->count; e++) {
    made->bytes_out += value_bytes(self, *e);
    largest_out = block_bytes(self, *e) > largest_out ? block_bytes(self, *e) : largest_out;
  }
  for (int e = other->first_ghost; e < other->first_ghost + other->ghost_count; e++) {
    made->bytes_in += value_bytes(self, e);
    self->starts[e - self->view.macro_count] = blocks_in;
    blocks_in += block_bytes(self, e);
  }
  made->blocks_out =
      mf_pool_allocate(pool, other->count < self->batch ? other->count : self->batch, largest_out);
  made->blocks_in = mf_pool_allocate(pool, blocks_in, 1);
  made->values_out = mf_pool_allocate(pool, made->bytes_out, 1);
  made->values_in = mf_pool_allocate(pool, made->bytes_in, 1);
}

// The same on all ranks.
static int choose_batch(const mf_overlap *self) {
  double largest = 1;
  for (int e = 0; e < self->view.macro_count; e++)
    largest = fmax(largest, (double)block_bytes(self, e));
  return (int)ceil(batch_bytes / mf_comm_reduce_one(self->part->comm, MF_MAX, largest));
}

// Of blocks that come more than once, the first counts. A row starts with its diagonal.
static void link_blocks(const mf_overlap *self, int n, bool diagonal) {
  const mf_part_neighbour *other = &self->part->neighbours[n];
  char *next = self->channels[n].blocks_in;
  for (int e = other->first_ghost; e < other->first_ghost + other->ghost_count; e++)
    for (int pair = 0; pair < self->side_count * self->side_count; pair++) {
      const int face = self->faces[e][pair / self->side_count],
                column = self->faces[e][pair % self->side_count];
      const mf_dense block = take_block(self, e, pair, &next);
      mf_block_row *row = &self->matrix.rows[face];
      if ((face == column) == diagonal && !mf_blocks_find(&self->matrix, face, column)) {
        row->faces[row->count] = column;
        row->blocks[row->count++] = block;
      }
    }
}

static mf_status build(mf_overlap *self, mf_pool *pool, mf_pool *scratch, mf_error *error) {
  const mf_part *part = self->part;
  description *descriptions = MF_ALLOCATE(scratch, description, mf_part_size(part));
  mf_global *ids = MF_ALLOCATE(scratch, mf_global, (size_t)self->side_count * part->ghost_count);
  const int most = self->view.face_count + (self->side_count - 1) * part->ghost_count;
  self->faces = mf_pool_allocate(pool, mf_part_size(part), sizeof *self->faces);
  self->view.faces = MF_ALLOCATE(pool, mf_face, most);
  self->view.face_offsets = MF_ALLOCATE(pool, size_t, most + 1);
  self->matrix = *self->own;
  self->matrix.space = &self->view;
  self->matrix.rows = MF_ALLOCATE(pool, mf_block_row, most);
  self->starts = MF_ALLOCATE(pool, size_t, part->ghost_count);
  self->channels = MF_ALLOCATE(pool, channel, part->neighbour_count);
  pool->failed |= scratch->failed;
  MF_TRY(mf_comm_check_pool(part->comm, pool, subject, error));
  memcpy(self->matrix.rows, self->own->rows, self->view.face_count * sizeof(mf_block_row));
  describe_own(self, descriptions);
  mf_part_update_ghosts(part, descriptions, sizeof *descriptions);
  extend_faces(self, descriptions, list_further(self, descriptions, ids));
  self->batch = choose_batch(self);
  for (int n = 0; n < part->neighbour_count; n++)
    open_channel(self, pool, n);
  MF_TRY(mf_comm_check_pool(part->comm, pool, subject, error));
  for (int n = 0; n < part->neighbour_count; n++) {
    link_blocks(self, n, true);
    link_blocks(self, n, false);
  }
  return MF_OK;
}

mf_status mf_overlap_create(mf_pool *pool, const mf_blocks *own, mf_precision precision,
                            mf_overlap **overlap, mf_error *error) {
  const mf_space *space = own->space;
  *overlap = MF_ALLOCATE(pool, mf_overlap, 1);
  MF_TRY(mf_comm_check_pool(space->comm, pool, subject, error));
  **overlap = (mf_overlap){own, space->layout.part, precision, space->layout.mesh->dimension + 1,
                           .view = *space};
  mf_pool scratch = {0};
  const mf_status status = build(*overlap, pool, &scratch, error);
  mf_pool_clear(&scratch);
  return status;
}

const mf_blocks *mf_overlap_matrix(const mf_overlap *overlap) {
  return &overlap->matrix;
}

// These two start the transfer of the batch from `first` on. They return whether it has anything.
static bool send_batch(const mf_overlap *self, int n, int first) {
  const mf_part_neighbour *other = &self->part->neighbours[n];
  const int sides = self->side_count;
  char *start = self->channels[n].blocks_out, *next = start;
  for (int i = first; i < first + self->batch && i < other->count; i++) {
    const int *faces = self->faces[other->elements[i]];
    for (int pair = 0; pair < sides * sides; pair++)
      mf_dense_copy(*mf_blocks_find(self->own, faces[pair / sides], faces[pair % sides]),
                    take_block(self, other->elements[i], pair, &next));
  }
  if (next > start)
    self->part->comm->send(self->part->comm, other->rank, start, next - start);
  return next > start;
}

static bool receive_batch(const mf_overlap *self, int n, int first) {
  const mf_part_neighbour *other = &self->part->neighbours[n];
  size_t bytes = 0;
  for (int i = first; i < first + self->batch && i < other->ghost_count; i++)
    bytes += block_bytes(self, other->first_ghost + i);
  if (bytes > 0)
    self->part->comm->receive(self->part->comm, other->rank,
                              self->channels[n].blocks_in +
                                  self->starts[other->first_ghost + first - self->view.macro_count],
                              bytes);
  return bytes > 0;
}

void mf_overlap_fetch_blocks(const mf_overlap *overlap) {
  bool is_busy = true;
  for (int first = 0; is_busy; first += overlap->batch) {
    is_busy = false;
    for (int n = 0; n < overlap->part->neighbour_count; n++) {
      is_busy |= receive_batch(overlap, n, first);
      is_busy |= send_batch(overlap, n, first);
    }
    overlap->part->comm->wait(overlap->part->comm);
  }
}

// From the faces of an element into a message, or back. Returns where the next element's begin.
static char *copy_values(const mf_overlap *self, int element, bool packs, double *values,
                         char *message) {
  for (int s = 0; s < self->side_count; s++) {
    const int face = self->faces[element][s];
    double *on_face = values + self->view.face_offsets[face];
    const size_t bytes = size_of(self, face) * sizeof *values;
    if (packs)
      memcpy(message, on_face, bytes);
    else
      memcpy(on_face, message, bytes);
    message += bytes;
  }
  return message;
}

void mf_overlap_fetch_values(const mf_overlap *overlap, double *values) {
  const mf_part *part = overlap->part;
  const mf_comm *comm = part->comm;
  for (int n = 0; n < part->neighbour_count; n++) {
    const mf_part_neighbour *other = &part->neighbours[n];
    const channel *way = &overlap->channels[n];
    char *next = way->values_out;
    for (int i = 0; i < other->count; i++)
      next = copy_values(overlap, other->elements[i], true, values, next);
    comm->receive(comm, other->rank, way->values_in, way->bytes_in);
    comm->send(comm, other->rank, way->values_out, way->bytes_out);
  }
  comm->wait(comm);
  for (int n = 0; n < part->neighbour_count; n++) {
    char *next = overlap->channels[n].values_in;
    for (int i = 0; i < part->neighbours[n].ghost_count; i++)
      next = copy_values(overlap, part->neighbours[n].first_ghost + i, false, values, next);
  }
}
