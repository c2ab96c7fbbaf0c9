#include "spice/cuts/cells.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A node that more elements touch serves many cells, as a rail does. */
enum { MOST_ELEMENTS_IN_A_CELL = 12 };

/* An op-amp holds its output, and by feedback its input, about as this conductance would. */
static const double HOLDING_SIEMENS = 0.01;

/* An end of a resistor follows the other by the resistor's share of the conductance there. It stays in
 * ngspice if the two shares multiply to more than the first of these, or if one is more than the second. */
static const double STRONG_BOTH_WAYS = 0.01, STRONG_ONE_WAY = 0.9;

typedef struct {
    const Wiring *wiring;
    Cells *cells;
    size_t *cell; /* [nodes] disjoint sets */
} Finder;

static size_t root_of(size_t *sets, size_t item) {
    while (sets[item] != item)
        item = sets[item] = sets[sets[item]];
    return item;
}

static void join(size_t *sets, size_t first, size_t second) {
    const size_t root = root_of(sets, first);
    sets[root_of(sets, second)] = root;
}

/* Two neurons never become one cell. */
static void join_cells(Finder *finder, size_t first, size_t second) {
    size_t *neuron = finder->cells->neuron;
    first = root_of(finder->cell, first), second = root_of(finder->cell, second);
    if (neuron[first] == NO_NAME)
        finder->cell[first] = second;
    else if (neuron[second] == NO_NAME)
        finder->cell[second] = first;
}

static bool is_rail(const Wiring *wiring, size_t node) {
    return wiring->nodes[node].is_fixed || wiring->nodes[node].elements > MOST_ELEMENTS_IN_A_CELL;
}

static void join_by_elements(Finder *finder) {
    const Wiring *wiring = finder->wiring;
    const size_t nodes = wiring->node_names.count;
    for (size_t e = 0; e < wiring->element_names.count; e++) {
        size_t first = NO_NAME;
        for (size_t k = wiring->elements[e].first_touch; k < wiring->elements[e].last_touch; k++) {
            const size_t node = wiring->touches[k];
            if (!wiring->nodes[node].is_fixed)
                join(finder->cells->island, nodes + e, node);
            if (!is_rail(wiring, node))
                join_cells(finder, first = first == NO_NAME ? node : first, node);
        }
    }
    for (size_t k = 0; k < wiring->tie_count; k++)
        join(finder->cells->island, nodes + wiring->ties[k][0], nodes + wiring->ties[k][1]);
}

/* A share reports its neurons' state nodes, and measures from the mid-rail. */
static void join_probes(Finder *finder, const Netlist *deck) {
    const Wiring *wiring = finder->wiring;
    const size_t mid_rail = deck->scales.is_about_mid_rail ? wiring_node(wiring, span_of(MID_RAIL)) : NO_NAME;
    for (size_t i = 0; i < deck->n; i++) {
        const size_t output = wiring_node(wiring, span_of(netlist_node(deck, NODE_OUTPUT, i).text));
        const size_t state = netlist_knows_node(deck, NODE_STATE)
                                 ? wiring_node(wiring, span_of(netlist_node(deck, NODE_STATE, i).text))
                                 : NO_NAME;
        finder->cells->neuron[root_of(finder->cell, output)] = i;
        if (state != NO_NAME)
            join(finder->cells->island, output, state);
        if (mid_rail != NO_NAME)
            join(finder->cells->island, output, mid_rail);
    }
}

static bool leaves_its_cell(Finder *finder, const Edge *edge) {
    return edge->siemens > 0 && !is_rail(finder->wiring, edge->ends[0]) &&
           !is_rail(finder->wiring, edge->ends[1]) &&
           root_of(finder->cell, edge->ends[0]) != root_of(finder->cell, edge->ends[1]);
}

typedef struct {
    size_t crowd;
    const Edge *edge;
} Candidate;

static int by_promise(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    if (a->crowd != b->crowd)
        return a->crowd < b->crowd ? -1 : 1;
    if (a->edge->siemens != b->edge->siemens)
        return a->edge->siemens > b->edge->siemens ? -1 : 1;
    return (a->edge > b->edge) - (a->edge < b->edge);
}

static bool may_join(Finder *finder, const Edge *edge) {
    const size_t *neuron = finder->cells->neuron;
    return leaves_its_cell(finder, edge) && (neuron[root_of(finder->cell, edge->ends[0])] == NO_NAME ||
                                             neuron[root_of(finder->cell, edge->ends[1])] == NO_NAME);
}

/* Resistors join the stages of a cell too. A weight has many others at both of its ends, and a resistor of a
 * cell at one end at most. So those with the least crowd join first, in rounds, which spares sorting the
 * weights. */
static bool join_by_resistors(Finder *finder, Error *error) {
    const Wiring *wiring = finder->wiring;

    size_t *degree = NULL, count = 0;
    Candidate *candidates = NULL;
    const bool ok =
        ALLOCATE(degree, wiring->node_names.count, error) && ALLOCATE(candidates, wiring->edge_count, error);
    for (const Edge *edge = wiring->edges; ok && edge && edge < wiring->edges + wiring->edge_count; edge++) {
        if (leaves_its_cell(finder, edge))
            degree[edge->ends[0]]++, degree[edge->ends[1]]++;
        if (may_join(finder, edge))
            candidates[count++].edge = edge;
    }
    for (size_t limit = 4; count; limit *= 4) {
        size_t now = 0, later = 0;
        for (size_t k = 0; k < count; k++) {
            const Edge *edge = candidates[k].edge;
            const Candidate candidate = {degree[edge->ends[0]] * degree[edge->ends[1]], edge};
            if (!may_join(finder, edge))
                continue;
            candidates[now + later] = candidate.crowd > limit ? candidate : candidates[now];
            if (candidate.crowd > limit)
                later++;
            else
                candidates[now++] = candidate;
        }
        qsort(candidates, now, sizeof *candidates, by_promise);
        for (size_t k = 0; k < now; k++)
            join_cells(finder, candidates[k].edge->ends[0], candidates[k].edge->ends[1]);
        memmove(candidates, candidates + now, (count = later) * sizeof *candidates);
    }
    free(degree);
    free(candidates);
    return ok;
}

static bool choose_cuts(Finder *finder, Error *error) {
    const Wiring *wiring = finder->wiring;
    Cells *cells = finder->cells;
    double *held;
    if (!ALLOCATE(held, wiring->node_names.count, error))
        return false;
    for (size_t k = 0; k < wiring->node_names.count; k++)
        held[k] = wiring->nodes[k].driver != NO_NAME ? INFINITY
                  : wiring->nodes[k].has_instance    ? HOLDING_SIEMENS
                                                     : 0;
    for (const Edge *edge = wiring->edges; edge && edge < wiring->edges + wiring->edge_count; edge++)
        held[edge->ends[0]] += edge->siemens, held[edge->ends[1]] += edge->siemens;
    for (size_t k = 0; k < wiring->edge_count; k++) {
        const Edge *edge = &wiring->edges[k];
        const double first = edge->siemens / held[edge->ends[0]],
                     second = edge->siemens / held[edge->ends[1]];
        cells->is_cut[k] = leaves_its_cell(finder, edge) && first * second <= STRONG_BOTH_WAYS &&
                           first <= STRONG_ONE_WAY && second <= STRONG_ONE_WAY;
        cells->cut_count += cells->is_cut[k];
        if (!cells->is_cut[k] && edge->siemens > 0 && !wiring->nodes[edge->ends[0]].is_fixed &&
            !wiring->nodes[edge->ends[1]].is_fixed)
            join(cells->island, edge->ends[0], edge->ends[1]);
    }
    free(held);
    return true;
}

bool cells_find(const Netlist *deck, const Wiring *wiring, Cells *cells, Error *error) {
    const size_t nodes = wiring->node_names.count, items = nodes + wiring->element_names.count;
    Finder finder = {wiring, cells, NULL};
    if (!ALLOCATE(cells->neuron, nodes, error) || !ALLOCATE(cells->island, items, error) ||
        !ALLOCATE(cells->is_cut, wiring->edge_count, error) || !ALLOCATE(finder.cell, nodes, error))
        return false;
    for (size_t k = 0; k < items; k++)
        cells->island[k] = k;
    for (size_t k = 0; k < nodes; k++)
        finder.cell[k] = k, cells->neuron[k] = NO_NAME;
    join_probes(&finder, deck);
    join_by_elements(&finder);
    const bool ok = join_by_resistors(&finder, error) && choose_cuts(&finder, error);
    for (size_t k = 0; k < items; k++)
        cells->island[k] = root_of(cells->island, k);
    for (size_t k = 0; k < nodes; k++)
        cells->neuron[k] = cells->neuron[root_of(finder.cell, k)];
    free(finder.cell);
    return ok;
}

void cells_free(Cells *cells) {
    free(cells->neuron);
    free(cells->island);
    free(cells->is_cut);
    *cells = (Cells){0};
}
