/* Joins the shards of a study. */
#pragma once

#include "base/error.h"
#include "formats/json.h"

/* From the files to the study's head and its entries in the order of their runs. The files are either the
 * JSON of all its shards, or the checkpoints of any of them. The caller releases both values, also on
 * failure. */
bool shards_merge(const char *const *paths, size_t count, json_t **head, json_t **entries, Error *error);
