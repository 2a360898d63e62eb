// Steers a steady solve from its first guess to Newton's method. It sees only a few numbers of each
// update, and sets two things for the next:
//
//   The CFL number of the step in pseudo-time (Kelley and Keyes, SIAM J. Numer. Anal. 35, 1998). It
//   grows so that an update changes the flow by about a third, and falls when one had to be cut.
//
//   The dissipation of hdg/dissipation.h. It falls as the CFL number grows, and comes back only
//   after an update that went wild. With it a shock is thick enough to cross the mesh in a few
//   steps.
//
// The residual hardly enters: in slow flow and in thin cells it may grow a thousandfold over an
// update that is good.
#ifndef MF_STEPPING_PSEUDO_TIME_CONTROL_H
#define MF_STEPPING_PSEUDO_TIME_CONTROL_H

#include <stdbool.h>

typedef struct {
  double courant;     // on the speed of the flow and the size of each macro-element
  double dissipation; // as a part of that speed
  double newtonian;   // the CFL number from which on a step counts as Newton's
} mf_pseudo_time_control;

// What became of an update that was accepted.
typedef struct {
  double size;      // of the whole update, relative to the flow
  double fraction;  // of it that was taken
  bool backtracked; // the line search cut it, and not only its size
  // The residual that the linear model did not foresee, over the residual before. It is infinite
  // where it says nothing.
  double misfit;
  bool settled; // the flow has all but stopped moving
  // The dissipation keeps turbulence from growing, so a flow that has settled under it is still far
  // from its answer.
  bool is_turbulent;
  // The size of the update of nu~. It is large in a few thin cells at a time, which is no cause to
  // bring the dissipation back and so undo the whole boundary layer.
  double turbulence_size;
} mf_step_outcome;

// For a first guess that may be far off.
mf_pseudo_time_control mf_pseudo_time_control_start(double newtonian);

// Goes on at a CFL number that an earlier solve of this flow had reached.
void mf_pseudo_time_control_resume(mf_pseudo_time_control *control, double courant);

void mf_pseudo_time_control_accept(mf_pseudo_time_control *control, mf_step_outcome outcome);

// After an update of which no part could be taken. False if the step cannot get shorter.
bool mf_pseudo_time_control_reject(mf_pseudo_time_control *control, double size);

static inline bool mf_pseudo_time_control_is_newton(const mf_pseudo_time_control *control) {
  return control->courant >= control->newtonian && control->dissipation == 0;
}

#endif
