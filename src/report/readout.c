#include "report/readout.h"

#include "base/memory.h"

#include <math.h>

enum { WIDEST_LINE = 160, PANELS = 3, TITLE_WIDTH = 8 };

static const double FAINTEST_BUMP = 0.02;

static json_t *count_or_null(bool known, size_t count) {
    return known ? json_integer((json_int_t)count) : json_null();
}

static json_t *whole_or_real(double value) {
    return value == floor(value) && fabs(value) < 1e15 ? json_integer((json_int_t)value) : json_number(value);
}

json_t *readout_json(const Readout *readout) {
    switch (readout->kind) {
    case RECIPE_HEBB:
        return json_pack("{s:s?, s:b, s:f, s:b, s:s, s:I}", "pattern",
                         readout->hebb.recalled ? readout->hebb.nearest->name : NULL, "inverted",
                         readout->hebb.overlap < 0, "overlap", fabs(readout->hebb.overlap), "spurious",
                         !readout->hebb.recalled, "nearest", readout->hebb.nearest->name, "wrong_pixels",
                         (json_int_t)readout->hebb.wrong_pixels);
    case RECIPE_STEREO: {
        const bool known = readout->stereo.truth_known;
        return json_pack("{s:o, s:o, s:o, s:I, s:o, s:o}", "true_matches",
                         count_or_null(known, readout->stereo.true_matches), "found",
                         count_or_null(known, readout->stereo.found), "false_matches",
                         count_or_null(known, readout->stereo.active - readout->stereo.found), "active",
                         (json_int_t)readout->stereo.active, "energy", json_number(readout->stereo.energy),
                         "true_energy", json_number(known ? readout->stereo.true_energy : NAN));
    }
    case RECIPE_RING:
        return json_pack("{s:o, s:f}", "angle",
                         json_number(readout->ring.amplitude > FAINTEST_BUMP ? readout->ring.degrees : NAN),
                         "amplitude", readout->ring.amplitude);
    case RECIPE_NONE:
        return json_null();
    default:
        return json_pack("{s:o}",
                         readout->kind == RECIPE_ADC      ? "code"
                         : readout->kind == RECIPE_MAXCUT ? "cut"
                                                          : "value",
                         whole_or_real(readout->value));
    }
}

ReadoutText readout_text(const Readout *readout) {
    ReadoutText out = {""};
    const size_t size = sizeof out.text;
    if (readout->kind == RECIPE_HEBB) {
        const char *inverse = readout->hebb.overlap < 0 ? "the inverse of " : "";
        const size_t wrong = readout->hebb.wrong_pixels;
        if (readout->hebb.faded)
            snprintf(out.text, size, "no pattern: every output has faded to the middle");
        else if (!wrong)
            snprintf(out.text, size, "recalls %s%s", inverse, readout->hebb.nearest->name);
        else
            snprintf(out.text, size, "%s %s%s, with %zu pixel%s off",
                     readout->hebb.recalled ? "recalls" : "a spurious state; nearest is", inverse,
                     readout->hebb.nearest->name, wrong, text_plural(wrong));
    } else if (readout->kind == RECIPE_STEREO && readout->stereo.truth_known) {
        snprintf(out.text, size, "%zu of %zu true matches and %zu false; energy %g, the true answer's %g",
                 readout->stereo.found, readout->stereo.true_matches,
                 readout->stereo.active - readout->stereo.found, readout->stereo.energy,
                 readout->stereo.true_energy);
    } else if (readout->kind == RECIPE_STEREO) {
        snprintf(out.text, size, "%zu matches; energy %g", readout->stereo.active, readout->stereo.energy);
    } else if (readout->kind == RECIPE_RING) {
        snprintf(out.text, size,
                 readout->ring.amplitude > FAINTEST_BUMP ? "a bump at %.1f degrees" : "no bump",
                 readout->ring.degrees);
    } else if (readout->kind != RECIPE_NONE) {
        snprintf(out.text, size, "%s %.12g",
                 readout->kind == RECIPE_ADC      ? "code"
                 : readout->kind == RECIPE_MAXCUT ? "cut"
                                                  : "value",
                 readout->value);
    }
    return out;
}

/* Five shades, from off to on. */
static char shade(const Network *network, double output) {
    const double g = (output - transfer_centre(&network->transfer)) / transfer_swing(&network->transfer);
    return (char)(g > 0.75 ? '#' : g > 0.25 ? '*' : g >= -0.25 ? '?' : g >= -0.75 ? '-' : '.');
}

static void stretch(const Network *network, double *values) {
    double largest = 1e-300;
    for (size_t i = 0; i < network->n; i++)
        largest = fmax(largest, fabs(values[i]));
    for (size_t i = 0; i < network->n; i++)
        values[i] =
            transfer_centre(&network->transfer) + transfer_swing(&network->transfer) * values[i] / largest;
}

/* The cue and the linear associator's T u(0) are stretched to full scale, so that a blend shows as shades. */
bool readout_draw(FILE *stream, const ReadoutReport *report, Error *error) {
    const Network *network = report->network;
    const Patterns *patterns = &report->recipe->patterns;
    const int width = (int)(patterns->columns > TITLE_WIDTH ? patterns->columns : TITLE_WIDTH) + 3;
    double *cue;
    if (report->readout.kind != RECIPE_HEBB || PANELS * width > WIDEST_LINE)
        return true;
    if (!ALLOCATE(cue, 2 * network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++)
        cue[i] = network->start[i];
    weights_multiply(network->weights, 1, cue, cue + network->n);
    stretch(network, cue);
    stretch(network, cue + network->n);
    const double *const panels[PANELS] = {cue, report->outputs, cue + network->n};
    fprintf(stream, "\n  %-*s%-*s%s\n", width, "start", report->verbose ? width : 0, "end",
            report->verbose ? "linear associator" : "");
    for (size_t row = 0; row < patterns->rows; row++) {
        for (size_t panel = 0; panel < (report->verbose ? PANELS : PANELS - 1); panel++) {
            fprintf(stream, "%*s", panel ? width - (int)patterns->columns : 2, "");
            for (size_t column = 0; column < patterns->columns; column++)
                fputc(shade(network, panels[panel][patterns_pixel(patterns, row, column)]), stream);
        }
        fputc('\n', stream);
    }
    free(cue);
    return true;
}

static void write_repair(FILE *stream, const ReadoutReport *what) {
    const Readout *readout = &what->readout;
    size_t restored = 0;
    for (size_t i = 0; i < what->network->n; i++) {
        const int8_t bit = readout->hebb.nearest->bits[i];
        restored +=
            what->network->start[i] * bit <= 0 && readout_sign(what->network, what->outputs[i]) == bit;
    }
    if (readout->hebb.overlap < 0)
        fputs(" (a memory holds the negative of each picture too)", stream);
    else if (restored)
        fprintf(stream, ", and corrects %zu wrong pixel%s", restored, text_plural(restored));
}

void readout_write_line(FILE *stream, const ReadoutReport *what) {
    const Network *network = what->network;
    const RecipeKind kind = what->readout.kind;
    if (kind == RECIPE_NONE)
        return;
    fprintf(stream, "  readout    %s", readout_text(&what->readout).text);
    if (kind == RECIPE_HEBB && what->readout.hebb.recalled)
        write_repair(stream, what);
    for (size_t k = 0; kind >= RECIPE_ADC && network->n <= WIDEST_LINE && k < network->n; k++)
        fprintf(stream, "%s%d", k ? "" : ": ",
                what->outputs[kind == RECIPE_ADC ? network->n - 1 - k : k] >
                    transfer_centre(&network->transfer));
    fputc('\n', stream);
}

bool readout_write_text(FILE *stream, const void *report, Error *error) {
    readout_write_line(stream, report);
    return readout_draw(stream, report, error);
}
