/* Matrices in the formats that state their own shape: Matrix Market, NumPy, MATLAB, Octave, Excel and
 * GraphML. */
#pragma once

#include "formats/matrix/table.h"
#include "formats/xml.h"
#include "model/weights.h"

/* Dense if `table.values` is set; else the entries are in `list`. A zeroed value is empty. */
typedef struct {
    Table table;
    WeightList list;
} Stored;

typedef struct {
    const char *path;
    const ReadOptions *options;
    Want want;
} Request;

/* Says whether it is one of these formats. Text of any format is decoded, which replaces the bytes. */
bool stored_or_decoded(Bytes *bytes, const char *path, bool *is_stored, Error *error);

/* Gives the wanted shape, with finite values. The caller frees `stored`, also on failure. */
bool stored_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error);
bool stored_make_dense(Stored *stored, Error *error);
void stored_free(Stored *stored);

/* ---- For the readers, whose messages stored_read begins with the path ---- */

/* Refuses a shape that is not wanted or too large, before anything is allocated for it. */
bool stored_set_shape(const Request *request, size_t rows, size_t columns, size_t entries, Stored *stored,
                      Error *error);

/* For a choice among several: a lone number is seldom what is meant. */
bool shape_suits(Want want, size_t rows, size_t columns);

bool market_read(Span text, const Request *request, Stored *stored, Error *error);
bool octave_detect(Span text);
bool octave_read(Span text, const Request *request, Stored *stored, Error *error);
bool npy_read(Span bytes, const Request *request, Stored *stored, Error *error);
bool mat_read(Span bytes, const Request *request, Stored *stored, Error *error);
bool graphml_read(xmlNode *root, const Request *request, Stored *stored, Error *error);

typedef struct Archive Archive;
bool npz_read(const Archive *archive, const Request *request, Stored *stored, Error *error);
bool xlsx_read(const Archive *archive, const Request *request, Stored *stored, Error *error);
