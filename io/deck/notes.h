// What a sound deck says to no effect, as far as that shows without the faces of the mesh.
#ifndef MF_DECK_NOTES_H
#define MF_DECK_NOTES_H

#include "io/deck/deck.h"

// Notes are listed as mistakes are, but do not stop a run.
typedef mf_deck_mistakes mf_deck_notes;

void mf_deck_note_unused(const mf_deck *deck, int dimension, mf_deck_notes *notes);

#endif
