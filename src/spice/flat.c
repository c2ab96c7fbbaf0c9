#include "spice/flat.h"

#include "base/text.h"
#include "spice/analysis.h"

#include <stdlib.h>

typedef struct {
    Readings readings;
    Probes probes;
} Flat;

static bool accept_point(void *context, double seconds, const double *values, Error *error) {
    Flat *flat = context;
    readings_add(&flat->readings, &flat->probes, values);
    return readings_deliver(&flat->readings, seconds, error);
}

static bool start_again(void *context, Error *error) {
    Readings *readings = &((Flat *)context)->readings;
    readings_restart(readings);
    return readings->sink.restart(readings->sink.context, error);
}

bool flat_simulate(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error) {
    Flat flat = {.probes = {.last = circuit->n, .banks = 1}};
    char *deck = text_written(
        deck_write, &(Deck){.circuit = circuit, .transient = transient, .use = DECK_FOR_WORKER}, error);
    bool ok = deck && probes_list(circuit, &flat.probes, error) &&
              readings_init(&flat.readings, circuit, transient, sink, simulation, error);
    if (ok) {
        SpiceJob job = probes_job(circuit, transient, deck, &flat.probes);
        job.klu = analysis_suits_klu(circuit);
        ok = worker_run(&job, (Sink){accept_point, &flat, start_again}, monitor, error);
    }
    simulation->solver = "flat";
    free(deck);
    free(flat.probes.items);
    free(flat.readings.outputs);
    return ok;
}
