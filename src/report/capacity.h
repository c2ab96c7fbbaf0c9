/* The capacity table. */
#pragma once

#include "formats/json.h"
#include "recipes/capacity.h"
#include "report/page.h"

/* Writers of a Capacity. */
bool capacity_write_text(FILE *stream, const void *capacity, Error *error);
bool capacity_write_csv(FILE *stream, const void *capacity, Error *error);

json_t *capacity_json(const Capacity *capacity);

typedef struct {
    const Capacity *capacity;
    Origin origin;
} CapacityReport;

/* Of a CapacityReport. */
extern const Figure capacity_figures[];
bool capacity_page_write(FILE *stream, const void *report, Error *error);
