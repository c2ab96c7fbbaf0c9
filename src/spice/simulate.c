#include "spice/simulate.h"

#include "base/memory.h"
#include "base/text.h"
#include "circuit/parts.h"
#include "spice/deck.h"
#include "spice/worker.h"

#include <math.h>
#include <string.h>

/* Turns seconds and volts into model units on their way to the caller's sink. The probes are the outputs
 * and, with real parts, the two rails' currents and then every op-amp's output. */
typedef struct {
    const Circuit *circuit;
    double t_end;
    Sink sink;
    Simulation *simulation;
    Probe *probes;
    size_t probe_count, probe_capacity;
    double *outputs;
    double last_seconds, last_watts, joules;
} Converter;

static bool add_probe(Converter *converter, Span name, Error *error) {
    if (!RESERVE(converter->probes, converter->probe_capacity, converter->probe_count + 1, error))
        return false;
    snprintf(converter->probes[converter->probe_count++].text, sizeof(Probe), "%.*s", SPAN_SHOWN(name));
    return true;
}

static bool probe_opamp(void *converter, const Part *part, Error *error) {
    return !span_is(part->value, "hs_opamp") || add_probe(converter, part->output, error);
}

static bool list_probes(Converter *converter, Error *error) {
    const Circuit *circuit = converter->circuit;
    for (size_t i = 0; i < circuit->n; i++) {
        Probe output;
        snprintf(output.text, sizeof output.text, "v%zu", i + 1);
        if (!add_probe(converter, span_of(output.text), error))
            return false;
    }
    return !circuit->spec.real || (add_probe(converter, span_of("vcc#branch"), error) &&
                                   add_probe(converter, span_of("vee#branch"), error) &&
                                   parts_visit(circuit, false, probe_opamp, converter, error));
}

static void watch_rails(Converter *converter, double seconds, const double *values) {
    Simulation *simulation = converter->simulation;
    const size_t n = converter->circuit->n;
    const double supply = converter->circuit->spec.supply, watts = supply * (values[n + 1] - values[n]);
    converter->joules += (seconds - converter->last_seconds) * (watts + converter->last_watts) / 2;
    converter->last_seconds = seconds;
    converter->last_watts = watts;
    simulation->mean_watts = seconds > 0 ? converter->joules / seconds : watts;
    simulation->peak_watts = fmax(simulation->peak_watts, watts);
    for (size_t k = n + 2; k < converter->probe_count; k++) {
        if (supply - fabs(values[k]) < simulation->rail_margin_volts) {
            simulation->rail_margin_volts = supply - fabs(values[k]);
            memcpy(simulation->rail_node, converter->probes[k].text, sizeof simulation->rail_node);
        }
    }
}

static bool convert(void *context, double seconds, const double *values, Error *error) {
    Converter *converter = context;
    const Circuit *circuit = converter->circuit;
    for (size_t i = 0; i < circuit->n; i++)
        converter->outputs[i] = values[i] / circuit->volts_per_unit;
    if (circuit->spec.real)
        watch_rails(converter, seconds, values);
    converter->simulation->points++;
    const double time = seconds / circuit->seconds_per_unit;
    return converter->sink.accept(converter->sink.context,
                                  time > converter->t_end * (1 - 1e-9) ? converter->t_end : time,
                                  converter->outputs, error);
}

bool simulate_circuit(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *error) {
    *simulation = (Simulation){.solver = "flat", .reltol = transient->reltol, .rail_margin_volts = INFINITY};
    Converter converter = {
        .circuit = circuit, .t_end = transient->t_end, .sink = sink, .simulation = simulation};
    char *deck = text_written(deck_write, &(Deck){circuit, transient, DECK_FOR_WORKER}, error);
    bool ok = deck && list_probes(&converter, error) && ALLOCATE(converter.outputs, circuit->n, error);
    if (ok) {
        const SpiceJob job = {.deck = deck,
                              .probes = converter.probes,
                              .probe_count = converter.probe_count,
                              .stop_seconds = transient->t_end * circuit->seconds_per_unit,
                              .landmarks = transient->landmarks,
                              .landmark_count = transient->landmark_count,
                              .landmark_seconds = circuit->seconds_per_unit,
                              .timeout_seconds = transient->timeout_seconds,
                              .pspice = circuit->spec.opamp.needs_pspice};
        ok = worker_run(&job, (Sink){convert, &converter}, monitor, error);
    }
    free(deck);
    free(converter.probes);
    free(converter.outputs);
    return ok;
}

static bool keep_sample(void *context, double time, const double *outputs, Error *error) {
    Trace *trace = context;
    (void)error;
    while (trace->rows < trace->planned && trace->times[trace->rows] <= time * (1 + 1e-9))
        memcpy(trace_row(trace, trace->rows++), outputs, trace->n * sizeof *outputs);
    return true;
}

bool simulate_samples(const Circuit *circuit, const Transient *transient, const Monitor *monitor,
                      Trace *trace, Simulation *simulation, Error *error) {
    Transient landing = *transient;
    landing.landmarks = trace->times;
    landing.landmark_count = trace->planned;
    return simulate_circuit(circuit, &landing, (Sink){keep_sample, trace}, monitor, simulation, error) &&
           (trace->rows == trace->planned ||
            FAIL_SIMULATOR(error, "ngspice stopped just short of the last sample"));
}
