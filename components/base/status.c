#include "components/base/status.h"

#include <stdarg.h>
#include <stdio.h>

mf_status mf_error_set(mf_error *error, mf_status status, const char *format, ...) {
  mf_error message;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message.text, sizeof message.text, format, arguments);
  va_end(arguments);
  *error = message;
  return status;
}
