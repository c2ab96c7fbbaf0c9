/* What `make` says of the network that it has built. */
#pragma once

#include "formats/json.h"
#include "recipes/memory_report.h"

typedef struct {
    const Network *network;
    const Recipe *recipe;
    const Stability *stabilities; /* of a memory's patterns, else NULL */
    bool projection;
} Made;

/* A Writer of a Made. */
bool made_write_text(FILE *stream, const void *made, Error *error);
json_t *made_json(const Made *made);
