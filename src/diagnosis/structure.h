/* The neurons of a deck from elsewhere, as its connections show them.
 *
 * A node is driven if an amplifier or a source sets it. The other nodes form regions, which passive parts and
 * switches hold together. Going back from a neuron's output, amplifiers and regions take turns. The region
 * with the largest capacitor is where the weights meet. */
#pragma once

#include "diagnosis/name_index.h"
#include "netlist/part.h"

typedef struct {
    const Netlist *deck;
    NameIndex nodes;   /* its parts are the deck's statements */
    NameIndex outputs; /* its parts are the neurons */
} Structure;

/* The caller frees it, also on failure. */
bool structure_init(Structure *structure, const Netlist *deck, Error *error);
void structure_free(Structure *structure);

enum { MOST_IN_A_REGION = 12 };

typedef struct {
    Span nodes[MOST_IN_A_REGION];
    size_t count;               /* 0 where none was found */
    const Statement *capacitor; /* the largest */
    Span output;                /* of the amplifier that reads the region */
} Region;

Region structure_summing_region(const Structure *structure, size_t neuron);

/* The amplifier that drives the node, or NULL. */
const Statement *structure_amplifier(const Structure *structure, Span node);

/* What a resistor of that region leads to. */
typedef struct {
    Role role; /* ROLE_WEIGHT, ROLE_BIAS, ROLE_LEAK or ROLE_NONE */
    size_t source;
} FarEnd;

FarEnd structure_far_end(const Structure *structure, const Region *region, Span far_node);
