/* Tables of numbers in text files. */
#pragma once

#include "formats/matrix/grid.h"
#include "formats/matrix/source.h"
#include "formats/matrix/want.h"
#include "options/options.h"

typedef enum { ANSWER_AUTO, ANSWER_YES, ANSWER_NO } Answer;

/* The options that settle what a file leaves ambiguous. A zeroed value detects everything. */
typedef struct {
    char decimal; /* '.', ',' or 0 */
    Answer header, index;
    const char *select; /* a variable, sheet or attribute; borrowed, or NULL */
    bool of_vector;     /* cells may be written as 4k7 or 100nF, and these options as FILE#comma */
} ReadOptions;

typedef struct {
    size_t rows, columns;
    double *values; /* [rows * columns], finite */
} Table;

ReadOptions read_options(const Options *options);

/* The whole way: text, cells, table. */
bool table_parse(const Source *source, const ReadOptions *options, Want want, Table *table, Error *error);

/* Cells from lines with commas, semicolons, tabs, bars or spaces between them. */
bool delimited_parse(const Source *source, const ReadOptions *options, Grid *grid, Error *error);

/* Cells from the brackets of NumPy, MATLAB, Mathematica or JSON. */
bool bracketed_detect(Span text);
bool bracketed_parse(const Source *source, Want want, Grid *grid, Error *error);

/* Finds the data among titles, size lines and labels. Takes over the grid's values. */
bool layout_extract(Grid *grid, const ReadOptions *options, Want want, Table *table, Error *error);
