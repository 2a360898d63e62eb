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

void mf_mesh_note_plane(mf_mesh_notes *notes, int axis) {
  static const char *const renamed[3] = {", where its y and z become x and y",
                                         ", where its z becomes y", ""};
  mf_mesh_note(notes, "the mesh is solved on a plane of constant %c%s", "xyz"[axis], renamed[axis]);
}
