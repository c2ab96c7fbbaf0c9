/* Edges and terms as Python and MATLAB print them:
 *     [(0, 1), (1, 2)]     [('a', 'b', {'weight': 2})]     Q = {(0, 0): -1, (0, 1): 2}     (2,1)  0.5 */
#pragma once

#include "base/text.h"

typedef struct {
    char *
        lines; /* a line "i j value" for each tuple, for the caller to free; NULL if the text is not tuples */
    bool keyed; /* the values stand outside, so the tuples cannot be a matrix's rows */
} Tuples;

bool tuples_unpack(Span text, Tuples *tuples, Error *error);
