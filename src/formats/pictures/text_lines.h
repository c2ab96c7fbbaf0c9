/* The lines of a file of text pictures, each read as a name or as a row of pixels. */
#pragma once

#include "base/text.h"

typedef enum { LINE_BLANK, LINE_NAME, LINE_PIXELS } LineKind;

typedef struct {
    LineKind kind;
    Span text;
    long number;
    size_t first, count; /* its pixels */
} TextLine;

/* A zeroed value is empty. */
typedef struct {
    TextLine *items;
    size_t count, capacity;
    int8_t *pixels;
    size_t pixel_count, pixel_capacity;
    bool spaces_are_off; /* nothing else stands for off, so rows may be short or blank */
    bool numeric;        /* the pixels are numbers with separators */
    bool assigned;       /* some picture is a list in a program's source */
    size_t stated[3];    /* rows, columns and pictures from a size line; 0 where absent */
} TextLines;

bool text_lines_scan(Span text, const char *path, TextLines *lines, Error *error);
bool text_lines_add(TextLines *lines, TextLine line, Error *error);
void text_lines_free(TextLines *lines);
