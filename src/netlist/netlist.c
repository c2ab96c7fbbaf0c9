#include "netlist/netlist.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

bool netlist_init(Netlist *netlist, size_t n, size_t columns, Error *error) {
    *netlist = (Netlist){.n = n, .columns = columns};
    if (!ALLOCATE(netlist->values, n * columns, error))
        return false;
    for (size_t k = 0; k < n * columns; k++)
        netlist->values[k] = NAN;
    return true;
}

static void free_statements(Block *block) {
    for (size_t k = 0; k < block->count; k++) {
        free(block->statements[k].card.text);
        free(block->statements[k].slots);
    }
    free(block->statements);
}

static void free_what_specimens_borrow(Netlist *netlist) {
    for (BlockId id = 0; id < BLOCK_COUNT; id++)
        free_statements(&netlist->blocks[id]);
    for (NeuronNode node = 0; node < NODE_COUNT; node++)
        free(netlist->nodes[node].names);
    for (size_t k = 0; k < netlist->path_count; k++)
        free(netlist->paths[k]);
    free(netlist->paths);
    free(netlist->vocabulary);
}

void netlist_free(Netlist *netlist) {
    if (!netlist->is_specimen)
        free_what_specimens_borrow(netlist);
    for (BlockId id = 0; id < BLOCK_COUNT; id++)
        free(netlist->blocks[id].deviations);
    free(netlist->values);
    weights_free(&netlist->array);
    crossbar_free(&netlist->crossbar);
    *netlist = (Netlist){0};
}

static bool copy_numbers(double **copy, const double *numbers, size_t count, Error *error) {
    if (numbers && ALLOCATE(*copy, count, error))
        memcpy(*copy, numbers, count * sizeof *numbers);
    return !numbers || *copy;
}

bool netlist_specimen(const Netlist *design, Netlist *specimen, Error *error) {
    *specimen = *design;
    specimen->is_specimen = true;
    specimen->values = NULL;
    specimen->array = (Weights){0};
    specimen->crossbar = (Crossbar){0};
    for (BlockId id = 0; id < BLOCK_COUNT; id++)
        specimen->blocks[id].deviations = NULL;
    bool ok = copy_numbers(&specimen->values, design->values, design->n * design->columns, error) &&
              (!design->array.n || weights_copy(&specimen->array, &design->array, error)) &&
              crossbar_copy(&specimen->crossbar, &design->crossbar, error);
    for (BlockId id = 0; ok && id < BLOCK_COUNT; id++)
        ok = copy_numbers(&specimen->blocks[id].deviations, design->blocks[id].deviations,
                          design->blocks[id].count * (id == BLOCK_CELL ? design->n : 1), error);
    return ok;
}

bool netlist_follow_crossbar(Netlist *netlist, Error *error) {
    weights_free(&netlist->array);
    const bool ok = crossbar_weights(&netlist->crossbar, 1, &netlist->array, error);
    netlist->array.symmetric = false; /* as for any array, since its rows are scaled one by one */
    return ok;
}

double netlist_array_load(const Netlist *netlist, size_t i) {
    return netlist->crossbar.n ? crossbar_load(&netlist->crossbar, i) : weights_row_load(&netlist->array, i);
}

size_t netlist_count_array_parts(const Netlist *netlist) {
    const Crossbar *crossbar = &netlist->crossbar;
    return crossbar->n ? PLANES * crossbar->n * crossbar->n * (crossbar->wire_ohms > 0 ? 3 : 1)
                       : netlist->array.nonzeros;
}

bool netlist_define(Netlist *netlist, Placeholder placeholder, Error *error) {
    if (!RESERVE(netlist->vocabulary, netlist->vocabulary_capacity, netlist->vocabulary_count + 1, error))
        return false;
    netlist->vocabulary[netlist->vocabulary_count++] = placeholder;
    return true;
}

bool netlist_knows_node(const Netlist *netlist, NeuronNode node) {
    return netlist->nodes[node].prefix || netlist->nodes[node].names;
}

Name netlist_node(const Netlist *netlist, NeuronNode node, size_t i) {
    const NodeNames *known = &netlist->nodes[node];
    Name name = {""};
    if (known->names)
        return known->names[i];
    if (known->prefix)
        snprintf(name.text, sizeof name.text, "%s%zu", known->prefix, i + 1);
    return name;
}

const char *netlist_zero_node(const Netlist *netlist) {
    return netlist->scales.is_about_mid_rail ? MID_RAIL : "0";
}

bool name_is(const Name *name, const char *text) {
    return strcasecmp(name->text, text) == 0;
}

bool name_is_ground(const Name *name) {
    return name_is(name, "0") || name_is(name, "gnd");
}

bool netlist_uses_column(const Netlist *netlist, size_t column) {
    for (BlockId id = 0; id < BLOCK_COUNT; id++) {
        const Block *block = &netlist->blocks[id];
        for (size_t s = 0; s < block->count; s++) {
            const Statement *statement = &block->statements[s];
            for (size_t k = 0; k < statement->slot_count; k++) {
                const Placeholder *placeholder = &netlist->vocabulary[statement->slots[k].placeholder];
                if (placeholder->supplier == FROM_ROW && placeholder->index == column &&
                    !statement_is_comment(statement))
                    return true;
            }
        }
    }
    return false;
}
