#include "spice/split.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "base/text.h"
#include "circuit/support.h"
#include "spice/deck.h"

#include <math.h>

/* In ideal cells; a real one counts as several. The partitions follow the circuit, never the machine, so that
 * results do not depend on it. */
enum { SECOND_PARTITION_FROM = 120, PARTITION_SIZE = 300, MOST_PARTITIONS = 128 };

typedef struct {
    Probes probes;
    char *deck;
    Drive *drive;
    SpiceJob job;
    Worker worker;
} Partition;

typedef struct {
    Coupling coupling;
    Readings readings;
    Partition *partitions;
    size_t count, started;
    size_t next_output_time, spare_steps;
} Split;

static size_t count_partitions(const Circuit *circuit) {
    const size_t size = circuit->n * circuit->spec.cell->split_work;
    const size_t pairs = (size + 2 * PARTITION_SIZE - 1) / (2 * PARTITION_SIZE);
    return size < SECOND_PARTITION_FROM ? 1 : 2 * pairs < MOST_PARTITIONS ? 2 * pairs : MOST_PARTITIONS;
}

static bool start_partition(Split *split, const Transient *transient, Error *error) {
    const Circuit *circuit = split->coupling.circuit;
    const size_t k = split->started++, first = k * circuit->n / split->count,
                 last = (k + 1) * circuit->n / split->count;
    const size_t sources = coupling_sources(&split->coupling, first, last);
    Partition *partition = &split->partitions[k];
    partition->probes = (Probes){.first = first, .last = last, .nodes = coupling_probed_nodes()};
    partition->deck = text_written(
        deck_write, &(Deck){circuit, transient, DECK_FOR_WORKER, &split->coupling, first, last}, error);
    partition->drive = memory_array(1, drive_bytes(sources), error);
    if (!partition->deck || !partition->drive || !probes_list(&circuit->netlist, &partition->probes, error))
        return false;
    coupling_drive(&split->coupling, first, last, partition->drive);
    partition->job = probes_job(&circuit->netlist, transient, partition->deck, &partition->probes);
    partition->job.plain = deck_is_plain(circuit);
    partition->job.drive = partition->drive;
    partition->job.source_count = sources;
    return worker_start(&partition->worker, &partition->job, error);
}

/* Takes the next point of every partition. `step` is the shortest that any of them proposes. */
static bool gather(Split *split, const Monitor *monitor, bool *more, double *step, Error *error) {
    *step = INFINITY;
    for (size_t k = 0; k < split->count; k++) {
        Partition *partition = &split->partitions[k];
        const Worker *worker = &partition->worker;
        if (!worker_next(&partition->worker, monitor, error))
            return false;
        const Worker *leader = &split->partitions[0].worker;
        if (worker->done != leader->done || fabs(worker->seconds - leader->seconds) > 1e-8 * leader->seconds)
            return FAIL_SIMULATOR(error, "the split solver's workers fell out of step");
        *more = !worker->done;
        if (worker->done)
            continue;
        *step = fmin(*step, worker->proposed_step);
        readings_add(&split->readings, &partition->probes, worker->values);
        coupling_add(&split->coupling, &partition->probes, worker->values);
    }
    return true;
}

static bool scatter(Split *split, double seconds, double proposed, Error *error) {
    const SpiceJob *job = &split->partitions[0].job;
    const double allowed = coupling_advance(&split->coupling, seconds);
    /* A step that cannot even grow by half is held by stability, or by far more than ngspice's own needs. */
    if (proposed > 1.5 * allowed && split->spare_steps-- == 0)
        return FAIL_SIMULATOR(error, "the coupling needs too many steps");
    const double step = step_to_next_output(job, &split->next_output_time, seconds, fmin(proposed, allowed));
    for (size_t k = 0; k < split->count; k++) {
        Partition *partition = &split->partitions[k];
        coupling_drive(&split->coupling, partition->probes.first, partition->probes.last, partition->drive);
        partition->drive->until = seconds + step;
        worker_drive(&partition->worker, partition->drive);
    }
    return true;
}

/* The workers get their next step before the point is passed on, so that both happen at once. */
static bool keep_in_step(Split *split, const Monitor *monitor, Error *error) {
    for (;;) {
        bool more = false;
        double step;
        if (!gather(split, monitor, &more, &step, error))
            return false;
        const double seconds = split->partitions[0].worker.seconds;
        if (!more)
            return true;
        if ((step > 0 && !scatter(split, seconds, step, error)) ||
            !readings_deliver(&split->readings, seconds, error))
            return false;
    }
}

bool split_simulate(const Circuit *circuit, const Transient *transient, size_t spare_steps, Sink sink,
                    const Monitor *monitor, Simulation *simulation, Error *error) {
    Split split = {.count = count_partitions(circuit), .spare_steps = spare_steps};
    /* BLAS's idle threads would spin on the cores that ngspice needs. */
    const bool kept_before = linalg_keep_to_one_core(true);
    bool ok = readings_init(&split.readings, &circuit->netlist, transient, sink, simulation, error) &&
              coupling_init(&split.coupling, circuit, transient, error) &&
              ALLOCATE(split.partitions, split.count, error);
    split.readings.repeated_watts = (double)(split.count - 1) * support_idle_watts(circuit);
    while (ok && split.started < split.count)
        ok = start_partition(&split, transient, error);
    ok = ok && keep_in_step(&split, monitor, error);
    simulation->solver = "split";
    simulation->coupling_error = split.coupling.error_estimate;
    for (size_t k = 0; k < split.started; k++) {
        worker_stop(&split.partitions[k].worker, monitor);
        probes_free(&split.partitions[k].probes);
        free(split.partitions[k].deck);
        free(split.partitions[k].drive);
    }
    linalg_keep_to_one_core(kept_before);
    free(split.partitions);
    free(split.readings.outputs);
    coupling_free(&split.coupling);
    return ok;
}
