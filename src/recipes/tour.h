/* A travelling salesman's answer. Neuron x * cities + i is on if city x is at position i of the tour, so the
 * cities are the rows of a square and the positions its columns. */
#pragma once

#include "formats/problems/cities.h"
#include "recipes/figures.h"

typedef struct {
    size_t cities;
    bool is_valid;
    size_t order[MOST_CITIES]; /* of a valid one: the cities from 0, beginning with the first */
    /* Of another: the first row, or else column, that has not just one neuron on. */
    bool is_row;
    size_t line, count;
} Tour;

/* The side of the square. */
size_t tour_cities(size_t neurons);

Tour tour_of(const FinalState *state);

/* tour_figure.c: the map, and the square as it emerges. */
bool tour_draw(FILE *stream, const FigureData *data, Error *error);
