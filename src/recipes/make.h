/* Networks from problems. Each recipe fills a document: weights, sound settings, and what its readout needs.
 */
#pragma once

#include "base/monitor.h"
#include "formats/network/document.h"

typedef struct {
    const char *const *files;
    size_t file_count;
    const Options *options;
    Document *document;
    Error *error;
} Making;

/* The given settings win over the recipe's, and are kept in the document. The caller frees the document. */
bool recipe_make(const char *kind, const Making *making);

/* Those of its own, as "a|b". */
const char *recipe_options(const char *kind);

/* For the recipes: */
bool making_set(const Making *making, OptionId id, const char *text);
bool making_set_number(const Making *making, OptionId id, double value);
bool making_set_vector(const Making *making, OptionId id, const double *values);

/* Takes over the name. */
bool making_name(const Making *making, char *name);

bool make_hebb(const Making *making);
bool make_stereo(const Making *making);
bool make_ring(const Making *making);
bool make_adc(const Making *making);
bool make_maxcut(const Making *making);
bool make_qubo(const Making *making);
