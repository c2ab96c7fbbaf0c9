/* A deck that the user wrote or edited. Its circuit is simulated as it is; its analysis is ours. */
#pragma once

#include "circuit/circuit.h"
#include "netlist/spice_text.h"
#include "spice/header.h"
#include "spice/readings.h"

/* A number in the deck's text that sets one neuron's start. */
typedef struct {
    size_t card, offset, length;
    double volts; /* its replacement */
} Knob;

/* The scales of a circuit from elsewhere: V = (volts - zero_volts) / volts_per_unit. */
typedef struct {
    double seconds_per_unit, volts_per_unit, zero_volts;
} Scales;

/* A zeroed value is empty. */
typedef struct {
    const char *path; /* borrowed */
    SpiceText text;
    DeckHeader header;
    Scales scales;
    size_t n;
    Probe *probes;         /* [2 n] the outputs, then the state nodes */
    bool has_states;       /* those are known */
    double stop_seconds;   /* of its own .tran, or 0 */
    bool last_card_probes; /* it is our own .ic, for probing only */
    Knob *knobs;           /* [n] in the order of the text, or NULL if the start cannot be set */
} UserDeck;

/* Reads `path`, or `text` if that is not NULL. The caller sets the scales, and frees the deck also on
 * failure. */
bool user_deck_load(const char *path, const char *text, size_t n, const Options *options,
                    const Monitor *monitor, UserDeck *deck, Error *error);
void user_deck_free(UserDeck *deck);

/* When `probing`, the knobs replace the deck's own start, and the sink also gets the state nodes' volts after
 * the outputs, if they are known. */
bool user_deck_simulate(const UserDeck *deck, bool probing, const Transient *transient, Sink sink,
                        const Monitor *monitor, Simulation *simulation, Error *error);

/* Name number i of an option such as --nodes: a list, or a pattern with %d for the neuron's number. */
bool node_name(const Options *options, OptionId id, size_t i, size_t n, Probe *name, Error *error);

/* knobs.c */
bool knobs_find(UserDeck *deck, const Options *options, Error *error);
