#include "spice/readings.h"

#include "base/memory.h"
#include "circuit/parts.h"

#include <math.h>
#include <string.h>

Probe probe_of(const Circuit *circuit, Bank bank, size_t i) {
    const char *const prefixes[BANK_COUNT] = {"v", circuit->cells[i].inverted ? "vn" : "v",
                                              circuit_summing_node(circuit), circuit_state_node(circuit)};
    Probe probe;
    snprintf(probe.text, sizeof probe.text, "%s%zu", prefixes[bank], i + 1);
    return probe;
}

static bool add_probe(Probes *probes, Span name, Error *error) {
    if (!RESERVE(probes->items, probes->capacity, probes->count + 1, error))
        return false;
    snprintf(probes->items[probes->count++].text, sizeof(Probe), "%.*s", SPAN_SHOWN(name));
    return true;
}

static bool probe_opamp(void *probes, const Part *part, Error *error) {
    return !span_is(part->value, "hs_opamp") || add_probe(probes, part->output, error);
}

/* The current that the op-amp of plain elements delivers. */
static bool probe_output_stage(void *probes, const Part *part, Error *error) {
    char name[sizeof(Probe)];
    snprintf(name, sizeof name, "e.%.*s.eout#branch", SPAN_SHOWN(part->name));
    return !span_is(part->value, "hs_opamp") || add_probe(probes, span_of(name), error);
}

bool probes_list(const Circuit *circuit, Probes *probes, Error *error) {
    for (Bank bank = 0; bank < probes->banks; bank++)
        for (size_t i = probes->first; i < probes->last; i++)
            if (!add_probe(probes, span_of(probe_of(circuit, bank, i).text), error))
                return false;
    if (!circuit->spec.real)
        return true;
    bool ok =
        add_probe(probes, span_of("vcc#branch"), error) && add_probe(probes, span_of("vee#branch"), error);
    for (size_t i = probes->first; ok && i < probes->last; i++)
        ok = parts_visit_section(circuit, SECTION_CELL, i, probe_opamp, probes, error);
    probes->first_output_stage = probes->count;
    const bool past_the_rails =
        circuit->spec.dialect == DIALECT_SPICE3 && strcasestr(circuit->sections[SECTION_OPAMP], "\nEout ");
    for (size_t i = probes->first; ok && past_the_rails && i < probes->last; i++)
        ok = parts_visit_section(circuit, SECTION_CELL, i, probe_output_stage, probes, error);
    return ok;
}

SpiceJob probes_job(const Circuit *circuit, const Transient *transient, const char *deck,
                    const Probes *probes) {
    return (SpiceJob){
        .deck = deck,
        .probes = probes->items,
        .probe_count = probes->count,
        .stop_seconds = transient->t_end * circuit->seconds_per_unit,
        .landmarks = {transient->landmarks, transient->landmark_count, circuit->seconds_per_unit},
        .milestones = {transient->milestones, transient->milestone_count, circuit->seconds_per_unit},
        .timeout_seconds = transient->timeout_seconds,
        .plain = !circuit->spec.opamp.model && !circuit->spec.templates,
        .standby = transient->standby,
        .pspice = circuit->spec.opamp.needs_pspice};
}

bool readings_init(Readings *readings, const Circuit *circuit, const Transient *transient, Sink sink,
                   Simulation *simulation, Error *error) {
    *simulation = (Simulation){.reltol = transient->reltol, .rail_margin_volts = INFINITY};
    *readings =
        (Readings){.circuit = circuit, .t_end = transient->t_end, .sink = sink, .simulation = simulation};
    return ALLOCATE(readings->outputs, circuit->n, error);
}

void readings_restart(Readings *readings) {
    *readings->simulation =
        (Simulation){.reltol = readings->simulation->reltol, .rail_margin_volts = INFINITY};
    readings->watts = readings->last_watts = readings->last_seconds = readings->joules = 0;
}

void readings_add(Readings *readings, const Probes *probes, const double *values) {
    const Circuit *circuit = readings->circuit;
    Simulation *simulation = readings->simulation;
    for (size_t i = probes->first; i < probes->last; i++)
        readings->outputs[i] = values[i - probes->first] / circuit->volts_per_unit;
    if (!circuit->spec.real)
        return;
    const size_t rails = probes->banks * (probes->last - probes->first);
    const double supply = circuit->spec.supply;
    readings->watts += supply * (values[rails + 1] - values[rails]);
    for (size_t k = probes->first_output_stage; k < probes->count; k++)
        readings->watts += supply * fabs(values[k]);
    for (size_t k = rails + 2; k < probes->first_output_stage; k++) {
        if (supply - fabs(values[k]) < simulation->rail_margin_volts) {
            simulation->rail_margin_volts = supply - fabs(values[k]);
            memcpy(simulation->rail_node, probes->items[k].text, sizeof simulation->rail_node);
        }
    }
}

bool readings_deliver(Readings *readings, double seconds, Error *error) {
    Simulation *simulation = readings->simulation;
    readings->joules += (seconds - readings->last_seconds) * (readings->watts + readings->last_watts) / 2;
    simulation->mean_watts = seconds > 0 ? readings->joules / seconds : readings->watts;
    simulation->peak_watts = fmax(simulation->peak_watts, readings->watts);
    simulation->points++;
    readings->last_seconds = seconds;
    readings->last_watts = readings->watts;
    readings->watts = 0;
    const double time = seconds / readings->circuit->seconds_per_unit;
    return readings->sink.accept(readings->sink.context,
                                 time > readings->t_end * (1 - 1e-9) ? readings->t_end : time,
                                 readings->outputs, error);
}
