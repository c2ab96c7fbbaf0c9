/* A Drawing as SVG. */
#pragma once

#include "export/drawing.h"

/* Into an open picture. `marked` is the name of a part to ring, or NULL. */
void drawing_write_svg(FILE *stream, const Drawing *drawing, const char *marked);
