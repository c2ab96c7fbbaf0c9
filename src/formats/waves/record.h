/* Waveforms from elsewhere: SPICE raw files, text exports, oscilloscopes. */
#pragma once

#include "base/files.h"

/* A zeroed value is empty. */
typedef struct {
    size_t columns; /* the time in seconds, then the channels */
    char **names;   /* [columns] */
    size_t rows, capacity;
    double *values; /* [rows * columns], finite, with the time never falling */
    bool simulated; /* it is a simulator's own file */
} Record;

/* The caller frees the record, also on failure. */
bool record_read(const char *path, Record *record, Error *error);
void record_free(Record *record);

/* The column of a channel, where v(out), V(OUT) and out are one name; 0 if there is none. */
size_t record_find(const Record *record, Span name);

/* Empties the record, and makes room for the names of its columns. */
bool record_set_columns(Record *record, size_t columns, Error *error);
