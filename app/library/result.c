#include "app/library/result.h"

mf_result mf_result_of(mf_status status, const mf_error *error, mf_message *message) {
  static const mf_result results[] = {[MF_OK] = MF_SUCCESS,
                                      [MF_RETRY] = MF_ERROR_SOLVER,
                                      [MF_FAILED] = MF_ERROR_SOLVER,
                                      [MF_BAD_INPUT] = MF_ERROR_INPUT,
                                      [MF_SYSTEM_ERROR] = MF_ERROR_SYSTEM};
  if (message)
    snprintf(message->text, sizeof message->text, "%s", status == MF_OK ? "" : error->text);
  return results[status];
}

mf_result mf_result_of_null(const char *function, mf_message *message) {
  if (message)
    snprintf(message->text, sizeof message->text, "%s: an argument is null", function);
  return MF_ERROR_INPUT;
}
