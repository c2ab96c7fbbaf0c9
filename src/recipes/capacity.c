/* The weights are never formed. With the overlaps m_a = x_a . s, the field is h_i = sum_a x_ai m_a - p s_i.
 */
#include "recipes/capacity.h"

#include "base/bounds.h"
#include "base/cancel.h"
#include "base/linalg.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/random.h"

#include <math.h>

static const char ACTIVITY[] = "measuring the capacity";

/* Counting goes on to this many errors, for a precision of about 2%, or to this much work. */
static const double ENOUGH_ERRORS = 4000, MOST_PRODUCTS = 1e9;
enum { DEFAULT_NEURONS = 200, SETTLING_RUNS = 20, MOST_SWEEPS = 200, TESTED_PATTERNS = 20 };

typedef struct {
    size_t n, p;
    int8_t *bits;  /* [n * p] neuron by neuron */
    int8_t *state; /* [n] */
    int *overlaps; /* [p] */
    size_t *order; /* [n] */
    Random random;
} Store;

static void draw_patterns(Store *store) {
    for (size_t k = 0; k < store->n * store->p; k++)
        store->bits[k] = random_bits(&store->random) >> 63 ? 1 : -1;
}

VECTORISED static void add_to_overlaps(Store *store, size_t i, int amount) {
    const int8_t *restrict bits = store->bits + i * store->p;
    int *restrict overlaps = store->overlaps;
    for (size_t a = 0, p = store->p; a < p; a++)
        overlaps[a] += amount * bits[a];
}

static void start_at(Store *store, size_t pattern) {
    for (size_t a = 0; a < store->p; a++)
        store->overlaps[a] = 0;
    for (size_t i = 0; i < store->n; i++)
        add_to_overlaps(store, i, store->state[i] = store->bits[i * store->p + pattern]);
}

/* Positive if the field agrees with the neuron's state. */
VECTORISED static int support(const Store *store, size_t i) {
    int field = 0;
    for (size_t a = 0; a < store->p; a++)
        field += store->bits[i * store->p + a] * store->overlaps[a];
    return field * store->state[i] - (int)store->p;
}

/* A tie flips the bit half the time. */
static double measure_errors(Store *store) {
    double errors = 0, tested = 0;
    while (errors < ENOUGH_ERRORS && tested * (double)store->p < MOST_PRODUCTS / 2 && tested < 2e7) {
        draw_patterns(store);
        for (size_t pattern = 0; pattern < store->p && pattern < TESTED_PATTERNS; pattern++) {
            start_at(store, pattern);
            for (size_t i = 0; i < store->n; i++) {
                const int agreement = support(store, i);
                errors += agreement < 0 ? 1 : agreement == 0 ? 0.5 : 0;
            }
            tested += (double)store->n;
        }
    }
    return errors / tested;
}

static double settle(Store *store, size_t pattern) {
    start_at(store, pattern);
    bool moved = true;
    for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
        moved = false;
        random_shuffle(&store->random, store->order, store->n);
        for (size_t k = 0; k < store->n; k++) {
            const size_t i = store->order[k];
            if (support(store, i) < 0) {
                store->state[i] = (int8_t)-store->state[i];
                add_to_overlaps(store, i, 2 * store->state[i]);
                moved = true;
            }
        }
    }
    return store->overlaps[pattern] / (double)store->n;
}

double capacity_theory(double load) {
    return erfc(sqrt(1 / (2 * load))) / 2;
}

static bool measure_row(size_t n, uint64_t seed, CapacityRow *row, Error *error) {
    Store store = {.n = n, .p = row->patterns, .random = random_stream(seed, STREAM_RECIPE, row->patterns)};
    const bool ok = ALLOCATE(store.bits, n * store.p, error) && ALLOCATE(store.state, n, error) &&
                    ALLOCATE(store.overlaps, store.p, error) && ALLOCATE(store.order, n, error);
    for (size_t i = 0; ok && i < n; i++)
        store.order[i] = i;
    row->error_rate = ok ? measure_errors(&store) : 0;
    row->theory = capacity_theory(row->load);
    for (size_t run = 0; ok && run < SETTLING_RUNS; run++) {
        draw_patterns(&store);
        const double overlap = settle(&store, 0);
        row->overlap += overlap / SETTLING_RUNS;
        row->recalled += overlap >= 0.95;
    }
    row->recalled /= SETTLING_RUNS;
    free(store.bits);
    free(store.state);
    free(store.overlaps);
    free(store.order);
    return ok;
}

static bool read_loads(const Options *options, Capacity *capacity, Error *error) {
    const double n = (double)capacity->neurons;
    for (Span rest = span_of(options->loads), word; span_next_word(&rest, ", ", &word);) {
        double load;
        if (!number_parse_quantity(word, &load) || load <= 0 || capacity->count == MOST_LOADS)
            return FAIL(error, "--loads: give up to %d positive numbers, not '%.*s'", MOST_LOADS,
                        SPAN_SHOWN(word));
        const double patterns = fmax(1, round(load * n + 1e-9));
        if (patterns * n > MAX_WEIGHTS)
            return FAIL(error, "--loads: %g times %g neurons is past the limit of %d stored bits", load, n,
                        MAX_WEIGHTS);
        capacity->rows[capacity->count++] = (CapacityRow){.load = load, .patterns = (size_t)patterns};
    }
    return capacity->count || FAIL(error, "--loads: the list is empty");
}

bool capacity_measure(const Options *options, const Monitor *monitor, Capacity *capacity, Error *error) {
    *capacity = (Capacity){.neurons = (size_t)option_number_or(options, OPT_neurons, DEFAULT_NEURONS)};
    bool ok = read_loads(options, capacity, error);
    for (size_t k = 0; ok && k < capacity->count; k++) {
        monitor_progress(monitor, ACTIVITY, (double)k / (double)capacity->count);
        ok = cancel_allows(error) && measure_row(capacity->neurons, options->seed, &capacity->rows[k], error);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    return ok;
}
