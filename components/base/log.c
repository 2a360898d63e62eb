#include "components/base/log.h"

#include <stdarg.h>
#include <stdio.h>

void mf_log_line(mf_log log, const char *format, ...) {
  if (!log.line)
    return;
  char text[4096];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  log.line(log.context, text);
}
