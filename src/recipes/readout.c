#include "recipes/readout.h"

static const double UNDECIDED = 0.02; /* of the swing */

ReadoutMember field_real(const char *key, double value) {
    return (ReadoutMember){key, FIELD_REAL, .value = value};
}

ReadoutMember field_count(const char *key, double value) {
    return (ReadoutMember){key, FIELD_COUNT, .value = value};
}

ReadoutMember field_flag(const char *key, bool value) {
    return (ReadoutMember){key, FIELD_FLAG, .value = value};
}

ReadoutMember field_name(const char *key, const char *name) {
    return (ReadoutMember){key, FIELD_NAME, .name = name};
}

Readout readout_of_number(const char *key, double value, double merit) {
    Readout readout = {.merit = merit, .fields = {field_count(key, value)}};
    snprintf(readout.text, sizeof readout.text, "%s %.12g", key, value);
    return readout;
}

int readout_sign(const Network *network, double output) {
    const double g = (output - transfer_centre(&network->transfer)) / transfer_swing(&network->transfer);
    return (g > UNDECIDED) - (g < -UNDECIDED);
}

bool readout_is_on(const FinalState *state, size_t i) {
    return state->outputs[i] > transfer_centre(&state->network->transfer);
}

void readout_write_bits(FILE *stream, const FinalState *state, BitOrder order) {
    const size_t n = state->network->n;
    if (n > WIDEST_LINE)
        return;
    fputs(": ", stream);
    for (size_t k = 0; k < n; k++)
        fputc(readout_is_on(state, order == LAST_NEURON_FIRST ? n - 1 - k : k) ? '1' : '0', stream);
}
