/* What `info` says of a network. */
#pragma once

#include "formats/json.h"
#include "model/spectrum.h"

typedef struct {
    const Network *network;
    Spectrum spectrum;
} Info;

/* A Writer of an Info. */
bool info_write_text(FILE *stream, const void *info, Error *error);
json_t *info_json(const Info *info);
