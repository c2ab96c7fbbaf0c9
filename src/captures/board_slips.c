#include "captures/board_faults.h"

#include <math.h>

/* A slip is a start or a channel that is off by so many of its usual spreads. */
static const double FAR_OFF = 6;

static void allow(BoardFit *fit, Slip slip, size_t capture, bool allows) {
    for (size_t k = 0; k < fit->count; k++) {
        if (slip == SLIP_CHANNELS)
            fit->captures[k].channels_are_unknown = allows;
        else if (k == capture)
            fit->captures[k].start_is_unknown = allows;
    }
}

static Fault describe(const Binned *binned, size_t capture, size_t n, size_t own) {
    Fault fault = {FAULT_START, own + 1 - OWN_START, 0, NAN, .measured = NAN};
    if (own < OWN_START + n) {
        snprintf(fault.remark, sizeof fault.remark,
                 "in capture %zu it does not start where it should, and the board may be sound; "
                 "set its trimmer, check the order of the probes, and take that capture again",
                 capture + 1);
        return fault;
    }
    fault.kind = FAULT_UNEXPLAINED, fault.neuron = binned->neurons[(own - OWN_START - n) / 2] + 1;
    snprintf(fault.remark, sizeof fault.remark,
             "in capture %zu its channel seems to have a wrong %s, and the board may be sound; "
             "check that probe and the channel's settings",
             capture + 1, (own - OWN_START - n) % 2 ? "gain" : "offset");
    return fault;
}

bool board_try_slip(BoardFit *fit, Slip slip, size_t capture, bool *happened, Fault *fault, Error *error) {
    const size_t n = fit->board.network->n;
    double farthest = FAR_OFF;
    *happened = false;
    if (slip == SLIP_START && fit->captures[capture].start_is_unknown)
        return true;
    allow(fit, slip, capture, true);
    const bool ok = board_fit_afar(fit, error);
    allow(fit, slip, capture, false);
    for (size_t k = 0; ok && !estimate_misfit(&fit->estimate) && k < fit->count; k++) {
        const Binned *binned = &fit->captures[k];
        for (size_t own = OWN_START; own < board_own_count(&fit->board, binned->channels); own++) {
            const double distance = fabs(binned->own[own]) / board_own_spread(&fit->board, binned, own);
            if (distance > farthest && (own < OWN_START + n) == (slip == SLIP_START))
                farthest = distance, *fault = describe(binned, k, n, own), *happened = true;
        }
    }
    return ok;
}

bool board_hints_at_slip(const BoardFit *fit) {
    for (const Binned *binned = fit->captures; binned < fit->captures + fit->count; binned++)
        for (size_t own = OWN_START; own < board_own_count(&fit->board, binned->channels); own++)
            if (fabs(binned->own[own]) > FAR_OFF * board_own_spread(&fit->board, binned, own))
                return true;
    return false;
}
