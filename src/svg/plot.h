/* Line plots. The page's script reads values back from the drawn coordinates, by the SVG's data-frame. */
#pragma once

#include "svg/svg.h"

enum { KEY_LETTER_WIDTH = 8 }; /* enough for the widest common fonts */

typedef struct {
    const char *label;
    double low, high;
    bool log;
} Axis;

typedef enum { STROKE_SOLID, STROKE_DASHED, STROKE_DOTS, STROKE_AREA } Stroke;

typedef struct {
    FILE *stream;
    Axis x, y;
    double width, height;      /* of the frame */
    double legend_x, legend_y; /* where the next key goes */
} Plot;

typedef struct {
    const char *label; /* shown on hovering */
    const char *colour;
    Stroke stroke;
    size_t count;
    const double *x, *y;
    size_t x_stride, y_stride; /* 0 means 1 */
    size_t neuron;             /* from 1, if the series can be singled out as a neuron's */
} Curve;

/* An axis that holds nothing yet. */
Axis axis_empty(const char *label, bool log);
void axis_include(Axis *axis, size_t count, const double *values, size_t stride);

/* Leaves room above the frame for so many rows of keys. Widens the axes a little, unless `square`. */
void plot_open(Plot *plot, FILE *stream, const char *title, Axis x, Axis y, int legend_rows, bool square);
void plot_close(const Plot *plot);

double plot_x(const Plot *plot, double x);
double plot_y(const Plot *plot, double y);

void plot_curve(const Plot *plot, const Curve *curve);
void plot_band(const Plot *plot, size_t count, const double *x, const double *low, const double *high);
void plot_tinted_band(const Plot *plot, const char *colour, size_t count, const double *x, const double *low,
                      const double *high);
void plot_key(Plot *plot, const char *label, const char *colour, Stroke stroke);

/* plot_curve, and its key. */
void plot_keyed_curve(Plot *plot, const Curve *curve);
