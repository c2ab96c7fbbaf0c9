/* A matrix as a picture. */
#pragma once

#include "model/weights.h"

enum { HEAT_MAP_WIDTH = 520, HEAT_MAP_HEIGHT = 400, HEAT_MAP_PIXELS = 170 };

/* Draws into an open SVG, with its top at `y`. With `as_resistors` the entries are signed siemens. */
bool heat_map_draw(FILE *stream, double y, const Weights *matrix, bool as_resistors, Error *error);

/* Rings entry (i, j) of a map that was drawn at `y`. */
void heat_map_mark(FILE *stream, double y, size_t n, size_t i, size_t j);
