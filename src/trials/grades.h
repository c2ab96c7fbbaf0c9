/* --yield: the plainest grades of parts with which enough builds pass. */
#pragma once

#include "formats/network/document.h"
#include "verify/explanation.h"

/* A zeroed value is empty. */
typedef struct {
    Settings settings; /* to lay over the caller's; if none will do, those of the best parts */
    double target;
    bool is_reached, passes_by_state;
    double yield; /* of the trials in ngspice if it is reached, and else as predicted */
    size_t trials;
    CauseId cause; /* what keeps the best parts from the target */
} Grades;

/* Chooses among what the options leave open. The caller frees the settings, also on failure. */
bool grades_choose(const Document *document, const Options *options, const Monitor *monitor, Grades *grades,
                   Error *error);
