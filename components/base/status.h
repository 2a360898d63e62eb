// How a call ends, and the words for the user when it ends badly.
#ifndef MF_BASE_STATUS_H
#define MF_BASE_STATUS_H

// In order of severity: where ranks differ, the largest wins.
typedef enum {
  MF_OK,
  MF_RETRY,        // a smaller step may succeed: negative pressure, a stalled iteration
  MF_FAILED,       // the solver has given up
  MF_BAD_INPUT,    // the deck, the mesh or the command line is at fault
  MF_SYSTEM_ERROR, // no memory, a full disk, a library's own failure
} mf_status;

// One message for the user, of one line or several, with no line end after the last.
typedef struct {
  char text[4096];
} mf_error;

// Writes the message and returns `status`. The old error->text may be among the arguments.
mf_status mf_error_set(mf_error *error, mf_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Returns from the caller with the status of `call` unless that is MF_OK.
#define MF_TRY(call)                                                                               \
  do {                                                                                             \
    const mf_status mf_try_status = (call);                                                        \
    if (mf_try_status != MF_OK)                                                                    \
      return mf_try_status;                                                                        \
  } while (0)

static inline mf_status mf_error_no_memory(mf_error *error, const char *what) {
  mf_error_set(error, MF_SYSTEM_ERROR, "out of memory for %s", what);
  return MF_SYSTEM_ERROR;
}

#endif
