/* What a command leaves for its caller. */
#pragma once

#include "formats/json.h"
#include "hopspice.h"

enum { MOST_ARRAYS = 4 };

struct hs_result {
    json_t *json;
    char *text, *remarks;
    char *json_text; /* made when it is first asked for */
    bool passed;
    hs_array arrays[MOST_ARRAYS]; /* up to the first without a name */
};

/* Takes over the values, and leaves NULL in their place. */
void result_take_array(hs_result *result, const char *name, size_t rows, size_t columns, double **values);
