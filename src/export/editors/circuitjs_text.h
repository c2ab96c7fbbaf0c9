/* The lines of a CircuitJS file. Each element is "code x1 y1 x2 y2 flags values", and only its ends connect.
 */
#pragma once

#include "export/drawing.h"

typedef struct {
    FILE *stream;
    size_t count; /* of the elements so far; a scope names one by its number */
} Elements;

/* The ends are in pixels. `format` gives the flags and the values, which may hold no plus sign. */
void element_write(Elements *elements, const char *code, Point from, Point to, const char *format, ...)
    PRINTF_LIKE(5, 6);

/* An element whose last value is a text. `values` come before it. */
void element_write_with_text(Elements *elements, const char *code, Point from, Point to, const char *values,
                             const char *text);

void element_write_wire(Elements *elements, Point from, Point to);

/* A labelled node or a ground, which points that way. */
void element_write_net(Elements *elements, Point at, Facing facing, const Name *net);

/* From the left end of its base line. */
void element_write_text(Elements *elements, Point at, int size, const char *text);

/* With an exponent that has no plus sign. */
NumberText circuitjs_number(double value);

/* A Writer of SPICE's text, as a formula of CircuitJS: V=... with the one node that it reads as `a`,
 * PWL(...), or a gain. It fails for anything else. */
bool circuitjs_write_formula(FILE *stream, const void *text, Error *error);
