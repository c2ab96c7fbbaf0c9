#include "verify/channels.h"

#include "base/memory.h"
#include "formats/waves/labels.h"
#include "spice/user_deck.h"

#include <string.h>

static bool refuse_name(const Record *record, const char *name, Error *error) {
    char names[160] = "";
    for (size_t k = 0, used = 0; k < record->count && used < sizeof names; k++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", k ? ", " : "",
                                 record->channels[k].name);
    return FAIL(error, "%s%s: there is no channel %s; choose one for each neuron with --nodes from %s",
                record->channels[0].path, record->files > 1 ? " and the other files" : "", name, names);
}

/* How many neurons --nodes speaks of. A list may end early. */
static size_t count_named(const Options *options, size_t n) {
    size_t count = 0;
    if (!options->nodes || strstr(options->nodes, "%d"))
        return n;
    for (Span rest = span_of(options->nodes), word; span_next_word(&rest, ",", &word);)
        count++;
    return count && count < n ? count : n;
}

static bool choose_by_name(const Record *record, const Options *options, size_t n, const Channel **chosen,
                           Error *error) {
    const size_t named = count_named(options, n);
    for (size_t i = 0; i < n; i++) {
        Name name = {"-"};
        const Channel *rival;
        if (i < named && !node_name(options, OPT_nodes, i, named, &name, error))
            return false;
        chosen[i] = NULL;
        if (name_is(&name, "-"))
            continue;
        chosen[i] = record_find(record, span_of(name.text), &rival);
        if (!chosen[i])
            return refuse_name(record, name.text, error);
        if (rival)
            return FAIL(error,
                        "%s: two channels are called %s; choose by number with --nodes, here %zu or %zu",
                        rival->path, name.text, chosen[i]->number, rival->number);
        for (size_t other = 0; option_is_set(options, OPT_nodes) && other < i; other++)
            if (chosen[other] == chosen[i])
                return FAIL(error, "%s: %s stands for neurons %zu and %zu; give each its own channel",
                            option_place(options, OPT_nodes), name.text, other + 1, i + 1);
    }
    return true;
}

/* True if the voltages have one stem and the n numbers from `first` on, in any order: V(out2), V(out1). */
static bool choose_by_number(const Record *record, size_t first, size_t n, const Channel **chosen) {
    Span common = {NULL, 0}, stem;
    for (size_t i = 0; i < n; i++)
        chosen[i] = NULL;
    for (size_t k = 0, number; k < record->count; k++) {
        const Channel *channel = &record->channels[k];
        if (channel->is_current)
            continue;
        if (!name_split_number(span_of(channel->short_name), &stem, &number) || number < first ||
            number - first >= n || chosen[number - first] || (common.at && !span_equal(stem, common)))
            return false;
        chosen[number - first] = channel, common = stem;
    }
    return true;
}

/* False unless there is one voltage for each neuron. */
static bool choose_all(const Record *record, size_t n, const Channel **chosen) {
    size_t voltages = 0;
    for (size_t k = 0; k < record->count; k++)
        voltages += !record->channels[k].is_current;
    if (voltages != n)
        return false;
    if (choose_by_number(record, 1, n, chosen) || choose_by_number(record, 0, n, chosen))
        return true;
    const Channel *rival;
    if (record_find(record, span_of("v1"), &rival)) /* beside it, vn1 or u1 is no second neuron */
        return false;
    for (size_t k = 0, i = 0; k < record->count; k++)
        if (!record->channels[k].is_current)
            chosen[i++] = &record->channels[k];
    return true;
}

static bool check_units(const Options *options, size_t n, const Channel **chosen, Error *error) {
    bool any = false;
    for (size_t i = 0; i < n; i++) {
        any |= chosen[i] != NULL;
        if (chosen[i] && chosen[i]->unknown_unit)
            return FAIL(
                error,
                "%s: column %zu is in '%.40s', which is no unit of voltage that hopspice knows; give it in "
                "V, mV or uV, with a heading such as 'CH1 (mV)'",
                chosen[i]->path, chosen[i]->column, chosen[i]->unknown_unit);
    }
    return any || FAIL(error, "%s: it names no channel", option_place(options, OPT_nodes));
}

bool channels_choose(const Record *record, const Options *options, size_t n, const Channel **chosen,
                     Error *error) {
    return ((!option_is_set(options, OPT_nodes) && choose_all(record, n, chosen)) ||
            choose_by_name(record, options, n, chosen, error)) &&
           check_units(options, n, chosen, error);
}

/* False unless the record has a channel v<i> for each of the neurons. */
static bool choose_outputs(const Record *record, const size_t *neurons, size_t count,
                           const Channel **probes) {
    for (size_t k = 0; k < count; k++) {
        const Channel *rival;
        char name[32];
        snprintf(name, sizeof name, "v%zu", neurons[k] + 1);
        probes[k] = record_find(record, span_of(name), &rival);
        if (!probes[k] || rival)
            return false;
    }
    return true;
}

bool channels_choose_probes(const Record *record, const Options *options, const size_t *neurons, size_t count,
                            const Channel **chosen, Error *error) {
    const Channel **probes;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    bool ok = ALLOCATE(probes, count, error);
    if (ok && options->nodes)
        ok = choose_by_name(record, options, count, probes, error);
    else if (ok)
        ok = choose_outputs(record, neurons, count, probes) || choose_all(record, count, probes) ||
             FAIL(error,
                  "%s: it does not have the plan's %zu channel%s; if it has more, name those with --nodes",
                  record->channels[0].path, count, text_plural(count));
    ok = ok && check_units(options, count, probes, error);
    for (size_t k = 0; ok && k < count; k++)
        chosen[neurons[k]] = probes[k];
    free((void *)probes);
    return ok;
}
