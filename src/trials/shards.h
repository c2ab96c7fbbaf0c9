/* Shard K of N holds the runs K, K + N, K + 2 N, ... */
#pragma once

#include "base/error.h"
#include "formats/json.h"

/* Joins the JSON files of all shards of one study into its head and its results, for the caller to release.
 */
bool shards_merge(const char *const *paths, size_t count, json_t **head, json_t **results, Error *error);
