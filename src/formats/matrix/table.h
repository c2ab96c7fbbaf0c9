/* Tables of numbers in text files. */
#pragma once

#include "formats/matrix/grid.h"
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
    enum { WANT_SQUARE, WANT_VECTOR, WANT_ROWS, WANT_PICTURES } kind;
    size_t length; /* of a vector, for which a single value is accepted too; the rows; a picture's pixels */
} Want;

typedef struct {
    size_t rows, columns;
    double *values; /* [rows * columns], finite */
} Table;

/* Decoded text, and where it stands. */
typedef struct {
    Span text;
    const char *path;
    long first_line;
} Source;

ReadOptions read_options(const Options *options);

/* Pictures come as one, or as a row or a column each. */
bool table_has_shape(Want want, size_t rows, size_t columns);

/* Fails where the last line has no end, and its last value lacks digits that the lines above have. */
bool table_ends_whole(Span text, const char *path, Error *error);

/* The whole way: text, cells, table. */
bool table_parse(const Source *source, const ReadOptions *options, Want want, Table *table, Error *error);

/* Cells from lines with commas, semicolons, tabs, bars or spaces between them. */
bool delimited_parse(const Source *source, const ReadOptions *options, Grid *grid, Error *error);

/* Cells from the brackets of NumPy, MATLAB, Mathematica or JSON. */
bool bracketed_detect(Span text);
bool bracketed_parse(const Source *source, Grid *grid, Error *error);

/* Finds the data among titles, size lines and labels. Takes over the grid's values. */
bool layout_extract(Grid *grid, const ReadOptions *options, Want want, Table *table, Error *error);

/* True for a line that starts with #, %, //, ! or a Markdown fence. */
bool is_comment_line(Span line);
