#include "io/report/report.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/output/directory.h"
#include "io/output/file.h"
#include "io/report/html.h"
#include "io/report/sections.h"

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;background:#fff;max-width:1000px;"
    "margin:2em auto;padding:0 1em}"
    "h1{margin-bottom:.3em;overflow-wrap:anywhere}"
    "h2{font-size:1.15em;margin-top:1.8em;border-bottom:1px solid #d9dee6}"
    ".status{background:#dcefe2;padding:.2em .7em;border-radius:1em;font-weight:600}"
    ".failed{background:#f8d9d6}"
    "dl{display:flex;flex-wrap:wrap;gap:.6em 1.8em}dt{color:#5b6575;font-size:.85em}"
    "dd{margin:0;font-weight:600}"
    "figure{margin:0}figcaption span{margin-left:.5em;white-space:nowrap}"
    ".charts{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(420px,100%),1fr));"
    "gap:1em 2em}"
    "svg text{font-size:11px;fill:#5b6575}.grid{stroke:#e6e9ef}.frame{stroke:#5b6575;fill:none}"
    "polyline{fill:none;stroke:currentColor;stroke-width:1.8;stroke-linejoin:round;"
    "stroke-linecap:round}"
    ".line0{color:#1f5fa8}.line1{color:#c8580f}.line2{color:#20804f}.line3{color:#c5cbd6}"
    ".marks,.cloud{stroke:currentColor;stroke-linecap:round;stroke-width:3}.marks{stroke-width:7}"
    ".wide{overflow:auto;margin:1em 0}"
    ".tabs{display:flex;flex-wrap:wrap;gap:.4em}.tabs input{position:absolute;opacity:0}"
    ".tabs label{padding:.2em .8em;border-radius:1em;background:#eef1f5;cursor:pointer}"
    ".tabs input:checked+label{background:#1f5fa8;color:#fff}"
    ".tabs input:focus-visible+label{outline:2px solid}"
    ".tabs figure{display:none;order:1;width:100%;text-align:center}"
    ".tabs input:checked+label+figure{display:block}img{max-width:100%}"
    "table{border-collapse:collapse}td,th{padding:.15em 1.4em .15em 0;text-align:right;"
    "white-space:nowrap}tr>:first-child{text-align:left}th{font-weight:400;color:#5b6575}"
    ".bar{width:100%}.bar div{height:.9em;background:#1f5fa8}"
    "details,footer{margin:1.8em 0;color:#5b6575}pre{overflow:auto;color:#1d2430}"
    ".scale{display:inline-block;width:240px;height:.8em;margin:0 .5em;background:";

static void put_run(FILE *page, const char *directory, const mf_csv_table *history) {
  mf_report_put_summary(page, directory);
  mf_report_put_flow(page, directory, mf_report_is_steady(history));
  mf_report_put_surfaces(page, directory);
  mf_report_put_history(page, history);
  mf_report_put_details(page, directory);
}

static void put_page(FILE *page, const char *directory, const char *version,
                     const mf_csv_table *history, const mf_csv_table *sweep) {
  char whole[PATH_MAX];
  const char *slash = realpath(directory, whole) ? strrchr(whole, '/') : NULL;
  const char *name = slash ? slash + 1 : directory;
  fputs("<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8>"
        "<meta name=viewport content='width=device-width'><title>",
        page);
  mf_html_text(page, name);
  fprintf(page, "</title>\n<style>%s", style);
  mf_html_scale(page);
  fputs("}</style></head>\n<body><h1>", page);
  mf_html_text(page, name);
  fputs("</h1>\n", page);
  if (sweep->column_count > 0)
    mf_report_put_sweep(page, sweep);
  if (sweep->column_count > 0 && history->column_count > 0)
    fputs("<h1>The single run in this directory</h1>\n", page);
  if (history->column_count > 0)
    put_run(page, directory, history);
  fprintf(page, "<footer>Written by macroflow %s.</footer></body></html>\n", version);
}

// Leaves the table empty if there is no such file. One of ours has this heading on a column.
static mf_status read_table(const char *directory, const char *name, int column,
                            const char *heading, mf_pool *pool, mf_csv_table *table,
                            mf_error *error) {
  char path[PATH_MAX];
  *table = (mf_csv_table){0};
  if (!*directory || !mf_file_join(directory, name, path) || access(path, F_OK) != 0)
    return MF_OK;
  MF_TRY(mf_csv_table_read(path, pool, table, error));
  if (table->column_count <= column || strcmp(table->names[column], heading) != 0)
    return mf_error_set(error, MF_BAD_INPUT, "%s is not as this program writes it", path);
  return MF_OK;
}

static mf_status write_page(const char *directory, const char *version, mf_pool *pool,
                            mf_error *error) {
  mf_csv_table history, sweep;
  MF_TRY(read_table(directory, MF_HISTORY_NAME, 0, "step", pool, &history, error));
  MF_TRY(read_table(directory, MF_SWEEP_NAME, 1, "status", pool, &sweep, error));
  if (history.column_count == 0 && sweep.column_count == 0)
    return mf_error_set(
        error, MF_BAD_INPUT,
        "%s is not the output directory of a run or a sweep: it has no " MF_HISTORY_NAME
        " and no " MF_SWEEP_NAME,
        directory);
  char path[PATH_MAX];
  mf_file_join(directory, MF_REPORT_NAME, path);
  mf_draft draft = {0};
  const mf_status status = mf_draft_begin(&draft, path, error);
  if (status == MF_OK)
    put_page(draft.stream, directory, version, &history, &sweep);
  return mf_draft_end(&draft, status, error);
}

mf_status mf_report_write(const char *directory, const char *version, mf_error *error) {
  mf_pool pool = {0};
  const mf_status status = write_page(directory, version, &pool, error);
  mf_pool_clear(&pool);
  return status;
}
