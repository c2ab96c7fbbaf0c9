/* Monte Carlo and sweeps for people and for scripts. Every form renders the study's Summary. */
#pragma once

#include "report/page.h"
#include "trials/literals.h"
#include "trials/summary.h"

typedef struct {
    const Summary *summary;
    const char *deck;    /* the user's, or NULL; then also */
    LiteralCounts drawn; /* its parts that were drawn, */
    bool offsets;        /* and whether its op-amps were among them */
    Origin origin;
} TrialsReport;

/* NULL when memory runs out. */
json_t *trials_json(const Summary *summary);

/* Writers of a TrialsReport. */
bool trials_write_text(FILE *stream, const void *report, Error *error);
bool trials_write_csv(FILE *stream, const void *report, Error *error);
bool trials_page_write(FILE *stream, const void *report, Error *error);

/* trials_band.c: a figure of a TrialsReport, and whether it applies. */
Writer trials_figure_band;
bool trials_have_band(const void *report);

extern const Figure trials_figures[];
