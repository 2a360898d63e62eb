// A record is all that is known of the flow in one macro-element, in a form that depends on neither
// the ranks nor the neighbours: the state at its nodes and on its traces; the same of the time
// derivative; and the means. Checkpoints hold records, and records move between ranks.
#ifndef MF_APP_RECORDS_H
#define MF_APP_RECORDS_H

#include "app/simulation/simulation.h"

// What follows the state.
typedef struct {
  bool derivative, means;
} mf_record_parts;

mf_record_parts mf_record_parts_of(const mf_simulation *simulation);
int mf_record_size(mf_kind kind, mf_record_parts parts);

// On the element's owner.
void mf_record_pack(const mf_simulation *simulation, mf_global element, double *values);

// The records of this rank's macro-elements in a space, as some other space has packed them.
typedef struct {
  mf_pool pool;
  const mf_space *space;
  mf_record_parts parts;
  mf_model model; // that they were packed with
  bool same_model;
  bool same_space; // every element of the mesh is of the kind that it was
  bool nested;     // the degree is the same, and of each old and new m one divides the other
  mf_kind *kinds;  // [macro]
  double **values; // [macro]
  const mf_patch *patches[2][1 + MF_MAX_SUBDIVISIONS]; // [is a face][m]
  double *work;
} mf_records;

// The rest is collective. The caller clears records->pool, whatever the status.

// Makes room for records that were packed in the layout `old`, which is on the space's part.
mf_status mf_records_allocate(mf_records *records, const mf_space *space, const mf_layout *old,
                              mf_record_parts parts, mf_error *error);

// Once they are filled: turns them into records of the space's variables. Not collective.
void mf_records_translate(mf_records *records);

// Makes room for those of a simulation on the same mesh, and brings each from its owner there.
mf_status mf_records_fetch(mf_records *records, const mf_space *space, const mf_simulation *from,
                           mf_error *error);

// Each variable's integral over each macro-element is kept exactly if the spaces are nested.
mf_status mf_records_unpack_state(const mf_records *records, double *state, mf_error *error);

// The spaces must be nested.
void mf_records_unpack_derivative(const mf_records *records, double *derivative);

void mf_records_unpack_means(const mf_records *records, double *means);

#endif
