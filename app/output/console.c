#include "app/output/console.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "components/base/clock.h"

// Open MPI gives each rank a terminal of its own, wherever the output goes from there. The launcher
// is the parent, unless that writes to the same terminal. In doubt the answer is no.
static bool launcher_has_terminal(FILE *stream) {
  char link[64], target[16] = "";
  struct stat own, parents;
  snprintf(link, sizeof link, "/proc/%ld/fd/1", (long)getppid());
  return readlink(link, target, sizeof target - 1) > 0 &&
         (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0) &&
         fstat(fileno(stream), &own) == 0 && stat(link, &parents) == 0 &&
         own.st_rdev != parents.st_rdev;
}

static bool is_terminal(FILE *stream, bool launched) {
  const char *kind = getenv("TERM");
  if (!stream || !isatty(fileno(stream)) || (kind && strcmp(kind, "dumb") == 0))
    return false;
  return !launched || launcher_has_terminal(stream);
}

mf_console mf_console_create(FILE *stream) {
  const bool launched = getenv("OMPI_COMM_WORLD_SIZE") != NULL;
  return (mf_console){.stream = stream, .is_terminal = is_terminal(stream, launched)};
}

void mf_console_clear(mf_console *console) {
  if (console->bar_is_shown) {
    fputs("\r\033[K", console->stream);
    fflush(console->stream);
  }
  console->bar_is_shown = false;
}

static void print_line(void *context, const char *text) {
  mf_console *console = context;
  mf_console_clear(console);
  fprintf(console->stream, "%s\n", text);
  fflush(console->stream);
}

mf_log mf_console_log(mf_console *console) {
  return (mf_log){console, console->stream ? print_line : NULL};
}

typedef struct {
  char text[32];
} short_text;

static short_text format_bytes(double bytes) {
  short_text words;
  snprintf(words.text, sizeof words.text, bytes < 1e9 ? "%.0f MB" : "%.1f GB",
           bytes / (bytes < 1e9 ? 1e6 : 1e9));
  return words;
}

static short_text format_duration(double seconds) {
  short_text words;
  if (seconds < 120)
    snprintf(words.text, sizeof words.text, "%.0f s", seconds);
  else if (seconds < 7200)
    snprintf(words.text, sizeof words.text, "%.0f min", seconds / 60);
  else
    snprintf(words.text, sizeof words.text, "%.1f h", fmin(seconds / 3600, 1e9));
  return words;
}

static mf_phrase describe_along_wind(const char *format, int count, const double *coefficients) {
  static const char *const labels[MF_WIND_COEFFICIENTS] = {"drag", "lift", "pitching moment",
                                                           "side force"};
  mf_phrase words = {0};
  for (int i = 0; i < count; i++) {
    mf_phrase_append(&words, "%s%s ", i > 0 ? ", " : "", labels[i]);
    mf_phrase_append(&words, format, coefficients[i]);
  }
  return words;
}

void mf_console_describe(mf_console *console, const mf_case *flow, const mf_memory_plan *plan,
                         int ranks) {
  const mf_log log = mf_console_log(console);
  const mf_layout layout = mf_case_layout(flow);
  const mf_mesh *mesh = flow->mesh;
  const mf_unknowns unknowns = mf_layout_unknowns(&layout);
  int least = MF_MAX_SUBDIVISIONS, most = 1;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    least = flow->subdivisions[e] < least ? flow->subdivisions[e] : least;
    most = flow->subdivisions[e] > most ? flow->subdivisions[e] : most;
  }
  least = (int)mf_comm_reduce_one(flow->part->comm, MF_MIN, least);
  most = (int)mf_comm_reduce_one(flow->part->comm, MF_MAX, most);
  short_text range;
  snprintf(range.text, sizeof range.text, least == most ? "%d" : "%d to %d", least, most);
  if (flow->notes.text[0])
    mf_log_line(log, "%.*s", (int)strlen(flow->notes.text) - 1, flow->notes.text);
  mf_log_line(log,
              "mesh      %" PRId64 " macro-elements in %d-D, %" PRId64 " curved; m = %s, p = %d",
              flow->part->whole.element_count, mesh->dimension, flow->part->whole.curve_count,
              range.text, layout.degree);
  mf_log_line(log, "unknowns  %" PRId64 " local, %" PRId64 " trace", unknowns.local,
              unknowns.trace);
  mf_log_line(log, "memory    about %s on %d rank%s", format_bytes(plan->bytes).text, ranks,
              ranks > 1 ? "s" : "");
  if (plan->short_of_memory)
    mf_log_line(log, "there is no room for a stronger preconditioner: auto falls back to %s",
                plan->options.preconditioner == MF_LEAN ? "lean" : "face, which is much slower");
}

void mf_console_adapted(mf_console *console, const mf_simulation *simulation) {
  const mf_unknowns unknowns = simulation->unknowns;
  double counts[1 + MF_MAX_SUBDIVISIONS] = {0};
  for (int e = 0; e < simulation->space->macro_count; e++)
    counts[simulation->space->layout.subdivisions[e]]++;
  simulation->comm->reduce(simulation->comm, MF_SUM, counts, 1 + MF_MAX_SUBDIVISIONS);
  mf_error shares = {""};
  for (int m = 1; m <= MF_MAX_SUBDIVISIONS; m++)
    if (counts[m] > 0)
      mf_error_set(&shares, MF_OK, "%s%s%.0f at m = %d", shares.text, shares.text[0] ? ", " : "",
                   counts[m], m);
  if (mf_case_has_goal(simulation->flow))
    mf_error_set(&shares, MF_OK, "%s; p = %d", shares.text, simulation->space->layout.degree);
  if (!console->bar_is_shown)
    mf_log_line(mf_console_log(console),
                "adapted   %s; %" PRId64 " local and %" PRId64 " trace unknowns; imbalance %.2f",
                shares.text, unknowns.local, unknowns.trace, simulation->load_imbalance);
}

static mf_phrase describe_goal(const mf_summary_goal *goal) {
  mf_phrase words = {0};
  mf_phrase_append(&words, "%s of %s is %.7g", goal->quantity, goal->force, goal->value);
  if (isfinite(goal->error_estimate))
    mf_phrase_append(&words, ", error estimate %+.2e (scatter %.1e), corrected %.7g",
                     goal->error_estimate, goal->error_scatter, goal->value + goal->error_estimate);
  return words;
}

void mf_console_cycle(mf_console *console, const mf_monitors *monitors) {
  const mf_log log = mf_console_log(console);
  if (monitors->last_cycle->goal) {
    mf_log_line(log, "cycle %-3" PRId64 " %s", monitors->last_cycle->cycle,
                describe_goal(monitors->last_cycle->goal).text);
    return;
  }
  mf_log_line(log, "cycle %-3" PRId64 " largest error indicator %.2e", monitors->last_cycle->cycle,
              monitors->last_cycle->error_indicator);
  for (const mf_summary_force *force = monitors->forces;
       force < monitors->forces + monitors->force_count; force++) {
    const double *change = force->has_reference ? force->coefficient_change : force->force_change;
    if (force->has_change && force->wind_count > 0)
      mf_log_line(log, "%-10s%s has changed by %s", "force", force->name,
                  describe_along_wind("%.2e", force->wind_count, force->wind_change).text);
    else if (force->has_change)
      mf_log_line(log, "%-10s%s has changed by (%.2e, %.2e, %.2e)%s", "force", force->name,
                  change[0], change[1], change[2], force->has_reference ? " as a coefficient" : "");
  }
}

void mf_console_begin(mf_console *console, const mf_simulation *simulation) {
  console->clock = mf_clock_seconds();
  console->time = mf_simulation_time(simulation);
}

static void draw_bar(mf_console *console, const mf_simulation *simulation, double left) {
  enum { width = 24 };
  const mf_dirk *dirk = simulation->dirk;
  const double done = fmin(dirk->time / dirk->options.end, 1);
  fputs("\r[", console->stream);
  for (int i = 0; i < width; i++)
    fputc(i < (int)(done * width) ? '#' : '.', console->stream);
  fprintf(console->stream, "] %3.0f%%  step %" PRId64 "  time %.5g  %s left\033[K", 100 * done,
          simulation->step, dirk->time, format_duration(left).text);
  fflush(console->stream);
  console->bar_is_shown = true;
}

void mf_console_progress(mf_console *console, const mf_simulation *simulation,
                         const mf_monitors *monitors) {
  const mf_log log = mf_console_log(console);
  const mf_dirk *dirk = simulation->dirk;
  const long iterations = simulation->effort.linear_iterations - console->iterations;
  console->iterations += iterations;
  mf_error force = {""};
  if (monitors->force_count > 0 && monitors->forces[0].wind_count > 0) {
    mf_error_set(&force, MF_OK, "  %s %s", monitors->forces[0].name,
                 describe_along_wind("%.6g", MF_LIFT + 1, monitors->forces[0].wind).text);
  } else if (monitors->force_count > 0) {
    const mf_summary_force *first = &monitors->forces[0];
    mf_error_set(&force, MF_OK, "  %s %s %.6g", first->name,
                 first->has_reference ? "coefficient_x" : "force_x",
                 (first->has_reference ? first->coefficient : first->force).total[0]);
  }
  if (!dirk) {
    mf_log_line(log, "iteration %3" PRId64 "  residual %.2e  linear iterations %3ld%s  CFL %.1e",
                simulation->step, mf_simulation_residual(simulation), iterations, force.text,
                simulation->steady.taken.courant);
    return;
  }
  if (!(dirk->time > console->time))
    return;
  const double left = (mf_clock_seconds() - console->clock) * (dirk->options.end - dirk->time) /
                      (dirk->time - console->time);
  if (console->is_terminal)
    draw_bar(console, simulation, left);
  else
    mf_log_line(log,
                "step %4" PRId64 "  time %-10.6g residual %.1e  linear iterations %3ld%s  %s left",
                simulation->step, dirk->time, mf_simulation_residual(simulation), iterations,
                force.text, format_duration(left).text);
}

static void list(mf_log log, const char *title, const char *format, int count,
                 const mf_named_value *values) {
  mf_error line = {""};
  for (int i = 0; i < count; i++) {
    short_text number;
    snprintf(number.text, sizeof number.text, format, values[i].value);
    mf_error_set(&line, MF_OK, "%s%s%s %s", line.text, i > 0 ? ", " : "", values[i].name,
                 number.text);
  }
  if (count > 0)
    mf_log_line(log, "%-10s%s", title, line.text);
}

static void conclude_goal(mf_log log, const mf_summary_goal *goal) {
  mf_log_line(log, "%-10s%s", "goal", describe_goal(goal).text);
  if (mf_goal_summary_message(goal))
    mf_log_line(log, "%-10s%s", "", mf_goal_summary_message(goal));
  if (isfinite(goal->error_estimate))
    mf_log_line(log, "%-10s%s", "",
                "the estimate does not see errors of the geometry, the far field or the model");
  for (int i = 0; i < goal->sensitivity_count; i++)
    mf_log_line(log, "%-10sits derivative by %s is %.6g", "", goal->sensitivities[i].name,
                goal->sensitivities[i].value);
}

void mf_console_conclude(mf_console *console, const mf_summary *summary, const char *directory,
                         bool is_series) {
  const mf_log log = mf_console_log(console);
  const char *plural = summary->steps == 1 ? "" : "s";
  if (summary->status == MF_RUN_CONVERGED)
    mf_log_line(log, "converged in %" PRId64 " iteration%s", summary->steps, plural);
  if (summary->status == MF_RUN_FINISHED)
    mf_log_line(log, "finished at time %g after %" PRId64 " step%s", summary->time, summary->steps,
                plural);
  if (summary->status == MF_RUN_STOPPED)
    mf_log_line(log, "stopped after step %" PRId64 ": %s. Go on with --restart", summary->steps,
                summary->message);
  list(log, "errors", "%.3e", summary->error_count, summary->errors);
  for (const mf_summary_force *force = summary->forces;
       force < summary->forces + summary->force_count; force++) {
    const double *total = (force->has_reference ? &force->coefficient : &force->force)->total;
    if (force->wind_count > 0)
      mf_log_line(log, "%-10s%s has the coefficients: %s", "force", force->name,
                  describe_along_wind("%.6g", force->wind_count, force->wind).text);
    else
      mf_log_line(log, "%-10s%s (%.6g, %.6g, %.6g)%s", "force", force->name, total[0], total[1],
                  total[2], force->has_reference ? " as a coefficient" : "");
  }
  for (const mf_summary_flow *flow = summary->flows; flow < summary->flows + summary->flow_count;
       flow++)
    mf_log_line(log,
                "%-10s%s has mass flow %.6g, heat flow %.6g, pressure %.9g, total pressure %.9g",
                "flow", flow->name, flow->values[MF_MASS_FLOW], flow->values[MF_HEAT_FLOW],
                flow->values[MF_MEAN_PRESSURE], flow->values[MF_TOTAL_PRESSURE]);
  if (summary->goal)
    conclude_goal(log, summary->goal);
  list(log, "seconds", "%.2f", summary->second_count, summary->seconds);
  mf_log_line(log, "memory    %s at its peak",
              format_bytes((double)summary->peak_memory_bytes).text);
  mf_log_line(log, "results   %s: solution.exo%s, history.csv, summary.json%s", directory,
              is_series ? " and its series" : "",
              summary->surface_count > 0 ? ", surface-*.csv" : "");
}
