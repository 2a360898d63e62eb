#include "io/deck/side_names.h"

#include <stdbool.h>
#include <string.h>

// The first row that matches decides, so "inlet_wall" is a wall and "pipe_inlet" an inlet. A stem
// may stand anywhere in the name, and a word only by itself.
static const struct {
  mf_side_role role;
  const char *stems, *words;
} hints[] = {
    {MF_ROLE_PERIODIC, "periodic cyclic", ""},
    {MF_ROLE_WALL, "noslip nonslip", ""},
    {MF_ROLE_SYMMETRY, "symm mirror centerline centreline", "sym axis"},
    {MF_ROLE_SLIP_WALL, "slip inviscid euler tangency", ""},
    {MF_ROLE_WALL, "wall", ""},
    {MF_ROLE_FARFIELD, "farfield freestream infinity", "far"},
    {MF_ROLE_INLET, "inlet inflow entrance", "in entry"},
    {MF_ROLE_OUTLET, "outlet outflow backpressure", "out exit"},
    {MF_ROLE_FARFIELD, "ambient atmosphere", "outer"},
    {MF_ROLE_WALL,
     "airfoil aerofoil naca fuselage nacelle blade shroud casing cylinder sphere obstacle viscous "
     "adiabatic isothermal",
     "foil wing body plate flap slat tail fin vane hub ramp wedge bump step cone nose ground floor "
     "lid solid"},
};

enum { longest_name = 256 };

// In small letters: the name's words joined, and each between spaces.
typedef struct {
  char joined[longest_name + 1], spaced[2 * longest_name + 2];
} spelling;

static bool is_small(char c) {
  return c >= 'a' && c <= 'z';
}

static bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

static spelling spell(const char *name) {
  spelling out = {"", ""};
  char *joined = out.joined, *spaced = out.spaced, before = ' ';
  for (int i = 0; name[i] && i < longest_name; before = name[i++]) {
    if (!is_small(name[i]) && !is_capital(name[i]))
      continue;
    if (is_capital(name[i]) ? !is_capital(before) : !is_small(before) && !is_capital(before))
      *spaced++ = ' ';
    *joined++ = *spaced++ = (char)(is_small(name[i]) ? name[i] : name[i] - 'A' + 'a');
  }
  *spaced = ' ';
  return out;
}

static bool has_any(const char *text, const char *list, bool alone) {
  for (size_t length; (length = strcspn(list, " ")) > 0; list += length + (list[length] == ' '))
    for (const char *at = text; *at; at++)
      if (strncmp(at, list, length) == 0 && (!alone || (at[-1] == ' ' && at[length] == ' ')))
        return true;
  return false;
}

mf_side_role mf_side_role_guess(const char *name) {
  const spelling spelt = spell(name);
  for (size_t i = 0; i < sizeof hints / sizeof *hints; i++)
    if (has_any(spelt.joined, hints[i].stems, false) || has_any(spelt.spaced, hints[i].words, true))
      return hints[i].role;
  return MF_ROLE_UNKNOWN;
}
