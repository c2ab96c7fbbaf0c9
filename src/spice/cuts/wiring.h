/* A deck as a graph: its plain resistors are the edges, and every other part is an element. */
#pragma once

#include "spice/cuts/boxes.h"

enum { GROUND_NODE = 0 };

typedef struct {
    size_t elements; /* how many touch it */
    size_t driver;   /* the element that is an ideal voltage source from a fixed node to it, or NO_NAME */
    bool is_fixed;   /* its volts follow from sources alone, so that any share can have a copy of it */
    bool is_pinned;  /* something other than a part names it, so it must stay */
    bool is_probed;
    bool is_held;      /* by an .ic, at the start */
    bool has_instance; /* a subcircuit has a pin on it */
} Node;

typedef struct {
    uint32_t ends[2];
    double siemens; /* 0 once it is taken out */
} Edge;

typedef struct {
    size_t line; /* of the boxes */
    size_t first_touch, last_touch;
    bool is_sensed; /* another part reads its current, or couples to it */
} Element;

/* A zeroed value is empty. It borrows the deck's text. */
typedef struct {
    Boxes boxes;
    Lexicon node_names, element_names;
    Node *nodes;
    Edge *edges;
    Element *elements;
    size_t *touches;   /* the nodes that elements touch: their pins in order, and then what they read */
    size_t (*ties)[2]; /* pairs of elements that cannot be parted, though no node joins them */
    size_t *fixings;   /* the fixed nodes, each after those that it follows from */
    size_t edge_count, touch_count, tie_count, fixing_count;
    size_t node_capacity, edge_capacity, element_capacity, touch_capacity, tie_capacity;
    bool has_shunts;     /* an option adds a part to every node */
    const char *refusal; /* why the graph cannot be trusted, or NULL */
} Wiring;

/* The caller frees the wiring, also on failure. */
bool wiring_read(const Netlist *deck, Wiring *wiring, Error *error);
void wiring_free(Wiring *wiring);

/* The number of the node, or NO_NAME. */
size_t wiring_node(const Wiring *wiring, Span name);

bool wiring_add_edge(Wiring *wiring, size_t from, size_t to, double siemens, Error *error);

/* stars.c: takes out the nodes that join only two or three resistors, and puts in the equivalent resistors.
 */
bool wiring_remove_stars(Wiring *wiring, Error *error);
