/* What the library and the matio worker say to each other. */
#pragma once

#include "base/files.h"
#include "formats/matrix/request.h"

/* The name of --select follows it. The file's path is the worker's argument. */
typedef struct {
    Want want;
    size_t select_bytes; /* with its NUL; 0 for none */
} MatQuestion;

/* Unless the status is a failure, the dense values or the sparse entries follow it. */
typedef struct {
    Error error;
    bool dense;
    size_t rows, columns, entries;
} MatAnswer;
