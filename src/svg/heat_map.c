#include "svg/heat_map.h"

#include "base/memory.h"
#include "base/number.h"
#include "svg/svg.h"

#include <math.h>
#include <png.h>

enum { LEFT = 60, TOP = 44, SIDE = 340, MOST_SQUARES = 40, SCALE_STEPS = 20 };

static NumberText entry_text(double value, bool as_resistors) {
    NumberText text = {"none"};
    if (!as_resistors)
        snprintf(text.text, sizeof text.text, "%.4g", value);
    return as_resistors && value != 0 ? number_with_unit(1 / fabs(value), "\u03A9") : text;
}

static void draw_squares(FILE *stream, const Weights *matrix, double largest, bool as_resistors) {
    const double side = (double)SIDE / (double)matrix->n;
    for (size_t i = 0; i < matrix->n; i++) {
        for (size_t j = 0; j < matrix->n; j++) {
            const double value = weights_at(matrix, i, j);
            if (value != 0)
                fprintf(stream,
                        "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" "
                        "fill=\"%s\"><title>%s%zu%s%zu: %s</title></rect>\n",
                        side * (double)j, side * (double)i, side, side, colour_signed(value / largest).text,
                        as_resistors ? "Rw" : "T ", i + 1, as_resistors ? "_" : ",", j + 1,
                        entry_text(value, as_resistors).text);
        }
    }
}

/* Where a pixel covers several entries, it shows the largest. */
static bool draw_image(FILE *stream, const Weights *matrix, double largest, Error *error) {
    const size_t n = matrix->n, side = n < HEAT_MAP_PIXELS ? n : HEAT_MAP_PIXELS;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)side,
                       .height = (png_uint_32)side,
                       .format = PNG_FORMAT_RGB,
                       .flags = PNG_IMAGE_FLAG_FAST};
    png_alloc_size_t size = 8 * side * side + 4096;
    double *values = NULL;
    unsigned char *pixels = NULL, *encoded = NULL;
    bool ok = ALLOCATE(values, side * side, error) && ALLOCATE(pixels, 3 * side * side, error) &&
              ALLOCATE(encoded, size, error);
    const double shrink = (double)side / (double)n;
    for (size_t i = 0; ok && i < n; i++) {
        const WeightRow row = weights_row(matrix, i);
        for (size_t k = 0; k < row.count; k++) {
            double *value =
                &values[i * side / n * side + (size_t)(((double)weight_column(row, k) + 0.5) * shrink)];
            *value = fabs(row.values[k]) > fabs(*value) ? row.values[k] : *value;
        }
    }
    for (size_t k = 0; ok && k < side * side; k++)
        colour_signed_rgb(values[k] / largest, pixels + 3 * k);
    ok = ok &&
         (png_image_write_to_memory(&image, encoded, &size, 0, pixels, 0, NULL) || memory_exhausted(error));
    if (ok) {
        fprintf(stream,
                "<image width=\"%d\" height=\"%d\" style=\"image-rendering:pixelated\" "
                "href=\"data:image/png;base64,",
                SIDE, SIDE);
        base64_write(stream, encoded, size);
        fputs("\"/>\n", stream);
    }
    free(values);
    free(pixels);
    free(encoded);
    return ok;
}

static void draw_frame(FILE *stream, size_t n, double largest, bool as_resistors) {
    const size_t step = (size_t)fmax(1, number_round_up_125((double)n / 7));
    fprintf(stream, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#777\"/>\n", SIDE, SIDE);
    for (size_t k = step; k <= n; k += step) {
        const double at = SIDE * ((double)k - 0.5) / (double)n;
        svg_text(stream, at, -6, ALIGN_CENTRE, "%zu", k);
        svg_text(stream, -5, at + 5, ALIGN_RIGHT, "%zu", k);
    }
    svg_text(stream, SIDE / 2.0, -26, ALIGN_CENTRE, "from neuron j");
    fputs("<g transform=\"rotate(-90)\">", stream);
    svg_text(stream, -SIDE / 2.0, 13 - LEFT, ALIGN_CENTRE, "into neuron i");
    fputs("</g>\n", stream);
    for (int k = 0; k < SCALE_STEPS; k++)
        fprintf(stream, "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"%d\" fill=\"%s\"/>", SIDE + 14,
                k * SIDE / SCALE_STEPS, SIDE / SCALE_STEPS + 1,
                colour_signed(1 - 2.0 * k / (SCALE_STEPS - 1)).text);
    for (int k = 0; k < 3; k++)
        svg_text(stream, SIDE + 33, 12 + k * (SIDE - 14) / 2.0, ALIGN_LEFT, "%s",
                 entry_text(largest * (1 - k), as_resistors).text);
    if (as_resistors) {
        svg_text(stream, SIDE + 33, 30, ALIGN_LEFT, "from v");
        svg_text(stream, SIDE + 33, SIDE - 20, ALIGN_LEFT, "from vn");
    }
}

bool heat_map_draw(FILE *stream, double y, const Weights *matrix, bool as_resistors, Error *error) {
    double largest = 0;
    for (size_t k = 0, stored = matrix->row_start ? matrix->nonzeros : matrix->n * matrix->n; k < stored; k++)
        largest = fabs(matrix->values[k]) > largest ? fabs(matrix->values[k]) : largest;
    largest = largest > 0 ? largest : 1;
    fprintf(stream, "<g transform=\"translate(%d %g)\" font-size=\"14\">\n", LEFT, y + TOP);
    if (matrix->n <= MOST_SQUARES)
        draw_squares(stream, matrix, largest, as_resistors);
    else if (!draw_image(stream, matrix, largest, error))
        return false;
    draw_frame(stream, matrix->n, largest, as_resistors);
    fputs("</g>\n", stream);
    return true;
}

void heat_map_mark(FILE *stream, double y, size_t n, size_t i, size_t j) {
    fprintf(stream,
            "<circle class=\"fault\" cx=\"%.1f\" cy=\"%.1f\" r=\"13\" fill=\"none\" stroke=\"" INK
            "\" stroke-width=\"3\"/>\n",
            LEFT + SIDE * ((double)j + 0.5) / (double)n, y + TOP + SIDE * ((double)i + 0.5) / (double)n);
}
