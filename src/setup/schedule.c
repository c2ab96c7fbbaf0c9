/* What changes with time: pulses, piecewise linear inputs, noise, the gain ramp. */
#include "base/memory.h"
#include "base/number.h"
#include "setup/setup.h"

#include <math.h>

enum { MOST_CORNERS = 100000 };

/* A pulse's edge takes this share of the pulse or of the slowest time constant, and ends at the stated time.
 */
static const double EDGE_SHARE = 1e-3;

/* As shares of the pulse's end time. ngspice cannot resolve a shorter edge, and a pulse has room for ten. */
static const double SHORTEST_EDGE = 1e-8, SHORTEST_PULSE = 1e-7;

static bool read_number(Span *item, const char *what, double *value, Error *error) {
    Span word;
    if (!span_next_word(item, ":=", &word))
        return FAIL(error, "%s is missing", what);
    return (number_parse_quantity(word, value) && fabs(*value) <= 1e30) ||
           FAIL(error, "'%.*s' is not %s", SPAN_SHOWN(word), what);
}

static bool parse_pulse(Span item, const Network *network, Waveform *waveform, Error *error) {
    double from, to, height;
    if (!read_number(&item, "a start time", &from, error) || !read_number(&item, "an end time", &to, error) ||
        !read_number(&item, "a current", &height, error))
        return false;
    if (from < 0 || to <= from || item.length)
        return FAIL(error, "a pulse starts at 0 or later, ends after that, and has one current");
    if (to - from < SHORTEST_PULSE * to)
        return FAIL(error, "the pulse is too short for so late a time; it must last %g of its end time",
                    SHORTEST_PULSE);
    const double edge =
        fmax(number_round_digits(EDGE_SHARE * fmin(to - from, network_slowest_time(network)), 1),
             SHORTEST_EDGE * to);
    const Corner corners[] = {{fmax(0, from - edge), 0}, {from, height}, {to - edge, height}, {to, 0}};
    for (size_t k = from == 0; k < COUNT_OF(corners); k++)
        waveform->corners[waveform->count++] = corners[k];
    return true;
}

static bool parse_corners(Span item, const Network *network, Waveform *waveform, Error *error) {
    (void)network;
    do {
        Corner *corner = &waveform->corners[waveform->count];
        if (!read_number(&item, "a time", &corner->time, error) ||
            !read_number(&item, "a current", &corner->value, error))
            return false;
        if (corner->time < 0 || (waveform->count++ && corner->time <= corner[-1].time * (1 + 1e-8)))
            return FAIL(error, "the times must start at 0 or later, and rise");
    } while (item.length);
    return true;
}

typedef bool Parser(Span item, const Network *network, Waveform *waveform, Error *error);

static bool add_item(Span item, Parser *parse, const Network *network, Waveform *inputs, Error *error) {
    Span word;
    size_t neuron = 0;
    span_next_word(&item, ":", &word);
    if (!span_is(word, "all") && (!number_parse_count(word, &neuron) || neuron < 1 || neuron > network->n))
        return FAIL(error, "the neuron is 'all' or a number from 1 to %zu", network->n);
    Waveform waveform = {0};
    bool ok = ALLOCATE(waveform.corners, item.length + 4, error) && parse(item, network, &waveform, error);
    for (size_t i = neuron ? neuron - 1 : 0; ok && i < (neuron ? neuron : network->n); i++)
        ok = (waveform.count + inputs[i].count <= MOST_CORNERS / (neuron ? 1 : network->n / 100 + 1) ||
              FAIL(error, "the input has too many corners")) &&
             waveform_add(&inputs[i], &waveform, error);
    free(waveform.corners);
    return ok;
}

static bool add_items(const Options *options, OptionId id, Parser *parse, const Network *network,
                      Waveform *inputs, Error *error) {
    if (!inputs || !option_is_set(options, id))
        return true;
    for (Span rest = span_of(option_text(options, id)), item; span_next_word(&rest, ", \t\n", &item);)
        if (!add_item(item, parse, network, inputs, error))
            return FAIL_AT(error, "%s: in '%.*s', which should be %s", option_place(options, id),
                           SPAN_SHOWN(item), option_table[id].about.value);
    return true;
}

static bool list_breaks(Network *network, Error *error) {
    size_t count = 1;
    double *breaks;
    for (size_t i = 0; network->inputs && i < network->n; i++)
        count += network->inputs[i].count;
    if (!ALLOCATE(breaks, count, error))
        return false;
    network->breaks = breaks;
    count = 0;
    if (network->ramp.duration > 0)
        breaks[count++] = network->ramp.duration;
    for (size_t i = 0; network->inputs && i < network->n; i++)
        for (size_t k = 0; k < network->inputs[i].count; k++)
            if (network->inputs[i].corners[k].time > 0)
                breaks[count++] = network->inputs[i].corners[k].time;
    network->break_count = times_sort(breaks, count);
    return true;
}

bool setup_schedule(const Options *options, Network *network, Error *error) {
    if (option_is_set(options, OPT_gain_to) && options->gain_to != network->transfer.gain) {
        network->ramp.final_gain = options->gain_to;
        network->ramp.duration = options->ramp_time > 0 ? options->ramp_time : options->t_end;
        if (network->ramp.duration == 0)
            return FAIL(error, "%s: the ramp has no duration; give --ramp-time or --t-end",
                        option_place(options, OPT_gain_to));
    }
    Waveform *inputs = NULL;
    if ((options->pulses || options->pwl || (noise_is_wanted(options) && !options->is_ensemble)) &&
        !ALLOCATE(inputs, network->n, error))
        return false;
    network->inputs = inputs;
    return add_items(options, OPT_pulses, parse_pulse, network, inputs, error) &&
           add_items(options, OPT_pwl, parse_corners, network, inputs, error) &&
           (!noise_is_wanted(options) ||
            setup_noise(options, network, options->is_ensemble ? NULL : inputs, error)) &&
           list_breaks(network, error);
}
