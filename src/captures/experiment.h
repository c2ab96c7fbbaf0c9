/* The records of --waves or --plan, sorted into captures. A capture is one release of the board. */
#pragma once

#include "captures/capture_list.h"
#include "verify/recording.h"

typedef struct {
    Recording recording;
    double *start;          /* [n] u */
    bool start_is_observed; /* it is then taken from the samples, once the scales are known */
} Capture;

/* It borrows from itself, so it must not be moved. A zeroed value is empty. */
typedef struct {
    Record record; /* of all files */
    CaptureList plan;
    Capture *captures;
    size_t count;
} Experiment;

/* The caller frees the experiment, also on failure. */
bool experiment_read(const Network *network, const Options *options, const Monitor *monitor,
                     Experiment *experiment, Error *error);
void experiment_free(Experiment *experiment);

/* Whether some capture has neuron i, from 0. */
bool experiment_records(const Experiment *experiment, size_t i);
