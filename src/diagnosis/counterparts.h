/* The parts that a deck of ours should have, each with the one that it does have. */
#pragma once

#include "diagnosis/faults.h"
#include "diagnosis/name_index.h"
#include "netlist/part.h"
#include "netlist/pins.h"

typedef struct {
    Part design; /* in the outline */
    ShortName name /* the deck's, if it has the part */, pins[OPAMP_PINS];
    const Statement *found; /* in the deck, by its nodes or its name; NULL if it is missing */
} Counterpart;

/* A zeroed value is empty. */
typedef struct {
    const Netlist *deck;
    Counterpart *items; /* the common parts, each neuron's cell, and then the weights */
    size_t count, capacity;
    NameIndex designed_nodes;         /* its parts are the items */
    NameIndex deck_names, deck_nodes; /* its parts are the deck's statements */
    bool *is_designed;                /* for each of those statements: it is some item's `found` */
} Counterparts;

/* The caller frees them, also on failure. */
bool counterparts_find(const Netlist *deck, const Circuit *outline, Counterparts *all, Error *error);
void counterparts_free(Counterparts *all);

Part counterparts_part(const Counterparts *all, const Statement *statement);

/* The node on a pin of a deck's part. Ground is "0". */
Span statement_node(const Statement *statement, size_t pin);

bool counterparts_know_node(const Counterparts *all, Span node);

/* A neuron's node has its number after its first letters; 0 for a node that all share. */
size_t neuron_of_node(ShortName node);

/* Whether it is some neuron's node of that kind, in the design. */
bool counterparts_node_is(const Counterparts *all, Span node, NeuronNode kind);

/* Where a pin leads in the design's terms. */
typedef struct {
    Span node;     /* the design's; empty if the pin leads into parts that the design does not know */
    bool is_loose; /* it leads nowhere */
    bool is_apart; /* it ends among designed parts, on a node that the design does not know */
    double ohms;   /* of the resistors on the way */
} Lead;

/* It passes through added resistors and sources in series, such as an op-amp's offset. */
Lead counterparts_follow(const Counterparts *all, const Statement *statement, size_t pin);

/* Of the resistors that were added between the same two nodes, other than shorts. */
double counterparts_siemens_beside(const Counterparts *all, const Statement *statement);

/* Whether the two-pinned item lies between these nodes, in either direction. */
bool counterpart_joins(const Counterpart *item, Span first, Span second);
