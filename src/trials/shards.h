/* Joins the shards of a study. */
#pragma once

#include "base/error.h"
#include "formats/json.h"

/* From the JSON files of all shards to the study's head and its entries in the order of their runs. The
 * caller releases both, also on failure. */
bool shards_merge(const char *const *paths, size_t count, json_t **head, json_t **entries, Error *error);
