/* Monte Carlo and sweeps for people. Every form renders the study's JSON. */
#pragma once

#include "formats/json.h"
#include "report/page.h"

typedef struct {
    const json_t *summary;
    Origin origin;
} TrialsReport;

/* Writers of a TrialsReport. */
bool trials_write_text(FILE *stream, const void *report, Error *error);
bool trials_write_csv(FILE *stream, const void *report, Error *error);
bool trials_page_write(FILE *stream, const void *report, Error *error);

extern const Figure trials_figures[];
