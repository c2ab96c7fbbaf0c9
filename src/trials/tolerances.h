/* The tolerances that a study draws within, as they are reported. */
#pragma once

#include "formats/json.h"

#include <stdio.h>

/* Those that are 0 are not drawn. */
typedef struct {
    double resistors, capacitors, supply; /* shares of the value */
    double offset_volts;
    double celsius, degrees; /* the middle of the temperature's range, and its half width */
    bool is_normal;
} Tolerances;

json_t *tolerances_json(const Tolerances *tolerances);

/* False unless the JSON is one of tolerances_json. */
bool tolerances_read(const json_t *json, Tolerances *tolerances);

/* "1% resistors, 5% capacitors, offsets to 3 mV" */
void tolerances_write(FILE *stream, const Tolerances *tolerances);
