// Butcher tables of L-stable, stiffly accurate schemes: the last stage is the new value, and all
// implicit stages have the same diagonal, so that one Jacobian serves them all.
#ifndef MF_STEPPING_TABLEAU_H
#define MF_STEPPING_TABLEAU_H

enum { MF_MAX_STAGES = 5 };

typedef enum { MF_DIRK22, MF_DIRK33, MF_ESDIRK43 } mf_scheme;

// Column 0 stands for the time derivative at the start of the step, and row and column i for
// implicit stage i, from 1.
typedef struct {
  int order, stages;
  double a[1 + MF_MAX_STAGES][1 + MF_MAX_STAGES];
  double embedded[1 + MF_MAX_STAGES]; // weights of one order less
} mf_tableau;

mf_tableau mf_tableau_of(mf_scheme scheme);

// The time of a stage, as a fraction of the step.
double mf_tableau_time(const mf_tableau *tableau, int stage);

#endif
