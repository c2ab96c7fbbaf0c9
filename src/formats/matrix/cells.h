/* Numbers in cells of text, as a CSV file or a workbook holds them. */
#pragma once

#include "formats/matrix/table.h"

/* How one decimal mark has been used so far. */
typedef struct {
    char first[41]; /* its first cell, or "" */
    long line;
    bool certain; /* some cell cannot be read with the mark as a thousands separator */
} MarkUse;

typedef struct {
    const ReadOptions *options;
    long line;
    MarkUse marks[2]; /* point, comma */
} CellReader;

/* The cell's kind, and its value if it is a number. A number in a title says nothing of the decimal mark. */
CellKind cell_parse(CellReader *reader, Span cell, bool in_title, double *value);

/* After the last cell: refuses both marks in one table, and the `unusual` mark where it may group thousands.
 */
bool cells_check_marks(const CellReader *reader, char unusual, const char *path, Error *error);
