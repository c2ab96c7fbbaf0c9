/* A table of samples as a file holds it, and its way into the record. */
#pragma once

#include "formats/waves/labels.h"
#include "formats/waves/record.h"

typedef enum { ROLE_NONE, ROLE_TIME, ROLE_CHANNEL } ColumnRole;

typedef struct {
    Label label;
    ColumnRole role;
    bool is_used; /* some row has a number in it */
} WaveColumn;

/* A zeroed value is empty. Each row ends in one spare value, for a time that the file does not list. */
typedef struct {
    size_t width, rows;
    WaveColumn *columns; /* [width + 1] */
    double *values;      /* [rows * (width + 1)] */
    long *lines;         /* [rows], or NULL */
    size_t capacity, line_capacity;
} WaveTable;

/* How many runs a file has shown so far of one set of channels. */
typedef struct {
    uint64_t names_hash;
    size_t runs;
} RunTally;

/* One file on its way into a record. */
typedef struct {
    Record *record;
    const char *path;
    size_t wanted_run, runs;
    bool simulated;
    RunTally *tallies;
    size_t tally_count, tally_capacity;
} Reading;

bool table_init(WaveTable *table, size_t width, Error *error);
void table_free(WaveTable *table);

/* Adds a row of NaN, and returns it; NULL on failure. `line` is 0 in a file that has no lines. */
double *table_add_row(WaveTable *table, long line, Error *error);

static inline double *table_cell(const WaveTable *table, size_t row, size_t column) {
    return table->values + row * (table->width + 1) + column;
}

/* Turns the values into seconds and volts, and divides the rows into runs where the time starts again. If the
 * wanted run is among them, the record takes over the values and gets the channels. A channel belongs to the
 * nearest time on its left, or else to the first. Tables of equal `names_hash` are further runs of the same
 * channels; others add channels to the same runs. The caller still frees the table. */
bool table_deliver(WaveTable *table, uint64_t names_hash, Reading *reading, Error *error);

/* Of the names of its channels. */
uint64_t table_names_hash(const WaveTable *table);

/* The record frees the memory from now on; on failure it is freed at once. */
bool record_keep(Record *record, void *memory, Error *error);
