// Where a component sends what the user should be told. {0} is silent.
#ifndef MF_BASE_LOG_H
#define MF_BASE_LOG_H

typedef struct {
  void *context;
  void (*line)(void *context, const char *text); // without a line end
} mf_log;

void mf_log_line(mf_log log, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
