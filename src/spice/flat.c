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

bool flat_run(const Netlist *netlist, DeckText deck, const Transient *transient, Sink sink,
              const Monitor *monitor, Simulation *simulation, Error *error) {
    Flat flat = {.probes = probes_of(transient, NULL, 0, netlist->n)};
    bool ok = probes_list(netlist, &flat.probes, error) &&
              readings_init(&flat.readings, netlist, transient, sink, simulation, error);
    if (ok) {
        SpiceJob job = probes_job(netlist, transient, deck.text, &flat.probes);
        job.plain = deck.plain, job.klu = deck.klu;
        job.aid_taken = deck.is_foreign ? &simulation->aid : NULL;
        ok = worker_run(&job, (Sink){accept_point, &flat, sink.restart ? start_again : NULL}, monitor, error);
    }
    simulation->solver = "flat";
    probes_free(&flat.probes);
    free(flat.readings.outputs);
    return ok;
}

bool flat_simulate(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error) {
    char *text = text_written(
        deck_write, &(Deck){.circuit = circuit, .transient = transient, .use = DECK_FOR_WORKER}, error);
    const bool ok = text && flat_run(&circuit->netlist,
                                     (DeckText){text, deck_is_plain(circuit), analysis_suits_klu(circuit),
                                                !deck_is_plain(circuit)},
                                     transient, sink, monitor, simulation, error);
    free(text);
    return ok;
}
