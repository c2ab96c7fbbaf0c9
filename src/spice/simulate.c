#include "spice/simulate.h"

#include "base/memory.h"
#include "base/text.h"
#include "spice/deck.h"
#include "spice/worker.h"

#include <math.h>
#include <string.h>

/* Turns seconds and volts into model units on their way to the caller's sink. */
typedef struct {
    const Circuit *circuit;
    double t_end;
    Sink sink;
    double *outputs;
    Simulation *simulation;
} Converter;

static bool convert(void *context, double seconds, const double *volts, Error *error) {
    Converter *converter = context;
    const Circuit *circuit = converter->circuit;
    for (size_t i = 0; i < circuit->n; i++)
        converter->outputs[i] = volts[i] / circuit->volts_per_unit;
    converter->simulation->points++;
    const double time = seconds / circuit->seconds_per_unit;
    return converter->sink.accept(converter->sink.context,
                                  time > converter->t_end * (1 - 1e-9) ? converter->t_end : time,
                                  converter->outputs, error);
}

bool simulate_circuit(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *error) {
    *simulation = (Simulation){.solver = "flat", .reltol = transient->reltol};
    Converter converter = {circuit, transient->t_end, sink, NULL, simulation};
    Probe *probes = NULL;
    char *deck = text_written(deck_write, &(Deck){circuit, transient, DECK_FOR_WORKER}, error);
    bool ok = deck && ALLOCATE(probes, circuit->n, error) && ALLOCATE(converter.outputs, circuit->n, error);
    if (ok) {
        for (size_t i = 0; i < circuit->n; i++)
            snprintf(probes[i].text, sizeof probes[i].text, "v%zu", i + 1);
        const SpiceJob job = {.deck = deck,
                              .probes = probes,
                              .probe_count = circuit->n,
                              .stop_seconds = transient->t_end * circuit->seconds_per_unit,
                              .landmarks = transient->landmarks,
                              .landmark_count = transient->landmark_count,
                              .landmark_seconds = circuit->seconds_per_unit,
                              .timeout_seconds = transient->timeout_seconds};
        ok = worker_run(&job, (Sink){convert, &converter}, monitor, error);
    }
    free(deck);
    free(probes);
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
