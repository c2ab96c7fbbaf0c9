/* A crossbar's conductances in a file: siemens, in n columns. The plus plane's n rows come first. */
#pragma once

#include "crossbar/crossbar.h"

/* Fills cells [PLANES * n * n]. */
bool cell_file_read(const char *path, size_t n, double *cells, Error *error);

/* A Writer of a Crossbar's targets. */
bool cell_file_write(FILE *stream, const void *crossbar, Error *error);
