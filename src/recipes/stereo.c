/* Marr and Poggio's cooperative stereo (1976) on one row of each eye, with the constants of Kersten's
 * lecture. Neuron (i, j) says that left pixel i matches right pixel j. Rivals along its row and column
 * inhibit it, and neighbours of the same disparity, along the diagonal, excite it. The array is a torus. */
#include "base/memory.h"
#include "base/random.h"
#include "formats/decode.h"
#include "formats/pictures/pictures.h"
#include "recipes/type.h"
#include "reference/two_state.h"

#include <math.h>

enum { GREY_LEVELS = 4, WIDEST = 316 };

typedef struct {
    size_t radius;
    double match_bias, bias;
} Constants;

static const Constants STANDARD = {4, 6, -13}, SMALL = {1, 0.5, -2.25};

typedef struct {
    size_t width;
    double left[WIDEST], right[WIDEST];
    long partner[WIDEST]; /* the true match of each left pixel, or -1 */
    bool truth_known;
} Stereogram;

/* The middle half is shifted by one pixel, which hides the pixel beside it from the right eye. */
static void draw_stereogram(size_t width, uint64_t seed, Stereogram *pair) {
    Random random = random_stream(seed, STREAM_RECIPE, 0);
    const size_t from = width / 4, to = from + width / 2;
    *pair = (Stereogram){.width = width, .truth_known = true};
    for (size_t i = 0; i < width; i++) {
        pair->left[i] = (double)random_below(&random, GREY_LEVELS);
        pair->right[i] = (double)random_below(&random, GREY_LEVELS);
    }
    for (size_t i = 0; i < width; i++) {
        pair->partner[i] = i == to ? -1 : (long)(i + (i >= from && i < to));
        if (i != to)
            pair->right[pair->partner[i]] = pair->left[i];
    }
}

static bool read_stereogram(const Making *making, Stereogram *pair) {
    const ReadOptions options = read_options(making->options);
    Bytes text;
    Table table = {0};
    bool ok = decode_file(making->files[0], &text, making->error) &&
              table_parse(&(Source){{text.data, text.length}, making->files[0], 1}, &options,
                          (Want){WANT_ROWS, 2}, &table, making->error);
    if (ok && (table.columns < 3 || table.columns > WIDEST))
        ok = FAIL(making->error, "%s:1: the rows have %zu pixels; give from 3 to %d", making->files[0],
                  table.columns, WIDEST);
    *pair = (Stereogram){.width = table.columns};
    for (size_t i = 0; ok && i < table.columns; i++)
        pair->left[i] = table.values[i], pair->right[i] = table.values[table.columns + i];
    free(table.values);
    free(text.data);
    return ok;
}

static bool connect_neurons(const Making *making, size_t width, size_t radius) {
    static const struct {
        size_t down, across;
        double weight;
    } directions[] = {{1, 0, -1}, {0, 1, -1}, {1, 1, 2}};
    WeightList list = {0};
    bool ok = true;
    for (size_t neuron = 0; ok && neuron < width * width; neuron++) {
        for (size_t k = 0; ok && k < COUNT_OF(directions) * radius; k++) {
            const size_t distance = 1 + k / 3;
            const size_t other = (neuron / width + distance * directions[k % 3].down) % width * width +
                                 (neuron + distance * directions[k % 3].across) % width;
            ok = weight_list_add(&list, neuron, other, directions[k % 3].weight, making->error) &&
                 weight_list_add(&list, other, neuron, directions[k % 3].weight, making->error);
        }
    }
    ok = ok && weights_from_list(&making->document->weights, width * width, &list, making->error);
    free(list.items);
    return ok;
}

static bool set_matches(const Making *making, const Stereogram *pair, Constants constants) {
    Patterns *patterns = &making->document->recipe.patterns;
    const size_t width = pair->width;
    double *bias;
    int8_t *matches = pictures_fit(patterns, width, width, making->error)
                          ? patterns_add(patterns, span_of("matches"), making->error)
                          : NULL;
    int8_t *truth =
        matches && pair->truth_known ? patterns_add(patterns, span_of("truth"), making->error) : NULL;
    if (!matches || (pair->truth_known && !truth) || !ALLOCATE(bias, width * width, making->error))
        return false;
    for (size_t k = 0; k < width * width; k++) {
        const bool match = pair->left[k / width] == pair->right[k % width];
        matches[k] = match ? 1 : -1;
        bias[k] = constants.bias + (match ? constants.match_bias : 0);
        if (truth && pair->partner[k / width] == (long)(k % width))
            truth[k] = 1;
    }
    const bool ok = making_set_vector(making, OPT_bias, bias);
    free(bias);
    return ok;
}

static bool make(const Making *making) {
    const Constants constants = making->options->small ? SMALL : STANDARD;
    Stereogram pair;
    if (!making->file_count)
        draw_stereogram(making->options->width, making->options->seed, &pair);
    else if (!read_stereogram(making, &pair))
        return false;
    if (pair.width <= 2 * constants.radius)
        return FAIL(making->error,
                    "make stereo: rows of %zu pixels are too short for 4 neighbours each way; add --small",
                    pair.width);
    return connect_neurons(making, pair.width, constants.radius) && set_matches(making, &pair, constants) &&
           making_name(making, text_format(making->error, "Stereo matching of %zu pixels", pair.width)) &&
           making_set(making, OPT_range, "unipolar") && making_set(making, OPT_gain, "3") &&
           making_set(making, OPT_u0, "pattern:matches") && making_set(making, OPT_t_end, "10");
}

static bool validate(const Recipe *recipe, size_t n, Error *error) {
    (void)n;
    return recipe->patterns.count || FAIL(error, "this recipe needs a <pattern>");
}

/* The stored patterns are "matches", and then "truth" where it is known. NULL where it is not. */
static const int8_t *true_matches_of(const Recipe *recipe) {
    return recipe->patterns.count > 1 ? recipe->patterns.items[1].bits : NULL;
}

typedef struct {
    size_t active, true_matches, found;
    double energy, true_energy; /* of the two-state network */
} Score;

static bool score_matches(const FinalState *state, const int8_t *truth, Score *score, Error *error) {
    const TwoState two_state = {.network = state->network};
    const size_t n = state->network->n;
    double *states;
    if (!ALLOCATE(states, 2 * n, error))
        return false;
    for (size_t i = 0; i < n; i++) {
        const bool on = readout_is_on(state, i), is_true = truth && truth[i] > 0;
        states[i] = on;
        states[n + i] = is_true;
        score->active += on;
        score->true_matches += is_true;
        score->found += on && is_true;
    }
    score->energy = two_state_energy(&two_state, 0, states);
    score->true_energy = two_state_energy(&two_state, 0, states + n);
    free(states);
    return true;
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const int8_t *truth = true_matches_of(state->recipe);
    Score score = {0};
    if (!score_matches(state, truth, &score, error))
        return false;
    const size_t false_matches = score.active - score.found;
    *readout =
        (Readout){.merit = -score.energy,
                  .fields = {field_count("true_matches", truth ? (double)score.true_matches : NAN),
                             field_count("found", truth ? (double)score.found : NAN),
                             field_count("false_matches", truth ? (double)false_matches : NAN),
                             field_count("active", (double)score.active), field_real("energy", score.energy),
                             field_real("true_energy", truth ? score.true_energy : NAN)}};
    if (truth)
        snprintf(readout->text, sizeof readout->text,
                 "%zu of %zu true matches and %zu false; energy %g, the true answer's %g", score.found,
                 score.true_matches, false_matches, score.energy, score.true_energy);
    else
        snprintf(readout->text, sizeof readout->text, "%zu matches; energy %g", score.active, score.energy);
    return true;
}

static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    (void)error;
    figure_draw_pixels(
        stream, data,
        (PixelMarks){"right eye's pixel", "left eye's pixel", true_matches_of(data->state.recipe)});
    return true;
}

const RecipeType stereo_recipe = {
    .most_files = 1,
    .files = "no file, or one with two rows of grey levels",
    .options = "width|small",
    .make = make,
    .validate = validate,
    .read = read_outputs,
    .swept_key = "found",
    .figure = {"matches", "The match matrix",
               "Black is a match. Where the true matches are known, they are framed.", draw_figure},
};
