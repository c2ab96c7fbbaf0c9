/* Statistics, from the results alone, so that merged shards give what one run gives. */
#pragma once

#include "formats/json.h"

/* The head, the statistics and the results in one object. NULL when memory runs out. */
json_t *summary_make(json_t *head, json_t *results);

/* Whether it is a sweep whose setting changed nothing. */
bool summary_is_flat(const json_t *summary);
