/* The readout for people and for scripts. */
#pragma once

#include "formats/json.h"
#include "recipes/table.h"

typedef struct {
    const Network *network;
    const Recipe *recipe;
    const double *outputs;
    Readout readout;
    bool verbose; /* also draw the linear associator's answer */
} ReadoutReport;

/* A Writer of a ReadoutReport: the answer, and a memory's pictures. Writes nothing without a recipe. */
bool readout_write_text(FILE *stream, const void *report, Error *error);

/* Its two halves. */
void readout_write_line(FILE *stream, const ReadoutReport *report);
bool readout_draw(FILE *stream, const ReadoutReport *report, Error *error);
