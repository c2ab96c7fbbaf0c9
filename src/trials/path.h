/* A sketch of a trial's trajectory, which its entry keeps for the report. */
#pragma once

#include "formats/json.h"
#include "verify/check.h"

/* Of the first neurons, in the first trials. The times crowd towards the start, where networks move fastest.
 */
enum { PATH_NEURONS = 3, PATH_POINTS = 41, PATH_TRIALS = 200 };

typedef struct {
    size_t neurons;
    double t_end;
    double circuit[PATH_NEURONS][PATH_POINTS], equations[PATH_NEURONS][PATH_POINTS];
} Path;

double path_time(double t_end, size_t point);

json_t *path_json(const Verdict *verdict);

/* False if the entry has no whole one. */
bool path_read(const json_t *entry, Path *path);
