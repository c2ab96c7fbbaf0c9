/* What a recipe is given to build a network, and how it fills the document's settings. */
#pragma once

#include "base/monitor.h"
#include "formats/network/document.h"

typedef struct {
    const char *const *files;
    size_t file_count;
    const Options *options;
    Document *document;
    const Monitor *monitor;
    Error *error;
} Making;

bool making_set(const Making *making, OptionId id, const char *text);
bool making_set_number(const Making *making, OptionId id, double value);
bool making_set_vector(const Making *making, OptionId id, const double *values);

/* Takes over the name. */
bool making_name(const Making *making, char *name);
