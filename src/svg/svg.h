/* SVG by presentation attributes alone, so that a picture looks the same in a page and in a file. */
#pragma once

#include "base/text.h"

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
enum { PALETTE_SIZE = 6 };
extern const char *const PALETTE[PALETTE_SIZE];
#define INK "#1a1a1a"
#define FAINT "#b8b8b8"
#define ALARM "#d55e00"

typedef struct {
    char text[8];
} Colour;

/* From white at 0 to black at 1. */
Colour colour_grey(double share);

/* From blue at -1 through white to orange at 1. */
void colour_signed_rgb(double value, unsigned char rgb[3]);
Colour colour_signed(double value);

/* `attributes` is our own markup; the title may be the user's text. */
void svg_open(FILE *stream, double width, double height, const char *title, const char *attributes);
void svg_close(FILE *stream);

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

/* Escapes the formatted text. */
void svg_text(FILE *stream, double x, double y, Align align, const char *format, ...) PRINTF_LIKE(5, 6);
void svg_line(FILE *stream, double x1, double y1, double x2, double y2, const char *colour);

void base64_write(FILE *stream, const void *data, size_t length);
