/* Monte Carlo and sweeps for people and for scripts. Every form renders the study's Summary. */
#pragma once

#include "model/network.h"
#include "model/recipe.h"
#include "report/page.h"
#include "trials/literals.h"
#include "trials/summary.h"

typedef struct {
    const Summary *summary;
    const char *deck;       /* the user's, or NULL; then also */
    LiteralCounts drawn;    /* its parts that were drawn, */
    bool offsets;           /* and whether its op-amps were among them */
    bool has_starts;        /* the network file has, so that --trial alone would replay a start of solve */
    const Network *network; /* NULL for merged shards, like the recipe */
    const Recipe *recipe;
    Origin origin;
} TrialsReport;

/* NULL when memory runs out. */
json_t *trials_json(const Summary *summary);
json_t *measure_json(const MeasureStatistics *measure);
json_t *outcomes_json(const Statistics *statistics);

typedef struct {
    char text[800];
} PlainText;

/* A shard's file may hold any text. */
PlainText plain_text(const char *text);

/* Writers of a TrialsReport. */
bool trials_write_text(FILE *stream, const void *report, Error *error);
bool trials_write_csv(FILE *stream, const void *report, Error *error);
bool trials_page_write(FILE *stream, const void *report, Error *error);

/* trials_band.c: a figure of a TrialsReport, and whether it applies. */
Writer trials_figure_band;
bool trials_have_band(const void *report);

extern const Figure trials_figures[];
