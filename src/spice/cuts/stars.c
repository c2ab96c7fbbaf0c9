/* The star-mesh transform. Conductances G_k from a node of no other use to the nodes k act exactly like
 * G_j G_k / sum(G) between each pair of those. Up to three arms, that makes no more resistors than it takes.
 */
#include "base/memory.h"
#include "spice/cuts/wiring.h"

enum { MOST_ARMS = 3 };

/* Each node's edges as a linked list. End e of edge k has the number 2 k + e + 1, and 0 ends a list. */
typedef struct {
    size_t *first, *next;
    size_t linked, capacity;
} Lists;

static bool link_new_edges(const Wiring *wiring, Lists *lists, Error *error) {
    if (!RESERVE(lists->next, lists->capacity, 2 * wiring->edge_count + 1, error) || !lists->next)
        return false;
    for (; lists->linked < 2 * wiring->edge_count; lists->linked++) {
        const size_t node = wiring->edges[lists->linked / 2].ends[lists->linked % 2];
        lists->next[lists->linked] = lists->first[node];
        lists->first[node] = lists->linked + 1;
    }
    return true;
}

static bool remove_star(Wiring *wiring, Lists *lists, size_t centre, Error *error) {
    size_t arms[MOST_ARMS], far[MOST_ARMS], count = 0;
    double siemens[MOST_ARMS], sum = 0;
    for (size_t end = lists->first[centre]; end; end = lists->next[end - 1]) {
        const Edge *edge = &wiring->edges[(end - 1) / 2];
        if (edge->siemens == 0)
            continue;
        if (count == MOST_ARMS)
            return true;
        arms[count] = (end - 1) / 2, far[count] = edge->ends[end % 2];
        sum += siemens[count++] = edge->siemens;
    }
    for (size_t j = 0; j < count; j++) {
        wiring->edges[arms[j]].siemens = 0;
        for (size_t k = 0; k < j; k++)
            if (!wiring_add_edge(wiring, far[j], far[k], siemens[j] / sum * siemens[k], error))
                return false;
    }
    return link_new_edges(wiring, lists, error);
}

static bool is_idle(const Wiring *wiring, size_t node) {
    return node != GROUND_NODE && !wiring->nodes[node].elements && !wiring->nodes[node].is_pinned;
}

bool wiring_remove_stars(Wiring *wiring, Error *error) {
    Lists lists = {0};
    bool ok = ALLOCATE(lists.first, wiring->node_names.count, error);
    for (size_t node = 0; ok && !wiring->has_shunts && node < wiring->node_names.count; node++)
        if (is_idle(wiring, node))
            ok = link_new_edges(wiring, &lists, error) && remove_star(wiring, &lists, node, error);
    free(lists.first);
    free(lists.next);
    return ok;
}
