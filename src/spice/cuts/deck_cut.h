/* The cut of any netlist, found by its structure alone. */
#pragma once

#include "spice/cuts/cells.h"
#include "spice/cuts/cut.h"
#include "spice/user_text.h"

enum { EVERY_SHARE = UINT16_MAX, NO_SHARE = UINT16_MAX - 1 };

/* It holds for the deck with any start, but not with other parts or deviations. A zeroed value is empty. */
typedef struct {
    Cut cut;
    const char *refusal; /* why there is no cut, or NULL */
    double cost_of_flat;
    DeckTraits traits;
    size_t n;
    Wiring wiring;
    Cells cells;
    uint16_t *node_shares, *element_shares;
    size_t *kept, kept_count;            /* the edges that stay in ngspice */
    size_t *directives, directive_count; /* the lines of the boxes that are no parts */
    /* The conductances into each port that gets a current: */
    size_t *row_start; /* [ports + 1] */
    uint32_t *columns;
    double *siemens;
} DeckCut;

/* The caller frees the cut, also on failure. */
bool deck_cut_init(DeckCut *found, const Netlist *deck, const Network *network, Error *error);
void deck_cut_free(DeckCut *found);

/* deck_ports.c: the ports and their conductances, once every node has its share. */
bool deck_cut_add_ports(DeckCut *found, const Netlist *deck, const Network *network, Error *error);

/* deck_share.c: see Cut. */
bool deck_cut_write_share(FILE *stream, const void *subject, Error *error);

/* deck_opamps.c: finds our own op-amp model in the deck, if all its instances stand between the same steady
 * rails. */
void deck_cut_find_opamp(DeckCut *found, const Netlist *deck);

static inline bool share_is_among(uint16_t owner, size_t share) {
    return owner == share || owner == EVERY_SHARE;
}
