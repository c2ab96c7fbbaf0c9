#include "spice/readings.h"

#include "base/memory.h"
#include "circuit/values.h"
#include "netlist/part.h"

#include <math.h>
#include <string.h>

static Probe probe_named(const char *name, const char *suffix) {
    Probe probe;
    snprintf(probe.text, sizeof probe.text, "%s%s", name, suffix);
    return probe;
}

Probe probe_of(const Netlist *netlist, NeuronNode node, size_t i) {
    const bool is_absent = node == NODE_INVERTED && isnan(netlist_row(netlist, i)[VALUE_INVERTED]);
    return probe_named(netlist_node(netlist, is_absent ? NODE_OUTPUT : node, i).text, "");
}

Probes probes_of(const Transient *transient, const size_t *order, size_t first, size_t last) {
    static const NeuronNode nodes[] = {NODE_OUTPUT, NODE_STATE};
    return (Probes){
        .order = order, .first = first, .last = last, .nodes = {nodes, transient->with_states ? 2 : 1}};
}

static size_t neuron_at(const Probes *probes, size_t place) {
    return probes->order ? probes->order[place] : place;
}

static bool add_probe(Probes *probes, Probe probe, Error *error) {
    if (!RESERVE(probes->items, probes->capacity, probes->count + 1, error))
        return false;
    probes->items[probes->count++] = probe;
    return true;
}

static bool probe_supplies(const Netlist *netlist, Probes *probes, Error *error) {
    size_t capacity = 0, count = 0;
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); part_next(&part);) {
        if (part.statement->role != ROLE_SUPPLY || part.statement->kind != PART_VOLTAGE_SOURCE)
            continue;
        const Name plus = part_pin(&part, 0);
        const double volts = isnan(part_value(&part)) ? 0 : part_value(&part),
                     rail = name_is_ground(&plus) ? -volts : volts;
        if (!RESERVE(probes->supply_volts, capacity, count + 1, error) || !probes->supply_volts ||
            !add_probe(probes, probe_named(part_name(&part).text, "#branch"), error))
            return false;
        probes->supply_volts[count++] = volts;
        probes->highest_rail = fmax(probes->highest_rail, rail);
        probes->lowest_rail = fmin(probes->lowest_rail, rail);
    }
    return true;
}

/* Each op-amp's output; or, given a source in the op-amps' model, its current in each of them. */
static bool probe_opamps(const Netlist *netlist, const Part *output_stage, Probes *probes, Error *error) {
    for (size_t i = probes->first; i < probes->last; i++) {
        for (Part part = parts_of(netlist, BLOCK_CELL, neuron_at(probes, i)); part_next(&part);) {
            if (!part_is_chosen_opamp(&part))
                continue;
            Probe probe = probe_named(part_pin(&part, statement_output_pin(part.statement)).text, "");
            if (output_stage)
                snprintf(probe.text, sizeof probe.text, "e.%s.%s#branch", part_name(&part).text,
                         part_name(output_stage).text);
            if (!add_probe(probes, probe, error))
                return false;
        }
    }
    return true;
}

bool probes_add_unlimited(Probes *probes, Span instance, Span output, Error *error) {
    Probe inner, outer;
    snprintf(inner.text, sizeof inner.text, "%.*s." OPAMP_INNER_NODE, (int)instance.length, instance.at);
    snprintf(outer.text, sizeof outer.text, "%.*s", (int)output.length, output.at);
    return add_probe(probes, inner, error) && add_probe(probes, outer, error);
}

bool probes_list(const Netlist *netlist, Probes *probes, Error *error) {
    bool ok = true;
    for (size_t k = 0; k < probes->nodes.count; k++)
        for (size_t i = probes->first; ok && i < probes->last; i++)
            ok = add_probe(probes, probe_of(netlist, probes->nodes.items[k], neuron_at(probes, i)), error);
    ok = ok && (!netlist->scales.is_about_mid_rail || add_probe(probes, probe_named(MID_RAIL, ""), error));
    probes->first_supply = probes->count;
    ok = ok && probe_supplies(netlist, probes, error);
    probes->first_opamp = probes->count;
    const bool powered = probes->first_opamp > probes->first_supply;
    ok = ok && (!powered || probe_opamps(netlist, NULL, probes, error));
    probes->first_output_stage = probes->count;
    for (Part part = parts_of(netlist, BLOCK_MODELS, 0); ok && powered && part_next_statement(&part);)
        ok = part.statement->role != ROLE_OUTPUT_STAGE || probe_opamps(netlist, &part, probes, error);
    probes->first_unlimited = probes->count;
    return ok;
}

void probes_free(Probes *probes) {
    free(probes->items);
    free(probes->supply_volts);
}

/* The volts of node k of the list in its i-th neuron, from the node that signals are measured from. */
static double probes_volts(const Probes *probes, const double *values, size_t k, size_t i) {
    const size_t count = probes->last - probes->first, mid_rail = probes->nodes.count * count;
    return values[k * count + i] - (mid_rail < probes->first_supply ? values[mid_rail] : 0);
}

SpiceJob probes_job(const Netlist *netlist, const Transient *transient, const char *deck,
                    const Probes *probes) {
    const double seconds = netlist->scales.seconds_per_unit;
    return (SpiceJob){.deck = deck,
                      .probes = probes->items,
                      .probe_count = probes->count,
                      .stop_seconds = transient->t_end * seconds,
                      .output_times = {transient->output_times, transient->output_time_count, seconds},
                      .progress_times = {transient->progress_times, transient->progress_time_count, seconds},
                      .timeout_seconds = transient->timeout_seconds,
                      .standby = transient->standby};
}

bool readings_init(Readings *readings, const Netlist *netlist, const Transient *transient, Sink sink,
                   Simulation *simulation, Error *error) {
    *simulation = (Simulation){.reltol = transient->reltol, .rail_margin_volts = INFINITY};
    *readings =
        (Readings){.netlist = netlist, .t_end = transient->t_end, .sink = sink, .simulation = simulation};
    return ALLOCATE(readings->outputs, 2 * netlist->n, error);
}

void readings_restart(Readings *readings) {
    *readings->simulation =
        (Simulation){.reltol = readings->simulation->reltol, .rail_margin_volts = INFINITY};
    readings->watts = readings->last_watts = readings->last_seconds = readings->joules = 0;
    readings->last_array_watts = readings->array_joules = 0;
}

static double output_stage_watts(const Probes *probes, double amps_out) {
    return (amps_out > 0 ? probes->highest_rail : probes->lowest_rail) * amps_out;
}

/* SPICE counts a source's current into its + pin, so a supply delivers -V I. */
static void add_power(Readings *readings, const Probes *probes, const double *values) {
    Simulation *simulation = readings->simulation;
    for (size_t k = probes->first_supply; k < probes->first_opamp; k++)
        readings->watts -= probes->supply_volts[k - probes->first_supply] * values[k];
    for (size_t k = probes->first_opamp; k < probes->first_output_stage; k++) {
        const double margin = fmin(probes->highest_rail - values[k], values[k] - probes->lowest_rail);
        if (margin < simulation->rail_margin_volts) {
            simulation->rail_margin_volts = margin;
            memcpy(simulation->rail_node, probes->items[k].text, sizeof simulation->rail_node);
        }
    }
    for (size_t k = probes->first_output_stage; k < probes->first_unlimited; k++)
        readings->watts += output_stage_watts(probes, -values[k]);
    for (size_t k = probes->first_unlimited; k < probes->count; k += 2)
        readings->watts +=
            output_stage_watts(probes, (values[k] - values[k + 1]) / probes->unlimited->output_ohms);
}

bool probes_keep_limits(const Probes *probes, const double *values, const double *before, double step) {
    for (size_t k = probes->first_unlimited; k < probes->count; k += 2)
        if (!unlimited_holds(probes->unlimited, values[k], values[k + 1], before[k], step))
            return false;
    return true;
}

void readings_add(Readings *readings, const Probes *probes, const double *values) {
    const Scales *scales = &readings->netlist->scales;
    const size_t count = probes->last - probes->first;
    for (size_t k = 0; k < count; k++)
        readings->outputs[neuron_at(probes, probes->first + k)] =
            (probes_volts(probes, values, 0, k) - scales->zero_volts) / scales->volts_per_unit;
    for (size_t k = 0; k < probes->nodes.count; k++)
        for (size_t i = 0; probes->nodes.items[k] == NODE_STATE && i < count; i++)
            readings->outputs[readings->netlist->n + neuron_at(probes, probes->first + i)] =
                probes_volts(probes, values, k, i);
    add_power(readings, probes, values);
}

static void add_array_power(Readings *readings, double seconds) {
    const Netlist *netlist = readings->netlist;
    const double watts = crossbar_watts(&netlist->crossbar, readings->outputs, netlist->scales.volts_per_unit,
                                        readings->outputs + netlist->n);
    readings->array_joules += (seconds - readings->last_seconds) * (watts + readings->last_array_watts) / 2;
    readings->simulation->array_watts = seconds > 0 ? readings->array_joules / seconds : watts;
    readings->last_array_watts = watts;
}

bool readings_deliver(Readings *readings, double seconds, Error *error) {
    Simulation *simulation = readings->simulation;
    readings->watts -= readings->repeated_watts;
    readings->joules += (seconds - readings->last_seconds) * (readings->watts + readings->last_watts) / 2;
    simulation->mean_watts = seconds > 0 ? readings->joules / seconds : readings->watts;
    simulation->peak_watts = fmax(simulation->peak_watts, readings->watts);
    simulation->points++;
    if (readings->netlist->crossbar.n)
        add_array_power(readings, seconds);
    readings->last_seconds = seconds;
    readings->last_watts = readings->watts;
    readings->watts = 0;
    const double time = seconds / readings->netlist->scales.seconds_per_unit;
    return readings->sink.accept(readings->sink.context,
                                 time > readings->t_end * (1 - 1e-9) ? readings->t_end : time,
                                 readings->outputs, error);
}
