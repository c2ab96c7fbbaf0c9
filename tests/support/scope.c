#include "support/scope.h"

#include "formats/waves/record.h"

enum { SAMPLES = 1000, LEVELS = 256 };
static const double SCREEN = 2.5, NOISE = 0.01; /* in units of V */

static void simulate(Scope scope, const char *deck, const double *outputs, size_t n) {
    char starts[BOARD_NEURONS * 16] = "";
    for (size_t i = 0, used = 0; i < n; i++)
        used += (size_t)snprintf(starts + used, sizeof starts - used, "%.6f ",
                                 transfer_input(&scope.transfer, outputs[i]));
    assert_exit(0,
                "LC_ALL=C awk 'BEGIN { split(\"%s\", u) } "
                "$2 == \"----\" && $3 == \"Neuron\" { i = $4 + 0; volts = $9 } "
                "$1 == \"Vs\" i { $4 = volts * u[i] } "
                "$1 == \".tran\" { $0 = \".tran %g %g 0 %g\" } $1 != \".print\"' %s >started.cir && "
                "LC_ALL=C ngspice -b -r started.raw started.cir >/dev/null",
                starts, scope.seconds / 1000, scope.seconds, scope.seconds / 200, deck);
}

static double volts_at(const Channel *channel, double seconds) {
    size_t k = 1;
    while (k + 1 < channel->samples && channel_seconds(channel, k) < seconds)
        k++;
    const double share = (seconds - channel_seconds(channel, k - 1)) /
                         (channel_seconds(channel, k) - channel_seconds(channel, k - 1));
    return channel_volts(channel, k - 1) +
           fmax(0, share) * (channel_volts(channel, k) - channel_volts(channel, k - 1));
}

void scope_capture(Scope scope, const char *deck, const double *outputs, size_t n, const size_t *neurons,
                   size_t channels, Random *random, const char *path) {
    const double step = SCREEN * scope.volts_per_unit / LEVELS;
    const Channel *probes[BOARD_NEURONS], *rival;
    Record record = {0};
    simulate(scope, deck, outputs, n);
    assert_ok(record_read("started.raw", 0, &record, &error));
    FILE *stream = fopen(path, "w");
    require(stream, "cannot write");
    fputs("Time (s)", stream);
    for (size_t k = 0; k < channels; k++) {
        char name[16];
        snprintf(name, sizeof name, "v%zu", neurons[k]);
        require(probes[k] = record_find(&record, span_of(name), &rival), "no %s", name);
        fprintf(stream, ",CH%zu (V)", k + 1);
    }
    for (int sample = 0; sample < SAMPLES; sample++) {
        const double seconds = (scope.release_seconds + scope.seconds) * sample / SAMPLES;
        fprintf(stream, "\n%.6e", seconds);
        for (size_t k = 0; k < channels; k++) {
            const double volts = volts_at(probes[k], seconds - scope.release_seconds) +
                                 NOISE * scope.volts_per_unit * random_normal(random);
            fprintf(stream, ",%.5g", step * fmax(-LEVELS / 2.0, fmin(LEVELS / 2.0 - 1, round(volts / step))));
        }
    }
    fputc('\n', stream);
    fclose(stream);
    record_free(&record);
}

void scope_follow_plan(const json_t *plan, const char *deck, Transfer transfer, Random *random) {
    const json_t *captures = json_object_get(plan, "captures");
    Scope scope = {json_number_value(json_object_get(plan, "seconds_per_unit")),
                   json_number_value(json_object_get(plan, "volts_per_unit")),
                   .seconds = json_number_value(json_object_get(plan, "seconds_after")),
                   .transfer = transfer};
    for (size_t k = 0; k < json_array_size(captures); k++) {
        const json_t *capture = json_array_get(captures, k), *starts = json_object_get(capture, "v0"),
                     *probes = json_object_get(capture, "neurons");
        double outputs[BOARD_NEURONS] = {0};
        size_t neurons[BOARD_NEURONS] = {0};
        for (size_t i = 0; i < json_array_size(starts); i++)
            outputs[i] = json_number_value(json_array_get(starts, i));
        for (size_t channel = 0; channel < json_array_size(probes); channel++)
            neurons[channel] = (size_t)json_integer_value(json_array_get(probes, channel));
        scope.release_seconds =
            random_uniform(random, 0.5, 3) * json_number_value(json_object_get(plan, "seconds_before"));
        scope_capture(scope, deck, outputs, json_array_size(starts), neurons, json_array_size(probes), random,
                      json_string_value(json_object_get(capture, "file")));
    }
}
