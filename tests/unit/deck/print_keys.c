// Prints the table of keys as the JSON Schema or, without an argument, as the key reference.
#include "io/deck/reference.h"

int main(int argc, char **argv) {
  (void)argv;
  (argc > 1 ? mf_deck_write_schema : mf_deck_write_reference)(stdout);
  return fflush(stdout) != 0;
}
