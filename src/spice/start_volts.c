#include "spice/start_volts.h"

#include "base/memory.h"
#include "spice/readings.h"
#include "spice/worker.h"

bool start_volts_find(const Circuit *circuit, const Transient *transient, size_t count, const Name *nodes,
                      double *volts, Error *error) {
    char *deck = text_written(deck_write, &(Deck){circuit, transient, .use = DECK_FOR_WORKER}, error);
    Probes probes = {0};
    Worker worker = {0};
    bool ok = deck && ALLOCATE(probes.items, count, error);
    for (size_t k = 0; ok && k < count; k++)
        if (!name_is_ground(&nodes[k]))
            snprintf(probes.items[probes.count++].text, sizeof(Probe), "%s", nodes[k].text);
    SpiceJob job = probes_job(&circuit->netlist, transient, deck, &probes);
    job.plain = deck_is_plain(circuit);
    ok = ok && worker_start(&worker, &job, error) && worker_next(&worker, NULL, error);
    for (size_t k = 0, probe = 0; ok && k < count; k++)
        volts[k] = name_is_ground(&nodes[k]) ? 0 : worker.values[probe++];
    worker_stop(&worker, NULL);
    probes_free(&probes);
    free(deck);
    return ok;
}
