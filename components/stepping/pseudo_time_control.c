#include "components/stepping/pseudo_time_control.h"

#include <math.h>

static const double first_courant = 30;
static const double least_courant = 1e-5;

// Far above the CFL number of Newton's method, a cut would take many steps to be felt.
static const double most_over_newtonian = 100;

// The size of update that the CFL number is set for, and the misfit.
static const double aimed_size = 0.3;
static const double aimed_misfit = 0.5;

// Below this size an update shows that Newton's method can take over.
static const double slight_size = 0.01;

// The most that the CFL number grows in a step: for its size, for its misfit, and while there is
// dissipation, since less of that makes the next update larger.
static const double most_growth = 30, most_growth_by_misfit = 10;
static const double most_growth_with_dissipation = 3;

// A cut update lowers the CFL number by this factor at most, and a rejected one by the second. Both
// start from the third at most, since longer steps hold nothing back.
static const double cut = 0.3, rejection = 0.1;
static const double highest_cut_courant = 1e3;

// An update of which this much was taken leaves the CFL number as it is.
static const double ample_fraction = 0.5;

// The dissipation is at most the first over the CFL number, and at most the second. Below the third
// it no longer eases anything.
static const double dissipation_scale = 30;
static const double most_dissipation = 3;
static const double least_dissipation = 0.003;

// An update of this size, whatever was taken of it, shows that the linear model has failed.
static const double wild_size = 1.5;

static double dissipation_at(double courant) {
  const double dissipation = fmin(dissipation_scale / courant, most_dissipation);
  return dissipation < least_dissipation ? 0 : dissipation;
}

mf_pseudo_time_control mf_pseudo_time_control_start(double newtonian) {
  return (mf_pseudo_time_control){first_courant, dissipation_at(first_courant), newtonian};
}

static double most_courant(const mf_pseudo_time_control *control) {
  return most_over_newtonian * fmax(control->newtonian, dissipation_scale / least_dissipation);
}

void mf_pseudo_time_control_resume(mf_pseudo_time_control *control, double courant) {
  control->courant = fmin(fmax(courant, 1), most_courant(control));
  control->dissipation = dissipation_at(courant);
}

static void shorten(mf_pseudo_time_control *control, double factor, double size) {
  control->courant = factor * fmin(control->courant, highest_cut_courant);
  if (!(size < wild_size))
    control->dissipation = dissipation_at(control->courant);
}

static void lengthen(mf_pseudo_time_control *control, mf_step_outcome outcome) {
  const double size = fmax(outcome.size, outcome.turbulence_size);
  double growth = fmax(fmin(aimed_size / size, most_growth),
                       fmin(aimed_misfit / outcome.misfit, most_growth_by_misfit));
  if (control->dissipation > 0)
    growth = fmin(growth, most_growth_with_dissipation);
  const bool is_held_back = outcome.is_turbulent && control->dissipation > 0;
  const bool is_near = (outcome.settled || size < slight_size) && !is_held_back;
  growth = is_near ? INFINITY : fmax(growth, 1);
  control->courant = fmin(growth * control->courant, most_courant(control));
  control->dissipation = fmin(control->dissipation, dissipation_at(control->courant));
}

void mf_pseudo_time_control_accept(mf_pseudo_time_control *control, mf_step_outcome outcome) {
  if (outcome.backtracked)
    shorten(control, cut, outcome.size);
  else if (outcome.fraction < ample_fraction)
    shorten(control, fmax(outcome.fraction / ample_fraction, cut), outcome.size);
  else if (outcome.fraction == 1)
    lengthen(control, outcome);
}

bool mf_pseudo_time_control_reject(mf_pseudo_time_control *control, double size) {
  shorten(control, rejection, size);
  return control->courant >= least_courant;
}
