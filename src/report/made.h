/* What `make` says of the network that it has built. */
#pragma once

#include "recipes/type.h"

typedef struct {
    char *text;
    json_t *json;
} Description;

/* This may test the network, and so take time and fail. The caller frees the description, also on failure. */
bool made_describe(const Made *made, Description *description, Error *error);
void description_free(Description *description);

/* A Writer of a Description. */
bool description_write_text(FILE *stream, const void *description, Error *error);
