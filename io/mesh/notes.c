#include "io/mesh/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void mf_mesh_note(mf_mesh_notes *notes, const char *format, ...) {
  char line[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  if (!notes || strstr(notes->text, line))
    return;
  const size_t used = strlen(notes->text), room = sizeof notes->text - used;
  if (snprintf(notes->text + used, room, "%s\n", line) >= (int)room)
    notes->text[used] = '\0';
}
