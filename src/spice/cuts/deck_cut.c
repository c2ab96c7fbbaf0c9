#include "spice/cuts/deck_cut.h"

#include "base/memory.h"
#include "spice/solver.h"

#include <math.h>

/* Work is counted in parts. An instance stands for several, and an ideal cell has about so many. */
enum { PARTS_OF_AN_INSTANCE = 9, PARTS_OF_AN_IDEAL_CELL = 6 };

/* Beside the filled-in matrix of the whole deck, a cell's further work counts by this share. */
static const double SHARE_IN_FLAT = 0.11;

static size_t node_of(const DeckCut *found, const Netlist *deck, NeuronNode kind, size_t i) {
    return wiring_node(&found->wiring, span_of(netlist_node(deck, kind, i).text));
}

/* The message is that of a worker. */
static bool has_outputs(const DeckCut *found, const Netlist *deck, Error *error) {
    for (size_t i = 0; i < deck->n; i++)
        if (node_of(found, deck, NODE_OUTPUT, i) == NO_NAME ||
            node_of(found, deck, NODE_OUTPUT, i) == GROUND_NODE)
            return FAIL(error, "the circuit has no node %s", netlist_node(deck, NODE_OUTPUT, i).text);
    return true;
}

static bool list_what_stays(DeckCut *found, const Netlist *deck, Error *error) {
    const Wiring *wiring = &found->wiring;
    const Boxes *boxes = &wiring->boxes;
    if (!ALLOCATE(found->kept, wiring->edge_count - found->cells.cut_count, error) ||
        !ALLOCATE(found->directives, boxes->count, error))
        return false;
    for (size_t k = 0; k < wiring->edge_count; k++)
        if (!found->cells.is_cut[k] && wiring->edges[k].siemens > 0)
            found->kept[found->kept_count++] = k;
    for (size_t k = 0; k < boxes->count; k++)
        if (deck_line_statement(deck, boxes->lines[k])->kind == PART_NONE)
            found->directives[found->directive_count++] = k;
    return true;
}

/* The end by which a resistor that stays belongs to a share. */
static size_t free_end(const Wiring *wiring, const Edge *edge) {
    return edge->ends[wiring->nodes[edge->ends[0]].is_fixed];
}

/* `work` is [nodes + elements], and gets that of each island. Returns the sum. */
static size_t weigh_islands(const DeckCut *found, const Netlist *deck, size_t *work) {
    const Wiring *wiring = &found->wiring;
    const size_t nodes = wiring->node_names.count, *island = found->cells.island;
    size_t sum = found->kept_count;
    for (size_t k = 0; k < found->kept_count; k++)
        work[island[free_end(wiring, &wiring->edges[found->kept[k]])]]++;
    for (size_t e = 0; e < wiring->element_names.count; e++) {
        const Statement *statement = deck_line_statement(deck, wiring->boxes.lines[wiring->elements[e].line]);
        const size_t parts = statement_is_instance(statement) ? PARTS_OF_AN_INSTANCE : 1;
        work[island[nodes + e]] += parts;
        sum += parts;
    }
    return sum;
}

/* Islands with a neuron are dealt out in the neurons' order, so that the order of the deck's lines does not
 * matter. A share is begun only where the one before has its due. The other islands go to the first. */
static size_t deal_islands(const DeckCut *found, const Netlist *deck, const size_t *work, size_t total,
                           uint16_t *shares) {
    const size_t wanted =
        cut_count_shares(total / PARTS_OF_AN_IDEAL_CELL > deck->n ? total / PARTS_OF_AN_IDEAL_CELL : deck->n);
    size_t count = 0, dealt = 0;
    for (size_t i = 0; i < deck->n; i++) {
        const size_t island = found->cells.island[node_of(found, deck, NODE_OUTPUT, i)];
        if (shares[island])
            continue;
        count += count < wanted && dealt * wanted >= count * total;
        shares[island] = (uint16_t)count;
        dealt += work[island];
    }
    return count;
}

static void need(DeckCut *found, size_t node, uint16_t share) {
    uint16_t *owner = &found->node_shares[node];
    if (found->wiring.nodes[node].is_fixed && share != NO_SHARE)
        *owner = *owner == NO_SHARE || *owner == share ? share : EVERY_SHARE;
}

static void need_touches(DeckCut *found, size_t element) {
    const Wiring *wiring = &found->wiring;
    for (size_t k = wiring->elements[element].first_touch; k < wiring->elements[element].last_touch; k++)
        need(found, wiring->touches[k], found->element_shares[element]);
}

/* A fixed node and its source go to the share that needs them, or to every share if several do. */
static void place_fixed_nodes(DeckCut *found) {
    const Wiring *wiring = &found->wiring;
    for (size_t k = 0; k < wiring->fixing_count; k++)
        found->node_shares[wiring->fixings[k]] =
            found->element_shares[wiring->nodes[wiring->fixings[k]].driver] = NO_SHARE;
    found->node_shares[GROUND_NODE] = EVERY_SHARE;
    for (size_t e = 0; e < wiring->element_names.count; e++)
        need_touches(found, e);
    for (size_t k = 0; k < found->kept_count; k++) {
        const Edge *edge = &wiring->edges[found->kept[k]];
        const size_t end = free_end(wiring, edge);
        for (size_t side = 0; side < 2; side++)
            need(found, edge->ends[side], wiring->nodes[end].is_fixed ? 0 : found->node_shares[end]);
    }
    for (size_t k = wiring->fixing_count; k-- > 0;) {
        const size_t node = wiring->fixings[k], driver = wiring->nodes[node].driver;
        found->node_shares[node] = found->node_shares[node] == NO_SHARE ? 0 : found->node_shares[node];
        found->element_shares[driver] = found->node_shares[node];
        need_touches(found, driver);
    }
}

static bool order_neurons(DeckCut *found, const Netlist *deck, Error *error) {
    Cut *cut = &found->cut;
    if (!ALLOCATE(cut->order, deck->n, error) || !ALLOCATE(cut->shares, cut->share_count, error))
        return false;
    for (size_t i = 0; i < deck->n; i++)
        cut->shares[found->node_shares[node_of(found, deck, NODE_OUTPUT, i)]].last++;
    for (size_t k = 0, first = 0; k < cut->share_count; k++) {
        const size_t count = cut->shares[k].last;
        cut->shares[k].first = cut->shares[k].last = first;
        first += count;
    }
    for (size_t i = 0; i < deck->n; i++)
        cut->order[cut->shares[found->node_shares[node_of(found, deck, NODE_OUTPUT, i)]].last++] = i;
    return true;
}

static bool share_out(DeckCut *found, const Netlist *deck, Error *error) {
    const size_t nodes = found->wiring.node_names.count, items = nodes + found->wiring.element_names.count;
    size_t *work = NULL;
    uint16_t *of_island = NULL; /* counted from 1 */
    const bool ok = ALLOCATE(work, items, error) && ALLOCATE(of_island, items, error) &&
                    ALLOCATE(found->node_shares, items, error);
    if (ok) {
        const size_t total = weigh_islands(found, deck, work);
        const double n = (double)deck->n, cells = (double)total / PARTS_OF_AN_IDEAL_CELL;
        found->cost_of_flat =
            solver_cost_of_flat(n, (double)found->cells.cut_count, n + SHARE_IN_FLAT * fmax(0, cells - n));
        found->cut.share_count = deal_islands(found, deck, work, total, of_island);
        found->element_shares = found->node_shares + nodes;
        for (size_t k = 0; k < items; k++)
            found->node_shares[k] =
                (uint16_t)(of_island[found->cells.island[k]] ? of_island[found->cells.island[k]] - 1 : 0);
        place_fixed_nodes(found);
    }
    free(work);
    free(of_island);
    return ok && order_neurons(found, deck, error);
}

bool deck_cut_init(DeckCut *found, const Netlist *deck, const Network *network, Error *error) {
    const DeckTraits traits = user_text_traits(deck);
    Transfer steepest = network->transfer;
    steepest.gain = network_peak_gain(network);
    *found = (DeckCut){.cut = {.zero = "0",
                               .transfer = steepest,
                               .is_foreign = true,
                               .start_is_known = !traits.skips_operating_point,
                               .plain = !traits.needs_code_models,
                               .write = deck_cut_write_share},
                       .traits = traits,
                       .n = deck->n};
    if (!wiring_read(deck, &found->wiring, error))
        return false;
    found->refusal = found->wiring.refusal;
    if (found->refusal)
        return true;
    if (!has_outputs(found, deck, error) || !wiring_remove_stars(&found->wiring, error) ||
        !cells_find(deck, &found->wiring, &found->cells, error))
        return false;
    if (!found->cells.cut_count) {
        found->refusal = found->wiring.boxes.has_shut_a_box
                             ? "the resistors are in a subcircuit that cannot be opened"
                             : "no network of plain resistors joins the neurons";
        return true;
    }
    deck_cut_find_opamp(found, deck);
    return list_what_stays(found, deck, error) && share_out(found, deck, error) &&
           deck_cut_add_ports(found, deck, network, error);
}

void deck_cut_free(DeckCut *found) {
    cut_free(&found->cut);
    wiring_free(&found->wiring);
    cells_free(&found->cells);
    free(found->node_shares);
    free(found->kept);
    free(found->directives);
    free(found->row_start);
    free(found->columns);
    free(found->siemens);
    *found = (DeckCut){0};
}
