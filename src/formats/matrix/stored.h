/* Matrices in formats that state their own shape: Matrix Market, NumPy, MATLAB, Octave, Excel, GraphML. */
#pragma once

#include "base/files.h"
#include "formats/matrix/request.h"

/* Says whether it is one of these formats. Text of any format is decoded, which replaces the bytes. */
bool stored_or_decoded(Bytes *bytes, const char *path, bool *is_stored, Error *error);

/* Gives the wanted shape, with finite values. The caller frees `stored`, also on failure. */
bool stored_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error);
bool stored_make_dense(Stored *stored, Error *error);
void stored_free(Stored *stored);
