/* The circuit as a SPICE deck. */
#pragma once

#include "circuit/circuit.h"
#include "spice/cuts/cut.h"
#include "spice/transient.h"

typedef enum {
    DECK_FOR_FILE,   /* also prints the outputs, so that `ngspice -b` runs it */
    DECK_FOR_WORKER, /* the same circuit and analysis */
} DeckUse;

typedef struct {
    const Circuit *circuit;
    const Transient *transient;
    DeckUse use;
    const ShareDeck
        *part; /* NULL for the whole circuit; else its neurons, with ports in place of the array */
} Deck;

/* A Writer of a Deck. */
bool deck_write(FILE *stream, const void *deck, Error *error);

/* At each step ngspice searches a PWL source from its first corner on, but a formula by halves. So for the
 * many corners of noise a worker gets formulas, and the corners only once, in a source that drives nothing.
 */
static inline bool deck_has_noise_formulas(const Deck *deck) {
    return deck->use == DECK_FOR_WORKER && deck->transient->network->noise.count &&
           !deck->circuit->spec.templates;
}

/* Whether all of its text is ours. */
static inline bool deck_is_plain(const Circuit *circuit) {
    return !circuit->spec.opamp.model && !circuit->spec.own.shape && !circuit->spec.templates;
}
