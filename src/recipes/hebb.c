/* Associative memory: T = scale * X' G X with a zero diagonal, where X has a pattern in each row. G is the
 * identity for the Hebb rule, and n (X X')^+ for the projection rule, which undoes the overlaps. */
#include "base/linalg.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/pictures/pictures.h"
#include "recipes/stability.h"
#include "recipes/type.h"

#include <math.h>
#include <string.h>

/* Plain sums of outer products up to 25 neurons. Beyond, they are scaled to the same loop gain, which
 * saturates the amplifiers well and keeps the circuit's values practical. */
static const double FULL_STRENGTH = 25;

/* ---- Building the network ---- */

static bool read_shape(const Making *making, Patterns *patterns) {
    Span rest = span_of(making->options->shape), first, second;
    size_t rows, columns;
    if (!span_next_word(&rest, "xX*,", &first) || !span_next_word(&rest, "xX*,", &second) || rest.length ||
        !number_parse_count(first, &rows) || !number_parse_count(second, &columns))
        return FAIL(making->error, "--shape: give ROWSxCOLUMNS, as in 32x32");
    return pictures_fit(patterns, rows, columns, making->error) || FAIL_AT(making->error, "--shape");
}

static bool read_patterns(const Making *making, Patterns *patterns) {
    const bool shaped = option_is_set(making->options, OPT_shape);
    const ReadOptions options = read_options(making->options);
    if (shaped && !read_shape(making, patterns))
        return false;
    for (size_t k = 0; k < making->file_count; k++) {
        const size_t before = patterns->count;
        if (!pictures_read(making->files[k], &options, shaped, patterns, making->error))
            return false;
        for (size_t added = before; added < patterns->count; added++)
            for (size_t other = 0; other < added; other++)
                if (strcmp(patterns->items[other].name, patterns->items[added].name) == 0)
                    return FAIL(making->error, "%s: a second picture is called %s; give each its own name",
                                making->files[k], patterns->items[added].name);
    }
    return true;
}

/* duals [p * n] = G X */
static bool find_duals(const Patterns *patterns, bool projection, double *duals, Error *error) {
    const size_t p = patterns->count, n = patterns->rows * patterns->columns;
    double *overlaps = NULL;
    bool ok = !projection || ALLOCATE(overlaps, p * p + 2 * p, error);
    for (size_t k = 0; ok && projection && k < p * p; k++)
        overlaps[k] = pattern_overlap(patterns, k / p, k % p);
    for (size_t a = 0; ok && a < p; a++) {
        double *side = projection ? overlaps + p * p : NULL;
        if (projection) {
            for (size_t b = 0; b < p; b++)
                side[b] = a == b;
            ok = linalg_least_squares(p, p, overlaps, side, side + p, error);
        }
        for (size_t b = projection ? 0 : a; b < (projection ? p : a + 1); b++)
            for (size_t i = 0; i < n; i++)
                duals[a * n + i] += (projection ? side[p + b] : 1) * patterns->items[b].bits[i];
    }
    free(overlaps);
    return ok;
}

static bool store(const Making *making, const Patterns *patterns) {
    const size_t p = patterns->count, n = patterns->rows * patterns->columns;
    const double scale = option_number_or(making->options, OPT_scale,
                                          number_round_digits(fmin(1, FULL_STRENGTH / (double)n), 2));
    const bool projection = making->options->rule == RULE_PROJECTION;
    double *duals = NULL, *weights = NULL;
    if (projection && p > n)
        return FAIL(making->error, "--rule projection: %zu patterns are more than %zu neurons can hold", p,
                    n);
    const bool ok =
        (weights_check_size(n, n * n, making->error) || FAIL_AT(making->error, "%s", making->files[0])) &&
        ALLOCATE(duals, p * n, making->error) && find_duals(patterns, projection, duals, making->error) &&
        ALLOCATE(weights, n * n, making->error);
    for (size_t i = 0; ok && i < n; i++) {
        for (size_t a = 0; a < p; a++)
            for (size_t j = 0; j < i; j++)
                weights[i * n + j] += patterns->items[a].bits[i] * duals[a * n + j];
        for (size_t j = 0; j < i; j++) /* nine decimals keep the file short, and drop the rounding noise */
            weights[j * n + i] = weights[i * n + j] = round(weights[i * n + j] * 1e9) * (scale * 1e6) / 1e15;
    }
    free(duals);
    return ok && weights_from_dense(&making->document->weights, n, weights, making->error);
}

/* Outputs from 0 to 1 need twice the weights, less their row's sum as a bias, to behave the same. */
static bool make_unipolar(const Making *making) {
    Weights *weights = &making->document->weights;
    double *bias;
    if (!ALLOCATE(bias, weights->n, making->error))
        return false;
    for (size_t i = 0; i < weights->n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++) {
            bias[i] -= row.values[k];
            weights_edit_row(weights, i)[k] *= 2;
        }
    }
    const bool ok = making_set_vector(making, OPT_bias, bias);
    free(bias);
    return ok;
}

static bool make(const Making *making) {
    Patterns *patterns = &making->document->recipe.patterns;
    if (!read_patterns(making, patterns) || !store(making, patterns) ||
        (making->options->range == RANGE_UNIPOLAR && !make_unipolar(making)))
        return false;
    char *cue = text_format(making->error, "pattern:%s", patterns->items[0].name);
    const bool ok = making_name(making, text_format(making->error, "Memory of %zu pattern%s", patterns->count,
                                                    text_plural(patterns->count))) &&
                    making_set(making, OPT_gain, "1.4") && making_set(making, OPT_u0, cue) &&
                    making_set(making, OPT_flip, "0.15") && making_set(making, OPT_t_end, "10");
    free(cue);
    return ok;
}

static bool validate(const Recipe *recipe, size_t n, Error *error) {
    (void)n;
    return recipe->patterns.count || FAIL(error, "this recipe needs a <pattern>");
}

/* ---- How well it holds the patterns ---- */

enum { MOST_LISTED = 40 };

/* The other pattern that this one overlaps most; itself if it is alone. */
static size_t closest_to(const Patterns *patterns, size_t k, double *overlap) {
    size_t closest = k;
    *overlap = 0;
    for (size_t other = 0; other < patterns->count; other++) {
        const double found = other == k ? 0 : pattern_overlap(patterns, k, other);
        if (other != k && (closest == k || fabs(found) > fabs(*overlap)))
            closest = other, *overlap = found;
    }
    return closest;
}

static void write_patterns(FILE *stream, const Made *made, const Stability *stabilities) {
    const Patterns *patterns = &made->recipe->patterns;
    const bool projection = made->options->rule == RULE_PROJECTION;
    size_t unstable = 0, faded = 0;
    fprintf(stream, "  %zu picture%s of %zu row%s by %zu column%s\n", patterns->count,
            text_plural(patterns->count), patterns->rows, text_plural(patterns->rows), patterns->columns,
            text_plural(patterns->columns));
    for (size_t k = 0; k < patterns->count; k++) {
        const Stability *stability = &stabilities[k];
        unstable += stability->lost_pixels > 0;
        faded += stability->fades;
        if (k >= MOST_LISTED)
            continue;
        double overlap;
        const size_t closest = closest_to(patterns, k, &overlap);
        fprintf(stream, "  %-12s", patterns->items[k].name);
        if (closest != k)
            fprintf(stream, " overlaps %s by %.2f;", patterns->items[closest].name, overlap);
        if (stability->lost_pixels)
            fprintf(stream, " NOT STABLE: %zu pixel%s change%s\n", stability->lost_pixels,
                    text_plural(stability->lost_pixels),
                    stability->two_state ? ", though two-state neurons would hold it" : "");
        else
            fputs(" stable\n", stream);
    }
    if (unstable)
        fprintf(stream, "%zu of %zu patterns are not stable in the graded network; %s.\n", unstable,
                patterns->count,
                faded        ? "they fade, so raise --gain or --scale"
                : projection ? "raise --gain, or store fewer patterns"
                             : "they overlap too much for the Hebb rule, so use --rule projection");
}

static json_t *patterns_json(const Patterns *patterns, const Stability *stabilities) {
    json_t *list = json_array();
    for (size_t k = 0; k < patterns->count; k++) {
        const Stability *stability = &stabilities[k];
        double overlap;
        const size_t closest = closest_to(patterns, k, &overlap);
        list = json_appended(
            list, json_pack("{s:s, s:b, s:b, s:I, s:s?, s:f}", "name", patterns->items[k].name, "stable",
                            !stability->lost_pixels, "stable_two_state", stability->two_state, "lost_pixels",
                            (json_int_t)stability->lost_pixels, "closest",
                            closest == k ? NULL : patterns->items[closest].name, "overlap", overlap));
    }
    return list;
}

static bool describe(FILE *stream, json_t *json, const Made *made, Error *error) {
    const Patterns *patterns = &made->recipe->patterns;
    Stability *stabilities;
    const bool ok =
        ALLOCATE(stabilities, patterns->count, error) &&
        memory_stability(made->network, patterns, made->deadline, made->monitor, stabilities, error) &&
        (json_object_set_new(json, "patterns", patterns_json(patterns, stabilities)) == 0 ||
         memory_exhausted(error));
    if (ok)
        write_patterns(stream, made, stabilities);
    free(stabilities);
    return ok;
}

/* ---- The answer ---- */

static const double RECALL_OVERLAP = 0.95; /* at most one pixel in forty is wrong */

typedef struct {
    const Pattern *nearest;
    double overlap; /* of the outputs' signs with it; negative for its inverse */
    size_t wrong_pixels;
    bool recalled, faded; /* else the state is spurious */
} Recall;

static Recall compare_with(const FinalState *state, const Pattern *pattern) {
    const size_t n = state->network->n;
    size_t agree = 0, differ = 0;
    for (size_t i = 0; i < n; i++) {
        const int product = readout_sign(state->network, state->outputs[i]) * pattern->bits[i];
        agree += product > 0;
        differ += product < 0;
    }
    const double overlap = ((double)agree - (double)differ) / (double)n;
    return (Recall){pattern, overlap, .wrong_pixels = n - (overlap < 0 ? differ : agree),
                    .recalled = fabs(overlap) >= RECALL_OVERLAP, .faded = !agree && !differ};
}

/* In a tie, a pattern wins over the inverse of another. */
static Recall find_nearest(const FinalState *state) {
    const Patterns *patterns = &state->recipe->patterns;
    Recall best = compare_with(state, &patterns->items[0]);
    for (size_t k = 1; k < patterns->count; k++) {
        const Recall next = compare_with(state, &patterns->items[k]);
        if (fabs(next.overlap) > fabs(best.overlap) || (next.overlap > 0 && next.overlap == -best.overlap))
            best = next;
    }
    return best;
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const Recall recall = find_nearest(state);
    const char *name = recall.nearest->name, *inverse = recall.overlap < 0 ? "the inverse of " : "";
    (void)error;
    *readout = (Readout){.merit = fabs(recall.overlap),
                         .fields = {field_name("pattern", recall.recalled ? name : NULL),
                                    field_flag("inverted", recall.overlap < 0),
                                    field_real("overlap", fabs(recall.overlap)),
                                    field_flag("spurious", !recall.recalled), field_name("nearest", name),
                                    field_count("wrong_pixels", (double)recall.wrong_pixels)}};
    if (!recall.faded)
        snprintf(readout->kind, sizeof readout->kind, recall.recalled ? "recalls %s%s" : "a spurious state",
                 inverse, name);
    if (recall.faded)
        snprintf(readout->text, sizeof readout->text, "no pattern: every output has faded to the middle");
    else if (!recall.wrong_pixels)
        snprintf(readout->text, sizeof readout->text, "recalls %s%s", inverse, name);
    else
        snprintf(readout->text, sizeof readout->text, "%s %s%s, with %zu pixel%s off",
                 recall.recalled ? "recalls" : "a spurious state; nearest is", inverse, name,
                 recall.wrong_pixels, text_plural(recall.wrong_pixels));
    return true;
}

static void remark(FILE *stream, const FinalState *state) {
    const Recall recall = find_nearest(state);
    size_t restored = 0;
    if (!recall.recalled)
        return;
    for (size_t i = 0; i < state->network->n; i++) {
        const int8_t bit = recall.nearest->bits[i];
        restored +=
            state->network->start[i] * bit <= 0 && readout_sign(state->network, state->outputs[i]) == bit;
    }
    if (recall.overlap < 0)
        fputs(" (a memory holds the negative of each picture too)", stream);
    else if (restored)
        fprintf(stream, ", and corrects %zu wrong pixel%s", restored, text_plural(restored));
}

/* ---- Pictures ---- */

enum { PANELS = 3, TITLE_WIDTH = 8 };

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
static bool draw_text(FILE *stream, const FinalState *state, bool verbose, Error *error) {
    const Network *network = state->network;
    const Patterns *patterns = &state->recipe->patterns;
    const int width = (int)(patterns->columns > TITLE_WIDTH ? patterns->columns : TITLE_WIDTH) + 3;
    double *cue;
    if (PANELS * width > WIDEST_LINE)
        return true;
    if (!ALLOCATE(cue, 2 * network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++)
        cue[i] = network->start[i];
    weights_multiply(network->weights, 1, cue, cue + network->n);
    stretch(network, cue);
    stretch(network, cue + network->n);
    const double *const panels[PANELS] = {cue, state->outputs, cue + network->n};
    fprintf(stream, "\n  %-*s%-*s%s\n", width, "start", verbose ? width : 0, "end",
            verbose ? "linear associator" : "");
    for (size_t row = 0; row < patterns->rows; row++) {
        for (size_t panel = 0; panel < (verbose ? PANELS : PANELS - 1); panel++) {
            fprintf(stream, "%*s", panel ? width - (int)patterns->columns : 2, "");
            for (size_t column = 0; column < patterns->columns; column++)
                fputc(shade(network, panels[panel][patterns_pixel(patterns, row, column)]), stream);
        }
        fputc('\n', stream);
    }
    free(cue);
    return true;
}

static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    (void)error;
    figure_draw_pixels(stream, data, (PixelMarks){0});
    return true;
}

const RecipeType hebb_recipe = {
    .least_files = 1,
    .most_files = SIZE_MAX,
    .files = "one or more files of pictures",
    .options = "rule|shape|scale",
    .make = make,
    .describe = describe,
    .stores_pictures = true,
    .validate = validate,
    .read = read_outputs,
    .swept_key = "overlap",
    .remark = remark,
    .draw_text = draw_text,
    .figure = {"pattern", "The pattern emerges", "Black is on, white is off, and grey is undecided.",
               draw_figure},
};
