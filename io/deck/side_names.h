// What the name of a side set tells of its condition.
#ifndef MF_DECK_SIDE_NAMES_H
#define MF_DECK_SIDE_NAMES_H

typedef enum {
  MF_ROLE_UNKNOWN,
  MF_ROLE_WALL,
  MF_ROLE_SLIP_WALL,
  MF_ROLE_SYMMETRY,
  MF_ROLE_INLET,
  MF_ROLE_OUTLET,
  MF_ROLE_FARFIELD,
  MF_ROLE_PERIODIC,
  MF_SIDE_ROLES
} mf_side_role;

// In any letter case, and from any part of a name such as "lowerWall_2" or "BCInflow".
mf_side_role mf_side_role_guess(const char *name);

#endif
