/* The pieces of a KiCad file, which is one S-expression with lengths in millimetres. */
#pragma once

#include "export/editors/sheets.h"

#define KICAD_LIBRARY "hopspice"
#define KICAD_FONT "(font (size 1 1))"
#define KICAD_STROKE "(stroke (width 0) (type default))"

static const double MM_PER_PIXEL = 1.27 / GRID;

/* In quotes. KiCad gives a meaning to braces after some signs, so those become brackets. */
void kicad_write_string(FILE *stream, const char *text);

/* The same, for text that means its braces. */
void kicad_write_spice(FILE *stream, const char *text);

/* "x y" of a point on a sheet, inside its frame. */
NumberText kicad_place(Point at);

/* The same for the same key, so that a board made from one export still fits the next. */
NumberText kicad_uuid(const char *kind, const char *name, size_t number);

/* `middle` is NULL for a hidden one. `is_turned` says that its symbol stands at a right angle. */
void kicad_write_field(FILE *stream, const char *name, const char *text, const Point *middle, bool is_turned);
