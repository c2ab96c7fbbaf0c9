/* The parts that the recipes' SVG figures share. An element with the attribute data-i shows that neuron, and
 * the slider of a check's page repaints it. */
#pragma once

#include "model/trace.h"
#include "recipes/readout.h"

enum { FIGURE_WIDTH = 520 };

/* The run that a figure shows. */
typedef struct {
    FinalState state;               /* of the circuit */
    const char *answer;             /* its readout's text */
    const double *first_outputs;    /* [n], of the circuit */
    const double *expected_outputs; /* [n], of the equations at the end */
    const Trace *trace;             /* of the circuit; or NULL */
} FigureData;

/* From 0 for off to 1 for on. */
double figure_share_on(const Network *network, double output);

/* A circle in the shade of neuron i's last output. */
void figure_draw_neuron(FILE *stream, const FigureData *data, size_t i, double x, double y, double radius);

/* Place values run from the highest down, and indices from 0 up. */
typedef enum { PLACE_VALUES, INDICES } BitLabels;

/* A whole figure: the neurons in rows, above the answer. */
void figure_draw_bits(FILE *stream, const FigureData *data, BitLabels labels);

/* Each may be NULL. */
typedef struct {
    const char *across, *down; /* the names of the axes */
    const int8_t *framed;      /* [n]; the pixels of +1 get a frame in the later picture */
} PixelMarks;

/* A whole figure: the first and the last outputs as pictures, in the shape of the recipe's patterns. */
void figure_draw_pixels(FILE *stream, const FigureData *data, PixelMarks marks);
