/* A deck that the user wrote or edited. Its circuit is simulated as it is; its analysis is ours. */
#pragma once

#include "spice/cuts/deck_cut.h"
#include "spice/header.h"
#include "spice/readings.h"

/* A zeroed value is empty. */
typedef struct {
    const char *path; /* borrowed */
    Netlist netlist;
    DeckHeader header;
    double stop_seconds;   /* of its own .tran, or 0 */
    bool may_hide_a_short; /* two neurons start alike, against what it asks for; see deck_case_plan */
    const DeckCut *cut;    /* NULL, or one for several runs that differ in their start alone; borrowed */
} UserDeck;

/* Reads it for n neurons; 0 will do for writing it. `run` is that of --run. The caller frees the deck, also
 * on failure. */
bool user_deck_read(const char *path, size_t n, size_t run, const Monitor *monitor, UserDeck *deck,
                    Error *error);

/* A Writer of a UserDeck: the circuit as it was read, in a deck that ngspice runs. */
bool user_deck_write(FILE *stream, const void *subject, Error *error);

/* user_deck_read, and the outputs' names. The caller sets the netlist's scales, and frees the deck also on
 * failure. */
bool user_deck_load(const char *path, size_t n, const Options *options, const Monitor *monitor,
                    UserDeck *deck, Error *error);
void user_deck_free(UserDeck *deck);

/* Name number i of an option such as --nodes: a list, or a pattern with %d for the neuron's number. */
bool node_name(const Options *options, OptionId id, size_t i, size_t n, Name *name, Error *error);

/* All n of them, spelt as the deck's nodes are. */
bool user_deck_nodes(const Netlist *deck, const Options *options, OptionId id, Name *names, Error *error);

/* user_run.c: the cut that its runs would use. It stays empty for a deck that is too small to gain by one.
 * The caller frees it, also on failure. */
bool user_deck_find_cut(const UserDeck *deck, const Transient *transient, DeckCut *cut, Error *error);

/* The sink must be able to restart. */
bool user_deck_simulate(const UserDeck *deck, const Transient *transient, Sink sink, const Monitor *monitor,
                        Simulation *simulation, Error *error);

/* idle_starts.c: warns of an .ic on an op-amp's output, or on no node. The op-amps must have been found. */
bool user_deck_warn_of_idle_starts(const UserDeck *deck, const Monitor *monitor, Error *error);

/* If the deck's initial conditions can be found, they become slots that follow COLUMN_START.
 * The netlist learns its state nodes where those are certain. `outline` is that of a deck of ours, else NULL.
 */
bool user_deck_find_start(UserDeck *deck, const Circuit *outline, const Options *options, Error *error);

/* `clash` is the first line that gives a node or a capacitor a second, different start, or NULL. */
bool user_deck_find_clashing_start(const UserDeck *deck, const SpiceCard **clash, Error *error);
