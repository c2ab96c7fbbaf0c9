/* Faults that no values of the parts describe, but that the captures show at a glance. */
#include "base/memory.h"
#include "captures/bins.h"
#include "captures/board_faults.h"

#include <math.h>

/* An output is stuck, or two move as one, if they do this share or less of what the equations do. Those must
 * do at least this much, in V. */
static const double HARDLY = 0.15, CLEARLY = 0.3;

/* An output within so many decades of a tenth, or of ten times, may come from a probe that is set wrongly. */
static const double PROBE_DECADES = 0.3;

typedef struct {
    double low, high;
} Range;

/* Over all captures, from some time after the release: what was seen, and then what the equations do. */
typedef struct {
    Range (*outputs)[2];    /* [n] */
    double (*distances)[2]; /* [n * n], the largest between two outputs that were recorded together */
} Movement;

static void take_bin(const Board *board, const Binned *capture, const double *volts, size_t which,
                     const Movement *movement) {
    const Scales *scales = &board->kind.scales;
    for (size_t a = 0; a < capture->channels; a++) {
        const double output = (volts[a] - scales->zero_volts) / scales->volts_per_unit;
        Range *range = &movement->outputs[capture->neurons[a]][which];
        *range = (Range){fmin(range->low, output), fmax(range->high, output)};
        for (size_t b = 0; b < a; b++) {
            double *distance =
                &movement->distances[capture->neurons[a] * board->network->n + capture->neurons[b]][which];
            *distance = fmax(*distance, fabs((volts[a] - volts[b]) / scales->volts_per_unit));
        }
    }
}

static bool take_capture(const Board *board, const Binned *capture, const Movement *movement, Error *error) {
    const double from = capture->release_seconds + board->longest_step * board->kind.scales.seconds_per_unit;
    double *intended;
    if (!ALLOCATE(intended, capture->bins * capture->channels, error))
        return false;

    board_predict(board, capture, capture->bins, intended);
    for (size_t bin = 0; bin < capture->bins; bin++) {
        if (capture->seconds[bin] < from)
            continue;
        take_bin(board, capture, capture->volts + bin * capture->channels, 0, movement);
        if (bin < bins_within(board, capture, EARLY_SPAN))
            take_bin(board, capture, intended + bin * capture->channels, 1, movement);
    }
    free(intended);
    return true;
}

static bool add_stuck(const Transfer *transfer, size_t i, const Range ranges[2], Faults *faults,
                      Error *error) {
    const double seen = ranges[0].high - ranges[0].low, meant = ranges[1].high - ranges[1].low,
                 level = ranges[0].low + seen / 2;
    const bool is_dead =
        fmin(fabs(level), fabs(level - transfer_centre(transfer))) < transfer_swing(transfer) / 2;
    if (meant > CLEARLY &&
        (fabs(log10(seen / meant) + 1) < PROBE_DECADES || fabs(log10(seen / meant) - 1) < PROBE_DECADES)) {
        Fault fault = {FAULT_UNEXPLAINED, i + 1, 0, NAN, NAN, .evidence = EVIDENCE_OF_SYMPTOM};
        snprintf(fault.remark, sizeof fault.remark,
                 "its output is %.2g times as large as it should be; check the \u00D710 switch of its probe, "
                 "and then its gain",
                 seen / meant);
        return faults_add(faults, fault, error);
    }
    return !(meant > CLEARLY && seen < HARDLY * meant) ||
           faults_add(faults,
                      (Fault){is_dead ? FAULT_DEAD : FAULT_SATURATED, i + 1, 0, NAN, level,
                              .evidence = EVIDENCE_OF_SYMPTOM},
                      error);
}

static bool add_short(size_t i, size_t j, const double distances[2], Faults *faults, Error *error) {
    Fault fault = {FAULT_SHORT, i + 1, 0, NAN, NAN, .evidence = EVIDENCE_OF_SYMPTOM};
    if (!(distances[1] > CLEARLY && distances[0] < HARDLY * distances[1]))
        return true;
    snprintf(fault.nodes[0].text, sizeof fault.nodes[0].text, "v%zu", i + 1);
    snprintf(fault.nodes[1].text, sizeof fault.nodes[1].text, "v%zu", j + 1);
    snprintf(fault.remark, sizeof fault.remark,
             "v%zu and v%zu move as one; with the supply off, look for a short between them, "
             "or between the nodes that hold their states",
             i + 1, j + 1);
    return faults_add(faults, fault, error);
}

bool board_find_symptoms(BoardFit *fit, Symptom symptom, Faults *faults, Error *error) {
    Board *board = &fit->board;
    const size_t n = board->network->n;
    Movement movement = {0};
    bool ok = ALLOCATE(movement.outputs, n, error) && ALLOCATE(movement.distances, n * n, error);
    board_fit_forget(fit);
    for (size_t i = 0; ok && i < n; i++)
        movement.outputs[i][0] = movement.outputs[i][1] = (Range){INFINITY, -INFINITY};
    for (size_t k = 0; ok && k < fit->count; k++)
        ok = take_capture(board, &fit->captures[k], &movement, error);
    for (size_t i = 0; ok && symptom == SYMPTOM_STUCK && i < n; i++)
        ok = add_stuck(&board->network->transfer, i, movement.outputs[i], faults, error);
    for (size_t k = 0; ok && symptom == SYMPTOM_SHORT && k < n * n; k++)
        ok = add_short(k % n, k / n, movement.distances[k], faults, error);
    free(movement.outputs);
    free(movement.distances);
    return ok;
}
