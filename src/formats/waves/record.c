#include "formats/waves/record.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>

void record_free(Record *record) {
    for (size_t k = 0; k < record->count; k++) {
        free(record->channels[k].name);
        free(record->channels[k].short_name);
        free(record->channels[k].unknown_unit);
    }
    for (size_t k = 0; k < record->owned_count; k++)
        free(record->owned[k]);
    free(record->channels);
    free(record->owned);
    free(record->remark);
    *record = (Record){0};
}

static Span without_probe(Span name) {
    return span_starts(name, "v(") && name.at[name.length - 1] == ')' ? (Span){name.at + 2, name.length - 3}
                                                                      : name;
}

static bool has_full_name(const Channel *channel, Span name) {
    return span_equal(without_probe(span_of(channel->name)), name);
}

/* "CH1" finds "CH 1 (V)". */
static bool has_short_name(const Channel *channel, Span name) {
    const char *own = channel->short_name;
    for (size_t k = 0; k < name.length; k++) {
        while (*own == ' ')
            own++;
        if (name.at[k] != ' ' &&
            (!*own || tolower((unsigned char)*own++) != tolower((unsigned char)name.at[k])))
            return false;
    }
    return !*own;
}

static bool have_same_samples(const Channel *first, const Channel *second) {
    for (size_t k = 0; k < first->samples && k < second->samples; k++)
        if (islessgreater(channel_volts(first, k), channel_volts(second, k)))
            return false;
    return first->samples == second->samples;
}

static const Channel *find_by(bool (*matches)(const Channel *, Span), const Record *record, Span name,
                              const Channel **rival) {
    const Channel *found = NULL;
    *rival = NULL;
    for (size_t k = 0; k < record->count && !*rival; k++) {
        const Channel *channel = &record->channels[k];
        if (!matches(channel, name))
            continue;
        if (!found)
            found = channel;
        else if (!have_same_samples(found, channel))
            *rival = channel;
    }
    return found;
}

/* Among CH2, CH3 and CH4, "2" must not mean CH3. So a number serves only where the name does not. */
static const Channel *find_by_number(const Record *record, Span name) {
    size_t number;
    for (size_t k = 0; k < record->count && number_parse_count(name, &number); k++) {
        const Channel *channel = &record->channels[k], *rival;
        if (channel->number != number)
            continue;
        find_by(has_short_name, record, span_of(channel->short_name), &rival);
        return rival || record->count == 1 ? channel : NULL;
    }
    return NULL;
}

const Channel *record_find(const Record *record, Span name, const Channel **rival) {
    name = without_probe(name);
    const Channel *found = find_by(has_full_name, record, name, rival);
    found = found ? found : find_by(has_short_name, record, name, rival);
    return found ? found : find_by_number(record, name);
}
