#include "captures/experiment.h"

#include "base/memory.h"
#include "setup/setup.h"
#include "verify/channels.h"

#include <string.h>

/* `ends` [files] gets the count of channels after each file. --waves stands in for the plan's names. */
static bool read_files(const Options *options, size_t files, Experiment *experiment, size_t *ends,
                       Error *error) {
    const Setting *given = options->sources[OPT_waves];
    for (size_t k = 0; k < files; k++, given = given ? given->next : NULL) {
        if (!record_read(given ? given->text : experiment->plan.items[k].file, options->run,
                         &experiment->record, error))
            return false;
        ends[k] = experiment->record.count;
    }
    return true;
}

/* It borrows from the whole. */
static Record file_of(const Record *record, const size_t *ends, size_t k) {
    Record file = *record;
    const size_t first = k ? ends[k - 1] : 0;
    file.channels += first, file.count = ends[k] - first, file.files = 1;
    return file;
}

static Capture *add_capture(const Network *network, const Options *options, Experiment *experiment,
                            Error *error) {
    Capture *capture = &experiment->captures[experiment->count++];
    if (!recording_init(&capture->recording, &experiment->record, network->n, options, error) ||
        !ALLOCATE(capture->start, network->n, error))
        return NULL;
    memcpy(capture->start, network->start, network->n * sizeof *capture->start);
    return capture;
}

static void drop_captures(Experiment *experiment) {
    while (experiment->count) {
        Capture *capture = &experiment->captures[--experiment->count];
        recording_free(&capture->recording);
        free(capture->start);
        *capture = (Capture){0};
    }
}

static bool follow_plan(const Network *network, const Options *options, const size_t *ends,
                        Experiment *experiment, Error *error) {
    for (size_t k = 0; k < experiment->record.files; k++) {
        const PlannedCapture *planned = &experiment->plan.items[k];
        const Record file = file_of(&experiment->record, ends, k);
        const Capture *capture = add_capture(network, options, experiment, error);
        if (!capture || !channels_choose_probes(&file, options, planned->neurons, experiment->plan.channels,
                                                capture->recording.channels, error))
            return false;
        start_from_outputs(network, planned->outputs, capture->start);
    }
    return true;
}

/* Where each file has every neuron, each is a start of its own. Otherwise this leaves no capture. */
static bool take_each_file_whole(const Network *network, const Options *options, const size_t *ends,
                                 Experiment *experiment, Error *error) {
    for (size_t k = 0; k < experiment->record.files; k++) {
        const Record file = file_of(&experiment->record, ends, k);
        const Capture *capture = add_capture(network, options, experiment, error);
        Error ignored;
        if (!capture)
            return false;
        if (!channels_choose(&file, options, network->n, capture->recording.channels, &ignored) ||
            recording_count_channels(&capture->recording) < network->n) {
            drop_captures(experiment);
            break;
        }
    }
    return true;
}

/* The files show one start. If their releases are to be found, each has its own. */
static bool join_files(const Network *network, const Options *options, const size_t *ends,
                       Experiment *experiment, Error *error) {
    const Capture *first = add_capture(network, options, experiment, error);
    if (!first ||
        !channels_choose(&experiment->record, options, network->n, first->recording.channels, error))
        return false;
    const Channel **all = first->recording.channels;
    for (size_t k = 1; option_is_auto(options, OPT_t_zero) && k < experiment->record.files; k++) {
        const Record file = file_of(&experiment->record, ends, k);
        const Capture *capture = NULL;
        for (size_t i = 0; i < network->n; i++) {
            if (!all[i] || all[i] < file.channels || all[i] >= file.channels + file.count ||
                (!capture && recording_count_files(&first->recording) == 1))
                continue;
            capture = capture ? capture : add_capture(network, options, experiment, error);
            if (!capture)
                return false;
            capture->recording.channels[i] = all[i], all[i] = NULL;
        }
    }
    return true;
}

static bool settle_starts(size_t n, const Options *options, Experiment *experiment, Error *error) {
    for (Capture *capture = experiment->captures; capture < experiment->captures + experiment->count;
         capture++) {
        const size_t recorded = recording_count_channels(&capture->recording);
        if (recorded < n && start_is_default(options))
            return FAIL(error,
                        "%s: a capture has only %zu of the %zu neurons, so it does not show the start; give "
                        "that with --v0 or --u0",
                        option_place(options, OPT_waves), recorded, n);
        capture->start_is_observed = recorded == n && !start_is_given(options);
    }
    return true;
}

static bool sort_into_captures(const Network *network, const Options *options, const size_t *ends,
                               Experiment *experiment, Error *error) {
    if (experiment->plan.count)
        return follow_plan(network, options, ends, experiment, error);
    return (experiment->record.files == 1 ||
            take_each_file_whole(network, options, ends, experiment, error)) &&
           (experiment->count || join_files(network, options, ends, experiment, error)) &&
           settle_starts(network->n, options, experiment, error);
}

bool experiment_read(const Network *network, const Options *options, const Monitor *monitor,
                     Experiment *experiment, Error *error) {
    size_t files = 0, *ends = NULL;
    *experiment = (Experiment){0};
    for (const Setting *file = options->sources[OPT_waves]; file; file = file->next)
        files++;
    if (options->plan && !capture_list_read(options->plan, network, &experiment->plan, error))
        return false;
    if (options->plan && files > experiment->plan.count)
        return FAIL(error, "%s: there are %zu files for the plan's %zu captures",
                    option_place(options, OPT_waves), files, experiment->plan.count);
    files = files ? files : experiment->plan.count;
    const bool ok = ALLOCATE(ends, files, error) && ALLOCATE(experiment->captures, files, error) &&
                    read_files(options, files, experiment, ends, error) &&
                    sort_into_captures(network, options, ends, experiment, error);
    free(ends);
    if (experiment->record.remark)
        monitor_warn(monitor, "%s", experiment->record.remark);
    return ok;
}

void experiment_free(Experiment *experiment) {
    drop_captures(experiment);
    free(experiment->captures);
    capture_list_free(&experiment->plan);
    record_free(&experiment->record);
    *experiment = (Experiment){0};
}

bool experiment_records(const Experiment *experiment, size_t i) {
    for (size_t k = 0; k < experiment->count; k++)
        if (experiment->captures[k].recording.channels[i])
            return true;
    return false;
}
