#include "spice/split.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "base/text.h"
#include "spice/coupling.h"

#include <math.h>
#include <string.h>

enum { MOST_OPERATING_POINTS = 6, SPARE_STEPS = 100 };

/* A step so much shorter than the coupling allows is one that the whole deck would need too. */
static const double FAR_SHORTER = 10;

/* The start is found when the currents are off by no more than this share of the tolerance. */
static const double START_SHARE = 0.01;

/* If the currents move an output at the start by more, no initial condition holds it. The whole deck might
 * then find another operating point. */
static const double MOST_MOVE_AT_START = 0.05;

/* The job's probes are those of the readings, then the ports, and then their zero if it is not ground. */
typedef struct {
    Probes probes;
    Probe *all_probes;
    double *last_values, last_seconds; /* of the readings' probes */
    char *deck;
    Drive *drive;
    SpiceJob job;
    Worker worker;
} Partition;

typedef struct {
    const Cut *cut;
    const Netlist *netlist;
    const Transient *transient;
    const OpAmpModel *unlimited;
    const Monitor *monitor;
    Coupling coupling;
    Readings readings;
    Partition *partitions;
    size_t started;
    double *first_outputs; /* [n] at the first operating point */
    size_t next_output_time, next_progress_time;
    double stretch_start; /* seconds */
    double steps_in_stretch, cost_of_flat;
} Split;

static bool give_up(Split *split, const char *reason, Error *error) {
    split->readings.simulation->fallback = reason;
    return FAIL_SIMULATOR(error, "%s", reason);
}

static bool zero_is_ground(const Cut *cut) {
    return strcmp(cut->zero, "0") == 0;
}

static bool start_partition(Split *split, Error *error) {
    const Cut *cut = split->cut;
    const Share *share = &cut->shares[split->started];
    Partition *partition = &split->partitions[split->started++];
    Probes *probes = &partition->probes;
    *probes = probes_of(split->transient, cut->order, share->first, share->last);
    probes->unlimited = split->unlimited;
    partition->deck = text_written(
        cut->write, &(ShareDeck){cut, share, split->netlist, split->transient, split->unlimited}, error);
    partition->drive = memory_array(1, drive_bytes(share->fed), error);
    if (!partition->deck || !partition->drive || !probes_list(split->netlist, probes, error) ||
        (split->unlimited && !cut->watch(cut, share, split->netlist, probes, error)) ||
        !ALLOCATE(partition->last_values, probes->count, error) ||
        !ALLOCATE(partition->all_probes, probes->count + share->last_port - share->first_port + 1, error))
        return false;
    coupling_drive(&split->coupling, share, partition->drive);
    SpiceJob *job = &partition->job;
    *job = probes_job(split->netlist, split->transient, partition->deck, probes);
    job->probes = memcpy(partition->all_probes, probes->items, probes->count * sizeof(Probe));
    for (size_t p = share->first_port; p < share->last_port; p++)
        partition->all_probes[job->probe_count++] = cut->ports[p].node;
    if (!zero_is_ground(cut))
        snprintf(partition->all_probes[job->probe_count++].text, sizeof(Probe), "%s", cut->zero);
    job->plain = cut->plain;
    job->aid_taken = cut->is_foreign ? &split->readings.simulation->aid : NULL;
    job->aid = split->readings.simulation->aid ? *split->readings.simulation->aid : job->aid;
    job->drive = partition->drive;
    job->source_count = share->fed;
    return worker_start(&partition->worker, job, error);
}

static void take_ports(Split *split, const Share *share, const double *values) {
    const size_t count = share->last_port - share->first_port;
    const double zero = zero_is_ground(split->cut) ? 0 : values[count];
    for (size_t k = 0; k < count; k++)
        split->coupling.volts[share->first_port + k] = values[k] - zero;
}

static bool watch_limits(Split *split, Partition *partition, Error *error) {
    const Worker *worker = &partition->worker;
    const bool keeps = probes_keep_limits(&partition->probes, worker->values, partition->last_values,
                                          worker->seconds - partition->last_seconds);
    memcpy(partition->last_values, worker->values, partition->probes.count * sizeof *worker->values);
    partition->last_seconds = worker->seconds;

    return keeps || give_up(split, "an op-amp came near one of its limits", error);
}

/* Takes the next point of every partition. `step` is the shortest that any of them proposes. */
static bool gather(Split *split, bool *more, double *step, Error *error) {
    *step = INFINITY;
    for (size_t k = 0; k < split->started; k++) {
        Partition *partition = &split->partitions[k];
        const Worker *worker = &partition->worker;
        if (!worker_next(&partition->worker, split->monitor, error))
            return false;
        const Worker *leader = &split->partitions[0].worker;
        if (worker->done != leader->done || fabs(worker->seconds - leader->seconds) > 1e-8 * leader->seconds)
            return FAIL_SIMULATOR(error, "the split solver's workers fell out of step");
        *more = !worker->done;
        if (worker->done)
            continue;
        if (split->unlimited && !watch_limits(split, partition, error))
            return false;
        *step = fmin(*step, worker->proposed_step);
        readings_add(&split->readings, &partition->probes, worker->values);
        take_ports(split, &split->cut->shares[k], worker->values + partition->probes.count);
    }
    return true;
}

static void drive_until(Split *split, double until) {
    for (size_t k = 0; k < split->started; k++) {
        Partition *partition = &split->partitions[k];
        coupling_drive(&split->coupling, &split->cut->shares[k], partition->drive);
        partition->drive->until = until;
        worker_drive(&partition->worker, partition->drive);
    }
}

/* The operating point needs the currents, and they need its volts. So it is found again until both agree. */
static bool gather_start(Split *split, bool *more, double *step, Error *error) {
    const size_t n = split->netlist->n;
    const double allowed =
        START_SHARE * split->transient->tolerance * fabs(split->netlist->scales.volts_per_unit);
    for (size_t attempt = 0; attempt < MOST_OPERATING_POINTS; attempt++) {
        if (!gather(split, more, step, error))
            return false;
        if (attempt == 0)
            memcpy(split->first_outputs, split->readings.outputs, n * sizeof *split->first_outputs);
        if (largest_difference(n, split->first_outputs, split->readings.outputs) > MOST_MOVE_AT_START)
            break;
        if (split->cut->start_is_known || coupling_correct_start(&split->coupling) <= allowed)
            return true;
        readings_restart(&split->readings);
        drive_until(split, START_AGAIN);
    }
    return give_up(split, "no initial condition holds the start", error);
}

/* A stretch ends where the time has doubled, or the equations have moved on. The whole deck takes about
 * 10 + 0.15 / cbrt(reltol) short steps for one. Fast neurons that drive each other can hold the coupling to
 * thousands. */
static bool is_stuck(Split *split, double seconds, double step) {
    const Times *progress = &split->partitions[0].job.progress_times;
    const size_t before = split->next_progress_time;
    while (split->next_progress_time < progress->count &&
           progress->times[split->next_progress_time] * progress->seconds <= seconds)
        split->next_progress_time++;
    if (split->next_progress_time > before || seconds > 2 * split->stretch_start)
        split->stretch_start = seconds, split->steps_in_stretch = 0;
    split->steps_in_stretch += 2 * step < split->transient->longest_step * progress->seconds;
    return split->steps_in_stretch >
           SPARE_STEPS + split->cost_of_flat * (10 + 0.15 / cbrt(split->transient->reltol));
}

static bool scatter(Split *split, double seconds, double proposed, Error *error) {
    const SpiceJob *job = &split->partitions[0].job;
    const double allowed = coupling_advance(&split->coupling, seconds, split->readings.outputs);
    if (allowed < FAR_SHORTER * proposed && is_stuck(split, seconds, fmin(proposed, allowed)))
        return give_up(split, "the coupling needs too many steps", error);
    drive_until(split, seconds + step_to_next_output(job, &split->next_output_time, seconds,
                                                     fmin(proposed, allowed)));
    return true;
}

/* The workers get their next step before the point is passed on, so that both happen at once. */
static bool keep_in_step(Split *split, Error *error) {
    bool more = false;
    double step = 0;
    bool ok = gather_start(split, &more, &step, error);
    while (ok && more) {
        const double seconds = split->partitions[0].worker.seconds;
        ok = (step == 0 || scatter(split, seconds, step, error)) &&
             readings_deliver(&split->readings, seconds, error) && gather(split, &more, &step, error);
    }
    return ok;
}

bool split_simulate(const SplitRun *run, Sink sink, const Monitor *monitor, Simulation *simulation,
                    Error *error) {
    const Cut *cut = run->cut;
    const Netlist *netlist = run->netlist;
    const Transient *transient = run->transient;
    Split split = {cut,       netlist,
                   transient, run->is_unlimited ? &cut->opamp : NULL,
                   monitor,   .cost_of_flat = run->cost_of_flat};
    /* BLAS's idle threads would spin on the cores that ngspice needs. */
    const bool kept_before = linalg_keep_to_one_core(true);
    bool ok = readings_init(&split.readings, netlist, transient, sink, simulation, error) &&
              coupling_init(&split.coupling, cut, netlist->n, transient->reltol, error) &&
              ALLOCATE(split.partitions, cut->share_count, error) &&
              ALLOCATE(split.first_outputs, netlist->n, error);
    split.readings.repeated_watts = cut->repeated_watts;
    simulation->aid = run->aid;
    while (ok && split.started < cut->share_count)
        ok = start_partition(&split, error);
    ok = ok && keep_in_step(&split, error);
    simulation->solver = "split";
    simulation->coupling_error = split.coupling.error_estimate;
    for (size_t k = 0; k < split.started; k++) {
        worker_stop(&split.partitions[k].worker, monitor);
        probes_free(&split.partitions[k].probes);
        free(split.partitions[k].all_probes);
        free(split.partitions[k].last_values);
        free(split.partitions[k].deck);
        free(split.partitions[k].drive);
    }
    linalg_keep_to_one_core(kept_before);
    free(split.partitions);
    free(split.first_outputs);
    free(split.readings.outputs);
    coupling_free(&split.coupling);
    return ok;
}
