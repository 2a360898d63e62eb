#include "components/stepping/tableau.h"

#include <math.h>

// R. Alexander, SIAM J. Numer. Anal. 14 (1977). The embedded weights leave out the last stage.
static mf_tableau alexander_2(void) {
  const double g = 1 - sqrt(0.5);
  return (mf_tableau){2, 2, {{0}, {0, g}, {0, 1 - g, g}}, {0, 1}};
}

static mf_tableau alexander_3(void) {
  const double g = 0.43586652150845899942; // a root of 6 g^3 - 18 g^2 + 9 g - 1
  const double first = -(6 * g * g - 16 * g + 1) / 4, second = (6 * g * g - 20 * g + 5) / 4;
  return (mf_tableau){3,
                      3,
                      {{0}, {0, g}, {0, (1 - g) / 2, g}, {0, first, second, g}},
                      {0, g / (1 - g), (1 - 2 * g) / (1 - g)}};
}

// The implicit half of ARK4(3)6L[2]SA: C. Kennedy and M. Carpenter, Appl. Numer. Math. 44 (2003).
static const mf_tableau kennedy_carpenter_4 = {
    4,
    5,
    {{0},
     {0.25, 0.25},
     {8611.0 / 62500, -1743.0 / 31250, 0.25},
     {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, 0.25},
     {15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768,
      2285395.0 / 8070912, 0.25},
     {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, 0.25}},
    {4586570599.0 / 29645900160, 0, 178811875.0 / 945068544, 814220225.0 / 1159782912,
     -3700637.0 / 11593932, 61727.0 / 225920}};

mf_tableau mf_tableau_of(mf_scheme scheme) {
  return scheme == MF_DIRK22   ? alexander_2()
         : scheme == MF_DIRK33 ? alexander_3()
                               : kennedy_carpenter_4;
}

double mf_tableau_time(const mf_tableau *tableau, int stage) {
  double time = 0;
  for (int j = 0; j <= stage; j++)
    time += tableau->a[stage][j];
  return stage == tableau->stages ? 1 : time;
}
