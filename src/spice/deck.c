#include "spice/deck.h"

#include "base/memory.h"
#include "netlist/writer.h"
#include "spice/analysis.h"
#include "spice/header.h"

static void write_opamp(FILE *stream, const Circuit *circuit, const OpAmpModel *unlimited) {
    const OpAmp *opamp = &circuit->spec.opamp;
    for (Part line = parts_of(&circuit->netlist, BLOCK_MODELS, 0); unlimited && part_next_statement(&line);)
        unlimited_write_line(stream, unlimited, &line);
    if (unlimited || !circuit->spec.cell->real)
        return;
    fprintf(stream, "\n* ---- The op-amp: %s \"%s\"\n",
            opamp->model ? "under its vendor's terms, the model" : "a macromodel of the", opamp->name);
    if (opamp->model)
        opamp_write_vendor(stream, opamp);
    parts_write(stream, parts_of(&circuit->netlist, BLOCK_MODELS, 0), "", NULL);
}

static void write_neurons(FILE *stream, const Netlist *netlist, bool *explained) {
    for (size_t i = 0; i < netlist->n; i++) {
        fprintf(stream, "\n* ---- Neuron %zu: u = 1 is %.6g V at %s\n", i + 1,
                netlist_row(netlist, i)[VALUE_STATE_VOLTS], netlist_node(netlist, NODE_STATE, i).text);
        parts_write(stream, parts_of(netlist, BLOCK_CELL, i), "", explained);
    }
    if (netlist_count_array_parts(netlist))
        fputc('\n', stream);
    for (size_t i = 0; i < netlist->n; i++)
        parts_write(stream, parts_of(netlist, BLOCK_ARRAY, i), "",
                    explained + netlist->blocks[BLOCK_CELL].count);
}

static void write_share(FILE *stream, const Netlist *netlist, const ShareDeck *deck) {
    for (size_t i = deck->share->first; i < deck->share->last; i++)
        for (Part part = parts_of(netlist, BLOCK_CELL, i); part_next_statement(&part);)
            if (!statement_is_comment(part.statement) &&
                !(deck->cut->holds_inverters && part.statement->role == ROLE_INVERTER))
                part_write(stream, &part);
    cut_write_ports(stream, deck->cut, deck->share);
}

bool deck_write(FILE *stream, const void *deck, Error *error) {
    const Deck *what = deck;
    const Circuit *circuit = what->circuit;
    Netlist view = circuit->netlist; /* borrows */
    const Netlist *netlist = &view;
    view.inputs_as_formulas = deck_has_noise_formulas(what);
    bool *explained;
    if (!ALLOCATE(explained, netlist->blocks[BLOCK_CELL].count + netlist->blocks[BLOCK_ARRAY].count, error))
        return false;
    header_write(stream, circuit);
    parts_write(stream, parts_of(netlist, BLOCK_COMMON, 0), "\n* ---- Common to all neurons\n", NULL);
    write_opamp(stream, circuit, what->part ? what->part->unlimited : NULL);
    if (circuit->spec.cell->write_definitions)
        circuit->spec.cell->write_definitions(stream, circuit);
    if (what->part)
        write_share(stream, netlist, what->part);
    else
        write_neurons(stream, netlist, explained);
    analysis_write(stream, deck);
    fputs(".end\n", stream);
    free(explained);
    return true;
}
