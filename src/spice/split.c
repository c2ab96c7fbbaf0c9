#include "spice/split.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "base/text.h"
#include "spice/deck.h"

#include <math.h>

/* In ideal cells; a real one counts as several. The blocks follow the circuit, never the machine, so that
 * results do not depend on it. */
enum { SECOND_BLOCK_FROM = 120, BLOCK_SIZE = 300, REAL_CELL_SIZE = 10, MOST_BLOCKS = 128 };

typedef struct {
    Probes probes;
    char *deck;
    Drive *drive;
    SpiceJob job;
    Worker worker;
} Block;

typedef struct {
    Coupling coupling;
    Readings readings;
    Block *blocks;
    size_t count, started;
    size_t next_landmark, spare_steps;
} Split;

static size_t count_blocks(const Circuit *circuit) {
    const size_t size = circuit->n * (circuit->spec.real ? REAL_CELL_SIZE : 1);
    const size_t pairs = (size + 2 * BLOCK_SIZE - 1) / (2 * BLOCK_SIZE);
    return size < SECOND_BLOCK_FROM ? 1 : 2 * pairs < MOST_BLOCKS ? 2 * pairs : MOST_BLOCKS;
}

static bool start_block(Split *split, const Transient *transient, Error *error) {
    const Circuit *circuit = split->coupling.circuit;
    const size_t k = split->started++, first = k * circuit->n / split->count,
                 last = (k + 1) * circuit->n / split->count;
    const size_t sources = coupling_sources(&split->coupling, first, last);
    Block *block = &split->blocks[k];
    block->probes = (Probes){.first = first, .last = last, .banks = BANK_COUNT};
    block->deck = text_written(
        deck_write, &(Deck){circuit, transient, DECK_FOR_WORKER, &split->coupling, first, last}, error);
    block->drive = memory_array(1, drive_bytes(sources), error);
    if (!block->deck || !block->drive || !probes_list(circuit, &block->probes, error))
        return false;
    coupling_drive(&split->coupling, first, last, block->drive);
    block->job = probes_job(circuit, transient, block->deck, &block->probes);
    block->job.drive = block->drive;
    block->job.source_count = sources;
    return worker_start(&block->worker, &block->job, error);
}

/* Takes the next point of every block. `step` is the shortest that any of them proposes. */
static bool gather(Split *split, const Monitor *monitor, bool *more, double *step, Error *error) {
    *step = INFINITY;
    for (size_t k = 0; k < split->count; k++) {
        Block *block = &split->blocks[k];
        const Worker *worker = &block->worker;
        if (!worker_next(&block->worker, monitor, error))
            return false;
        const Worker *leader = &split->blocks[0].worker;
        if (worker->done != leader->done || fabs(worker->seconds - leader->seconds) > 1e-8 * leader->seconds)
            return FAIL_SIMULATOR(error, "the split solver's workers fell out of step");
        *more = !worker->done;
        if (worker->done)
            continue;
        *step = fmin(*step, worker->proposed_step);
        readings_add(&split->readings, &block->probes, worker->values);
        coupling_add(&split->coupling, &block->probes, worker->values);
    }
    return true;
}

static bool scatter(Split *split, double seconds, double proposed, Error *error) {
    const SpiceJob *job = &split->blocks[0].job;
    const double allowed = coupling_advance(&split->coupling, seconds);
    /* A step that cannot even grow by half is held by stability, or by far more than ngspice's own needs. */
    if (proposed > 1.5 * allowed && split->spare_steps-- == 0)
        return FAIL_SIMULATOR(error, "the coupling needs too many steps");
    const double step = landmarks_limit(job, &split->next_landmark, seconds, fmin(proposed, allowed));
    for (size_t k = 0; k < split->count; k++) {
        Block *block = &split->blocks[k];
        coupling_drive(&split->coupling, block->probes.first, block->probes.last, block->drive);
        block->drive->until = seconds + step;
        worker_drive(&block->worker, block->drive);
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
        const double seconds = split->blocks[0].worker.seconds;
        if (!more)
            return true;
        if ((step > 0 && !scatter(split, seconds, step, error)) ||
            !readings_deliver(&split->readings, seconds, error))
            return false;
    }
}

bool split_simulate(const Circuit *circuit, const Transient *transient, size_t spare_steps, Sink sink,
                    const Monitor *monitor, Simulation *simulation, Error *error) {
    Split split = {.count = count_blocks(circuit), .spare_steps = spare_steps};
    /* BLAS's idle threads would spin on the cores that ngspice needs. */
    const bool kept_before = linalg_keep_to_one_core(true);
    bool ok = readings_init(&split.readings, circuit, transient, sink, simulation, error) &&
              coupling_init(&split.coupling, circuit, transient, error) &&
              ALLOCATE(split.blocks, split.count, error);
    while (ok && split.started < split.count)
        ok = start_block(&split, transient, error);
    ok = ok && keep_in_step(&split, monitor, error);
    simulation->solver = "split";
    simulation->coupling_error = split.coupling.error_estimate;
    for (size_t k = 0; k < split.started; k++) {
        worker_stop(&split.blocks[k].worker, monitor);
        free(split.blocks[k].probes.items);
        free(split.blocks[k].deck);
        free(split.blocks[k].drive);
    }
    linalg_keep_to_one_core(kept_before);
    free(split.blocks);
    free(split.readings.outputs);
    coupling_free(&split.coupling);
    return ok;
}
