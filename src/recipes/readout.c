#include "recipes/readout.h"

#include <math.h>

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

ReadoutMember field_list(const char *key) {
    return (ReadoutMember){key, .kind = FIELD_LIST};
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

void readout_name_by_signs(const FinalState *state, Readout *readout) {
    enum { MOST_SIGNS_SHOWN = 64 };
    const Network *network = state->network;
    char signs[MOST_SIGNS_SHOWN + 1] = "";
    uint64_t hash = 0;
    for (size_t i = 0; i < network->n; i++) {
        const int sign = readout_sign(network, state->outputs[i]);
        hash = 1099511628211U * hash + (uint64_t)(sign + 2);
        if (i < MOST_SIGNS_SHOWN)
            signs[i] = "-0+"[sign + 1];
    }
    if (network->n <= MOST_SIGNS_SHOWN)
        snprintf(readout->text, sizeof readout->text, "signs %s", signs);
    else
        snprintf(readout->text, sizeof readout->text, "state %016llx", (unsigned long long)hash);
}

void readout_write_bits(FILE *stream, const FinalState *state, BitOrder order) {
    const size_t n = state->network->n;
    if (n > WIDEST_LINE)
        return;
    fputs(": ", stream);
    for (size_t k = 0; k < n; k++)
        fputc(readout_is_on(state, order == LAST_NEURON_FIRST ? n - 1 - k : k) ? '1' : '0', stream);
}

void readout_write_names(FILE *stream, const FinalState *state) {
    char line[WIDEST_LINE];
    size_t used = 0;
    Span rest = span_of(state->recipe->names ? state->recipe->names : ""), name;
    for (size_t i = 0; used < sizeof line && span_next_line(&rest, &name); i++)
        if (readout_is_on(state, i))
            used += (size_t)snprintf(line + used, sizeof line - used, "%s%.*s", used ? ", " : "",
                                     (int)name.length, name.at);
    if (used && used < sizeof line)
        fprintf(stream, " (on: %s)", line);
}

static const double LARGEST_COUNT = 1e15; /* a double holds every whole number up to here */

static json_t *list_json(const Readout *readout) {
    json_t *list = readout->listed ? json_array() : json_null();
    for (size_t k = 0; k < readout->listed; k++)
        list = json_appended(list, json_integer(readout->list[k]));
    return list;
}

static json_t *field_json(const Readout *readout, const ReadoutMember *field) {
    const double value = field->value;
    if (field->kind == FIELD_LIST)
        return list_json(readout);
    if (field->kind == FIELD_NAME)
        return field->name ? json_string(field->name) : json_null();
    if (field->kind == FIELD_FLAG)
        return json_boolean(value != 0);
    const bool whole = field->kind == FIELD_COUNT && value == floor(value) && fabs(value) < LARGEST_COUNT;
    return whole ? json_integer((json_int_t)value) : json_number(value);
}

json_t *readout_json(const Readout *readout) {
    json_t *json = readout->fields[0].key ? json_object() : json_null();
    for (size_t k = 0; k < MOST_FIELDS && readout->fields[k].key; k++)
        json = json_merged(
            json, json_pack("{s:o}", readout->fields[k].key, field_json(readout, &readout->fields[k])));
    return json;
}
