/* The travelling salesman, after Hopfield and Tank (1985). The recipe's terms are the distances from each
 * city to each other. */
#include "base/memory.h"
#include "base/number.h"
#include "recipes/tour.h"
#include "recipes/type.h"

#include <math.h>

_Static_assert((int)MOST_CITIES <= (int)LONGEST_LIST, "a readout holds a whole tour");

/* T_xi,yj = -row [x = y] - column [i = j] + own [both] - all - path (d_xy [j = i + 1] + d_yx [j = i - 1]) */
typedef struct {
    double row, column, own, all, path;
} Constants;

/* With a bias of 3.75, the energy is  sum (row - 1)^2 + sum (column - 1)^2 + sum V (1 - V) / 4 + the length.
 */
static const Constants PENALTIES = {2, 2, 0.5, 0, 1};

/* Their A, B, C and D. A and B do not act on the neuron itself. */
static const Constants ORIGINAL = {500, 500, 1000, 200, 500};

/* Taking r_x + r_y from each distance shortens all tours alike, and makes a far city no dearer than a near
 * one. The network would otherwise leave it out. */
static void centre(size_t n, double *distances) {
    double remoteness[MOST_CITIES] = {0}, mean = 0;
    for (size_t x = 0; x < n; x++) {
        for (size_t y = 0; y < n; y++)
            remoteness[x] += (distances[x * n + y] + distances[y * n + x]) / 2 / (double)(n - 2);
        mean += remoteness[x] / (double)n;
    }
    for (size_t x = 0; x < n; x++)
        for (size_t y = 0; y < n; y++)
            distances[x * n + y] += x == y ? 0 : 2 * mean - remoteness[x] - remoteness[y];
}

/* A road that stands for "none" would dwarf all others, so it is cut down. Where detours are never shorter,
 * no distance exceeds twice the largest of the cities' medians. Returns the longest that is left. */
static double limit_roads(size_t n, double *distances) {
    double most = 0, longest = 0, row[MOST_CITIES];
    for (size_t x = 0; x < n; x++) {
        qsort(memcpy(row, distances + x * n, n * sizeof *row), n, sizeof *row, number_compare);
        most = fmax(most, 2 * row[n / 2]);
    }
    for (size_t k = 0; k < n * n; k++)
        longest = fmax(longest, distances[k] = most > 0 ? fmin(distances[k], most) : distances[k]);
    return longest;
}

/* And not on the diagonal of the distances. */
static bool is_a_road(size_t n, size_t entry) {
    return entry % (n + 1) != 0;
}

/* A length that every road has shortens all tours alike too. Left in, it would pay two cities to share their
 * positions. */
static void remove_common_length(size_t n, double *distances) {
    double least = INFINITY;
    for (size_t k = 0; k < n * n; k++)
        least = is_a_road(n, k) ? fmin(least, distances[k]) : least;
    for (size_t k = 0; k < n * n; k++)
        distances[k] -= is_a_road(n, k) ? fmax(0, least) : 0;
}

/* The weights into city x at position i. */
static bool connect_neuron(size_t n, size_t x, size_t i, const double *distances, const Constants *c,
                           WeightList *list, Error *error) {
    for (size_t y = 0; y < n; y++) {
        for (size_t j = 0; j < n; j++) {
            const double way =
                (j == (i + 1) % n ? distances[x * n + y] : 0) + (i == (j + 1) % n ? distances[y * n + x] : 0);
            const double weight = c->own * (x == y && i == j) - c->row * (x == y) - c->column * (i == j) -
                                  c->all - c->path * way;
            if (weight != 0 && !weight_list_add(list, x * n + i, y * n + j, weight, error))
                return false;
        }
    }
    return true;
}

static bool connect_cities(const Making *making, size_t n, const double *distances, const Constants *c) {
    WeightList list = {0};
    bool ok = true;
    for (size_t x = 0; ok && x < n; x++)
        for (size_t i = 0; ok && i < n; i++)
            ok = connect_neuron(n, x, i, distances, c, &list, making->error);
    ok = ok && weights_from_list(&making->document->weights, n * n, &list, making->error);
    free(list.items);
    return ok;
}

/* Every neuron starts near 1/n, and the slightest differences decide. */
static bool set_schedule(const Making *making, size_t n) {
    const double share = 1 / (double)n;
    const bool ok =
        making_set(making, OPT_transfer, "tanh") && making_set(making, OPT_range, "unipolar") &&
        making_set(making, OPT_v0, "random") &&
        making_set_number(making, OPT_mean, number_round_digits(share, 3)) &&
        making_set_number(making, OPT_spread, number_round_digits(0.4 * share * (1 - share), 2)) &&
        making_set(making, OPT_starts, "100");
    if (making->options->original)
        return ok && making_set_number(making, OPT_bias, ORIGINAL.all * 1.5 * (double)n) &&
               making_set(making, OPT_gain, "50") && making_set(making, OPT_t_end, "2");
    return ok && making_set(making, OPT_bias, "3.75") && making_set(making, OPT_gain, "5") &&
           making_set(making, OPT_gain_to, "50") && making_set(making, OPT_ramp_time, "50") &&
           making_set(making, OPT_t_end, "55") && making_set(making, OPT_effort, "10");
}

/* Hopfield and Tank's cities lay in the unit square, and such distances stay as they are. */
static bool build(const Making *making, Cities *cities) {
    enum { MOST_ORIGINAL_CITIES = 40 }; /* each of their neurons is joined to all */
    const size_t n = cities->n;
    const bool is_original = making->options->original;
    if (is_original && n > MOST_ORIGINAL_CITIES)
        return FAIL(making->error, "--original: it takes at most %d cities, and there are %zu",
                    MOST_ORIGINAL_CITIES, n);
    for (size_t k = 0; k < n * n; k++) {
        if (k / n != k % n && !weight_list_add(&making->document->recipe.terms, k / n, k % n,
                                               cities->distances[k], making->error))
            return false;
    }
    const double longest = limit_roads(n, cities->distances),
                 unit = is_original && longest > 0.5 && longest <= M_SQRT2 ? 1 : longest;
    for (size_t k = 0; k < n * n; k++)
        cities->distances[k] /= unit;
    if (!is_original)
        centre(n, cities->distances), remove_common_length(n, cities->distances);
    for (size_t k = 0; k < n * n; k++)
        cities->distances[k] = round(cities->distances[k] * 1e6) / 1e6;
    return connect_cities(making, n, cities->distances, is_original ? &ORIGINAL : &PENALTIES) &&
           set_schedule(making, n);
}

static bool make(const Making *making) {
    const ProblemRequest request = {making->files[0], .layout = making->options->layout,
                                    .options = read_options(making->options)};
    Recipe *recipe = &making->document->recipe;
    Cities cities;
    const bool ok =
        cities_read(&request, &cities, making->error) && build(making, &cities) &&
        making_name(making, text_format(making->error, "Tour of %s", file_base_name(request.path)));
    if (ok && cities.are_in_degrees)
        monitor_warn(making->monitor,
                     "%s: latitude and longitude are taken as points of a plane; for a globe, give the "
                     "distances or TSPLIB's GEO",
                     request.path);
    recipe->points = cities.points, recipe->point_count = cities.points ? cities.n : 0;
    cities.points = NULL;
    cities_free(&cities);
    return ok;
}

size_t tour_cities(size_t neurons) {
    return (size_t)lround(sqrt((double)neurons));
}

static bool validate(const Recipe *recipe, size_t n, Error *error) {
    const size_t cities = tour_cities(n);
    bool fits = cities * cities == n && cities >= FEWEST_CITIES && cities <= MOST_CITIES &&
                (!recipe->points || recipe->point_count == cities);
    for (size_t k = 0; k < recipe->terms.count; k++)
        fits &= recipe->terms.items[k].row < cities && recipe->terms.items[k].column < cities;
    return fits ||
           FAIL(error,
                "a tour has %d to %d cities, their square in neurons, and terms and points only for them",
                FEWEST_CITIES, MOST_CITIES);
}

Tour tour_of(const FinalState *state) {
    const size_t n = tour_cities(state->network->n);
    size_t counts[2 * MOST_CITIES] = {0}, at[MOST_CITIES] = {0}, first = 0;
    Tour tour = {n, .is_valid = true};
    for (size_t x = 0; x < n; x++)
        for (size_t i = 0; i < n; i++)
            if (readout_is_on(state, x * n + i))
                counts[x]++, counts[n + i]++, at[i] = x, first = x ? first : i;
    for (size_t k = 0; k < 2 * n; k++)
        if (counts[k] != 1)
            return (Tour){n, .is_row = k < n, .line = k < n ? k : k - n, .count = counts[k]};
    for (size_t k = 0; k < n; k++)
        tour.order[k] = at[(first + k) % n];
    return tour;
}

static double length_of(const Tour *tour, const WeightList *distances) {
    size_t next[MOST_CITIES] = {0};
    double length = 0;
    for (size_t k = 0; k < tour->cities; k++)
        next[tour->order[k]] = tour->order[(k + 1) % tour->cities];
    for (const WeightEntry *way = distances->items; way < distances->items + distances->count; way++)
        length += next[way->row] == way->column ? way->value : 0;
    return number_round_digits(length, 12); /* the same in both directions */
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const Tour tour = tour_of(state);
    const double length = tour.is_valid ? length_of(&tour, &state->recipe->terms) : NAN;
    (void)error;
    *readout = (Readout){
        .merit = tour.is_valid ? -length : NAN,
        .fields = {
            field_flag("valid", tour.is_valid), field_count("length", length), field_list("tour"),
            field_count("wrong_row", !tour.is_valid && tour.is_row ? (double)tour.line + 1 : NAN),
            field_count("wrong_column", !tour.is_valid && !tour.is_row ? (double)tour.line + 1 : NAN)}};
    for (; tour.is_valid && readout->listed < tour.cities; readout->listed++)
        readout->list[readout->listed] = (uint16_t)(tour.order[readout->listed] + 1);
    if (tour.is_valid)
        snprintf(readout->text, sizeof readout->text, "tour of length %.*g", length == floor(length) ? 15 : 7,
                 length);
    else
        snprintf(readout->text, sizeof readout->text,
                 tour.is_row ? "no tour: in row %zu, the city is at %zu positions"
                             : "no tour: in column %zu, the position has %zu cities",
                 tour.line + 1, tour.count);
    snprintf(readout->kind, sizeof readout->kind, "%s", tour.is_valid ? "" : "no tour");
    return true;
}

static void remark(FILE *stream, const FinalState *state) {
    const Tour tour = tour_of(state);
    for (size_t k = 0; tour.is_valid && k < tour.cities; k++)
        fprintf(stream, "%s%zu", k ? " " : ": ", tour.order[k] + 1);
}

const RecipeType tsp_recipe = {
    .least_files = 1,
    .most_files = 1,
    .files = "one TSPLIB file, list of coordinates or matrix of distances",
    .options = "original|layout",
    .make = make,
    .validate = validate,
    .read = read_outputs,
    .swept_key = "length",
    .objective = "length",
    .remark = remark,
    .figure = {"tour", "The tour",
               "In a square, each row is a city and each column a position in the tour. Black is on.",
               tour_draw},
};
