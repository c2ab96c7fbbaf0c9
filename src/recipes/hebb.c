/* Associative memory: T = scale * X' G X with a zero diagonal, where X has a pattern in each row. G is the
 * identity for the Hebb rule, and n (X X')^+ for the projection rule, which undoes the overlaps. */
#include "base/linalg.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/pictures/pictures.h"
#include "recipes/memory_report.h"
#include "recipes/type.h"

#include <math.h>
#include <string.h>

/* Plain sums of outer products up to 25 neurons. Beyond, they are scaled to the same loop gain, which
 * saturates the amplifiers well and keeps the circuit's values practical. */
static const double FULL_STRENGTH = 25;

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

const RecipeType hebb_recipe = {
    .least_files = 1,
    .most_files = SIZE_MAX,
    .files = "one or more files of pictures",
    .options = "rule|shape|scale",
    .make = make,
    .stores_pictures = true,
    .validate = validate,
};
