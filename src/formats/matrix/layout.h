/* Where the data lies in a grid. */
#pragma once

#include "formats/matrix/grid_runs.h"
#include "formats/matrix/table.h"

typedef struct {
    const Grid *grid;
    const ReadOptions *options;
    Want want;
    size_t top, left; /* the first row and column of the data */
    size_t rows, columns;
} Layout;

void layout_place(Layout *layout, size_t top, size_t left);

/* The columns at the left that hold no data: margins, and labels with text among them. */
size_t layout_label_columns(const Layout *layout, size_t top);

/* layout_errors.c: fails with the likeliest reason why no layout fits. */
bool layout_explain(Layout *layout, Error *error);
