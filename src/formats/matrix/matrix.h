/* Weight matrices and vectors in files of their own. */
#pragma once

#include "base/files.h"
#include "formats/matrix/table.h"
#include "model/weights.h"

bool matrix_from_file(const char *path, const ReadOptions *options, Weights *weights, Error *error);

/* May replace the bytes. */
bool matrix_from_bytes(Bytes *bytes, const char *path, const ReadOptions *options, Weights *weights,
                       Error *error);

/* After stored_or_decoded. */
bool matrix_from_stored(const Bytes *bytes, const char *path, const ReadOptions *options, Weights *weights,
                        Error *error);

bool matrix_from_text(const Source *source, const ReadOptions *options, Weights *weights, Error *error);

/* Fills values [n] from a file of n values, or of one. `part` is what followed the # of FILE#PART, or NULL.
 * The options of the weights never apply: --decimal comma would read its 1.500 as 1500. */
bool vector_from_file(const char *path, const char *part, size_t n, double *values, Error *error);

/* Likewise for a table of any shape. The caller frees its values, also on failure. */
bool table_from_file(const char *path, const char *part, Want want, Table *table, Error *error);

/* A Writer of Weights: every digit, no header. */
bool matrix_write_csv(FILE *stream, const void *weights, Error *error);
