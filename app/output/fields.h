// A simulation's nodal variables in the solution file. Collective.
#ifndef MF_APP_FIELDS_H
#define MF_APP_FIELDS_H

#include "app/simulation/simulation.h"
#include "io/output/solution.h"

extern const char *const mf_quantity_names[MF_QUANTITIES];

// What one file holds. That stays as it is if shock capturing is switched on later.
typedef struct {
  const mf_simulation *simulation;
  bool has_viscosity;
} mf_field_list;

// Goes on after `steps` steps of the file.
mf_status mf_fields_open(const mf_field_list *list, const char *path, int64_t steps,
                         mf_solution **solution, mf_error *error);

// A steady run's iterations stand for time.
mf_status mf_fields_write(const mf_field_list *list, mf_solution *solution, mf_error *error);

#endif
