#include <math.h>

#include "io/report/html.h"
#include "io/report/sections.h"
#include "io/report/slice.h"

static const char *const variables[][2] = {{"velocity", "speed"},   {"pressure", "pressure"},
                                           {"density", "density"},  {"temperature", "temperature"},
                                           {"mach", "Mach number"}, {"vorticity", "vorticity"}};

// Without the round-off of a coordinate that is meant to be 0.
static double tidy(const mf_slice *slice, double x) {
  return fabs(x) < 1e-5 * (slice->high[0] - slice->low[0]) ? 0 : x;
}

static void put_place(FILE *page, const mf_snapshot *snapshot, const mf_slice *slice,
                      bool is_steady) {
  fprintf(page, "<p>At %s %.6g", is_steady ? "iteration" : "time", snapshot->time);
  if (snapshot->dimension == 3)
    fprintf(page, ", on the plane %c = %.4g", 'x' + slice->normal, tidy(slice, slice->level));
  for (int k = 0; k < 2; k++)
    fprintf(page, "%s %c runs %s from %.4g to %.4g", k ? ", and" : ";", 'x' + slice->axes[k],
            k ? "up" : "across", tidy(slice, slice->low[k]), tidy(slice, slice->high[k]));
  fputs(".</p>\n", page);
}

// Radio buttons and CSS choose among the pictures.
static mf_status put_slices(FILE *page, mf_snapshot *snapshot, bool is_steady) {
  mf_pool *pool = &snapshot->file.pool;
  double *values = MF_ALLOCATE(pool, double, snapshot->node_count);
  if (!values)
    return mf_error_no_memory(snapshot->file.error, "the fields");
  MF_TRY(mf_snapshot_read(snapshot, variables[0][0], values));
  const mf_slice slice = mf_slice_choose(snapshot, values);
  double *work = MF_ALLOCATE(pool, double, slice.width *slice.height), range[2];
  uint8_t *colours = MF_ALLOCATE(pool, uint8_t, slice.width * slice.height);
  if (pool->failed)
    return mf_error_no_memory(snapshot->file.error, "the slice");
  put_place(page, snapshot, &slice, is_steady);
  fputs("<div class=tabs>", page);
  bool drawn = true;
  for (int i = 0; drawn && i < (int)(sizeof variables / sizeof *variables); i++) {
    if (mf_snapshot_read(snapshot, variables[i][0], values) != MF_OK)
      continue;
    mf_slice_paint(&slice, snapshot, values, work, colours, range);
    fprintf(page,
            "<input type=radio name=field id=field%d%s><label for=field%d>%s</label>"
            "<figure><img alt='%s' src='",
            i, i == 0 ? " checked" : "", i, variables[i][1], variables[i][1]);
    drawn = mf_html_picture(page, &(mf_picture){slice.width, slice.height, colours});
    fprintf(page, "'><figcaption>%.6g <span class=scale></span> %.6g</figcaption></figure>\n",
            range[0], range[1]);
  }
  fputs("</div>\n", page);
  return drawn ? MF_OK : mf_error_no_memory(snapshot->file.error, "the slice");
}

void mf_report_put_flow(FILE *page, const char *directory, bool is_steady) {
  fputs("<h2>Flow</h2>\n", page);
  mf_error error;
  mf_snapshot snapshot;
  mf_status status = mf_snapshot_open_last(&snapshot, directory, &error);
  if (status == MF_OK) {
    status = put_slices(page, &snapshot, is_steady);
    mf_snapshot_close(&snapshot);
  }
  if (status != MF_OK) {
    fputs("<p>No slice of solution.exo: ", page);
    mf_html_text(page, error.text);
    fputs(".</p>\n", page);
  }
}
