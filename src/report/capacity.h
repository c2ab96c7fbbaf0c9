/* The capacity table. */
#pragma once

#include "report/json.h"
#include "study/capacity.h"

/* Writers of a Capacity. */
bool capacity_write_text(FILE *stream, const void *capacity, Error *error);
bool capacity_write_csv(FILE *stream, const void *capacity, Error *error);

json_t *capacity_json(const Capacity *capacity);
