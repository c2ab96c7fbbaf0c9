#include "diagnosis/row.h"

#include <math.h>

/* The common scale s = c G is tried in steps of this ratio, which is below the narrowest tolerance, from
 * 1 / WIDEST_SCALE to WIDEST_SCALE. */
static const double SCALE_STEP = 1.002, WIDEST_SCALE = 1000;

/* Where a drive's resistor loads the node, that load is known from the drive to about this share: the drive
 * has also passed an inverter or come from a reference. */
static const double LOAD_ERROR = 0.06;

/* A wrong value of the whole neuron counts as this much more strained, so that a tie goes to a drive. */
static const double STRAIN_OF_SHARED = 1e-3;

#define NO_TERM SIZE_MAX

static const Interval ANY = {0, INFINITY}, EMPTY = {1, 0};

static Interval common(Interval a, Interval b) {
    return (Interval){b.low > a.low ? b.low : a.low, b.high < a.high ? b.high : a.high};
}

static bool holds(Interval interval, double value) {
    return interval.low <= value && value <= interval.high;
}

static size_t leak_term(const Row *row) {
    return row->n + TERM_LEAK;
}

static const FaultKind EXTRA_KINDS[EXTRA_TERMS] = {
    [TERM_LEAK] = FAULT_LEAK, [TERM_BIAS] = FAULT_BIAS, [TERM_INPUT] = FAULT_INPUT};

Suspect row_suspect(const Row *row, size_t term) {
    return term < row->n ? (Suspect){FAULT_WEIGHT, row->neuron, term + 1}
                         : (Suspect){EXTRA_KINDS[term - row->n], row->neuron, 0};
}

size_t row_term(const Row *row, Suspect value) {
    size_t extra = 0;
    while (extra < EXTRA_TERMS && EXTRA_KINDS[extra] != value.kind)
        extra++;
    return value.kind == FAULT_WEIGHT ? value.source - 1 : row->n + extra;
}

/* The scales s at which the term is sound: |measured - s (f intended + d)| <= error, for some |d| <= floor.
 */
static Interval sound_scales(const Term *term) {
    const double size = fabs(term->intended),
                 measured = term->intended < 0 ? -term->measured : term->measured;
    const double least = size * term->factor.low - term->floor, most = size * term->factor.high + term->floor;
    const double below = measured - term->error, above = measured + term->error;
    if (least > 0)
        return (Interval){below / most, above / least};
    if (below <= 0 && above >= 0)
        return ANY;
    return (Interval){below > 0 ? below / most : above / fmin(least, -0.0), INFINITY};
}

/* ---- The row at one scale ---- */

/* Which of the values that act on the whole neuron are taken as wrong, as a sum of these. */
enum { WRONG_CAPACITOR = 1, WRONG_GAIN = 2, WRONG_LEAK = 4, WRONG_SETS = 8 };

typedef struct {
    double scale;
    Explanation drives;                  /* those that are wrong at this scale */
    size_t sound_drives;                 /* that are not 0 */
    double excess;                       /* the sum of |measured| - s |intended| over the wrong ones */
    double measured_load, intended_load; /* the sums over all */
    bool input_is_wrong;
} AtScale;

/* False if too many drives are wrong. */
static bool sort_drives(const Row *row, double scale, AtScale *at) {
    *at = (AtScale){.scale = scale};
    for (size_t k = 0; k < row->n + EXTRA_TERMS; k++) {
        const Term *term = &row->terms[k];
        const bool is_input = k == row->n + TERM_INPUT;
        if (k == leak_term(row))
            continue;
        const bool is_sound = holds(sound_scales(term), scale);
        if (!is_input && (term->intended != 0 || !is_sound))
            at->measured_load += fabs(term->measured), at->intended_load += fabs(term->intended);
        if (is_sound) {
            at->sound_drives += term->intended != 0;
            at->drives.strain +=
                pow((term->measured / scale - term->intended) /
                        (fabs(term->intended) * (term->factor.high - 1) + term->floor + term->error / scale),
                    2);
            continue;
        }
        if (at->drives.count == MOST_FAULTS_IN_A_ROW)
            return false;
        at->drives.wrong[at->drives.count++] = row_suspect(row, k);
        at->excess += fabs(term->measured) - scale * fabs(term->intended);
        at->input_is_wrong |= is_input;
    }
    return true;
}

/* The c that a sound leak allows. On a passive node, the wrong drives' resistors are taken out of it first.
 */
static Interval by_sound_leak(const Row *row, const AtScale *at) {
    Term leak = row->terms[leak_term(row)];
    if (row->node != NODE_VIRTUAL && at->drives.count) {
        /* An unknown loading is at most that with which the drives are the whole leak. */
        const double loading = row->loading > 0 ? row->loading : leak.intended / at->intended_load;
        if (!isfinite(loading) || at->input_is_wrong)
            return ANY;
        const double load = loading * at->excess,
                     share = row->node == NODE_EITHER || row->loading == 0 ? 0.5 : 1;
        leak.measured -= share * load;
        leak.error += (1 - share + 2 * LOAD_ERROR) * fabs(load);
    }
    return sound_scales(&leak);
}

/* The c that a wrong leak allows, if its resistor also feeds the amplifier. With l for the factor on its
 * conductance, the gain is G = l rest, and the node's own conductance is
 *
 *     own = measured_leak - loading measured_load = l (c intended_leak - s loading intended_load)
 *
 * So c = s loading intended_load / (intended_leak - rest own / s). Without drives, c is free if that divisor
 * can be 0. */
static Interval by_feeding_leak(const Row *row, const AtScale *at) {
    const Term *leak = &row->terms[leak_term(row)];
    const double load = row->loading * at->measured_load, own = leak->measured - load,
                 error = leak->error + LOAD_ERROR * load,
                 above = at->scale * row->loading * at->intended_load;
    const double largest = leak->intended - row->gain.low * (own - error) / at->scale,
                 least = leak->intended - row->gain.high * (own + error) / at->scale;
    if (row->loading == 0 || row->terms[row->n + TERM_INPUT].intended != 0)
        return ANY;
    return largest > 0 ? (Interval){above / largest, least > 0 ? above / least : INFINITY} : EMPTY;
}

static Interval capacitor_factors(const Row *row, const AtScale *at, unsigned wrong) {
    const bool leak_sets_gain = row->leak_feeds_amplifier && (wrong & WRONG_LEAK);
    Interval factors = wrong & WRONG_CAPACITOR ? ANY : row->capacitor;
    if (!(wrong & WRONG_LEAK))
        factors = common(factors, by_sound_leak(row, at));
    if (wrong & WRONG_GAIN) /* which only a drive can show */
        return at->sound_drives ? factors : EMPTY;
    if (leak_sets_gain && at->sound_drives)
        return common(factors, by_feeding_leak(row, at));
    return common(factors, (Interval){at->scale / row->gain.high, at->scale / row->gain.low});
}

/* The logarithm of c at which the sound ones among the capacitor, the gain and the leak are least strained,
 * as a weighted mean of what each would have it be. */
static void settle_capacitor(const Row *row, const AtScale *at, unsigned wrong, Interval factors,
                             Explanation *explanation) {
    const Interval leak = by_sound_leak(row, at);
    const bool gain_counts = !(wrong & WRONG_GAIN) && !(row->leak_feeds_amplifier && (wrong & WRONG_LEAK));
    const bool leak_counts = !(wrong & WRONG_LEAK) && !(row->node == NODE_EITHER && at->drives.count) &&
                             leak.low > 0 && isfinite(leak.high);
    const double narrowest = log(SCALE_STEP);
    const double wishes[] = {0, log(at->scale), leak_counts ? log(leak.low * leak.high) / 2 : 0};
    const double weights[] = {wrong & WRONG_CAPACITOR ? 0 : pow(log(row->capacitor.high) + narrowest, -2),
                              gain_counts ? pow(log(row->gain.high) + narrowest, -2) : 0,
                              leak_counts ? pow(log(leak.high / leak.low) / 2 + narrowest, -2) : 0};
    double sum = 0, total = 1e-9;
    for (size_t k = 0; k < 3; k++)
        sum += weights[k] * wishes[k], total += weights[k];
    explanation->capacitor = fmax(factors.low, fmin(factors.high, exp(sum / total)));
    for (size_t k = 0; k < 3; k++)
        explanation->strain += weights[k] * pow(log(explanation->capacitor) - wishes[k], 2);
}

/* ---- The search ---- */

static bool is_same(const Explanation *first, const Explanation *second) {
    for (size_t k = 0; k < first->count; k++)
        if (!suspect_is(first->wrong[k], second->wrong[k]))
            return false;
    return true;
}

/* It has no more wrong values than those that were found before. */
static void keep(Explanations *found, const Explanation *next) {
    if (found->count && next->count < found->items[0].count)
        found->count = 0;
    size_t place = 0;
    while (place < found->count && !is_same(&found->items[place], next))
        place++;
    if (place == found->count && found->count < MOST_EXPLANATIONS)
        found->items[found->count++].strain = INFINITY;
    place -= place == MOST_EXPLANATIONS;
    if (next->strain >= found->items[place].strain)
        return;
    for (; place && found->items[place - 1].strain > next->strain; place--)
        found->items[place] = found->items[place - 1];
    found->items[place] = *next;
}

static void try_scale(const Row *row, double scale, Explanations *found) {
    static const FaultKind kinds[] = {FAULT_CAPACITOR, FAULT_GAIN, FAULT_LEAK};
    AtScale at;
    if (!sort_drives(row, scale, &at))
        return;
    for (unsigned wrong = 0; wrong < WRONG_SETS; wrong++) {
        if (at.drives.count + (size_t)__builtin_popcount(wrong) >
            (found->count ? found->items[0].count : MOST_FAULTS_IN_A_ROW))
            continue;
        const Interval factors = capacitor_factors(row, &at, wrong);
        if (!(factors.low <= factors.high && factors.high > 0))
            continue;
        Explanation next = at.drives;
        next.scale = scale;
        for (unsigned k = 0; k < 3; k++)
            if (wrong & 1U << k)
                next.wrong[next.count++] = (Suspect){kinds[k], row->neuron, 0},
                next.strain += STRAIN_OF_SHARED;
        settle_capacitor(row, &at, wrong, factors, &next);
        keep(found, &next);
    }
}

/* The scales at which no value is wrong, the term `aside` apart. The leak cannot be set aside. */
static Interval scales_if_sound(const Row *row, size_t aside) {
    const Interval capacitor = common(row->capacitor, sound_scales(&row->terms[leak_term(row)]));
    Interval scales = {capacitor.low * row->gain.low, capacitor.high * row->gain.high};
    for (size_t k = 0; k < row->n + EXTRA_TERMS; k++)
        if (k != leak_term(row) && k != aside)
            scales = common(scales, sound_scales(&row->terms[k]));
    return capacitor.low <= capacitor.high ? scales : EMPTY;
}

void row_explain(const Row *row, Explanations *found) {
    const Interval sound = scales_if_sound(row, NO_TERM);
    const int steps = (int)(log(WIDEST_SCALE) / log(SCALE_STEP));
    found->count = 0;
    if (sound.low <= sound.high)
        keep(found, &(Explanation){.scale = sqrt(sound.low * sound.high), .capacitor = 1});
    for (int step = -steps; sound.low > sound.high && step <= steps; step++)
        try_scale(row, pow(SCALE_STEP, step), found);
}

/* ---- Reach ---- */

/* Multiplies what the value acts on: a term, all of them, or all but the leak. */
static void magnify(Row *row, Suspect value, double factor) {
    const bool is_shared = value.kind == FAULT_CAPACITOR || value.kind == FAULT_GAIN;
    const size_t own = row_term(row, value);
    for (size_t k = 0; k < row->n + EXTRA_TERMS; k++)
        if (is_shared ? value.kind == FAULT_CAPACITOR || k != leak_term(row) : k == own)
            row->terms[k].measured *= factor;
}

static bool would_show(Row *row, Suspect value, double factor) {
    magnify(row, value, factor);
    const Interval sound = scales_if_sound(row, NO_TERM);
    magnify(row, value, 1 / factor);
    return sound.low > sound.high;
}

/* The same for a weight, given the scales that the rest of the row allows. */
static bool weight_would_show(Term weight, Interval others, double factor) {
    weight.measured *= factor;
    const Interval sound = common(others, sound_scales(&weight));
    return sound.low > sound.high;
}

/* On a passive node the leak's resistor is only this share of the leak's term. */
static double own_share(const Row *row) {
    double load = 0;
    for (size_t k = 0; row->node != NODE_VIRTUAL && k < row->n + TERM_INPUT; k++)
        load += k == leak_term(row) ? 0 : row->loading * fabs(row->terms[k].measured);
    return fmax(0, 1 - load / row->terms[leak_term(row)].measured);
}

static bool shows_both_ways(Row *row, Suspect value, Interval others, double reach) {
    if (value.kind == FAULT_WEIGHT)
        return weight_would_show(row->terms[row_term(row, value)], others, 1 + reach) &&
               weight_would_show(row->terms[row_term(row, value)], others, 1 / (1 + reach));
    const double share = value.kind == FAULT_LEAK ? own_share(row) : 1;
    return (would_show(row, value, 1 + share * reach) &&
            would_show(row, value, 1 - share * reach / (1 + reach))) ||
           (value.kind == FAULT_LEAK && row->leak_feeds_amplifier &&
            would_show(row, (Suspect){FAULT_GAIN, row->neuron, 0}, 1 + reach) &&
            would_show(row, (Suspect){FAULT_GAIN, row->neuron, 0}, 1 / (1 + reach)));
}

double row_reach(Row *row, Suspect value) {
    enum { HALVINGS = 9 };
    const Interval others = scales_if_sound(row, row_term(row, value));
    double hidden = 0, shown = FARTHEST_REACH;
    if (!shows_both_ways(row, value, others, shown))
        return INFINITY;
    for (int k = 0; k < HALVINGS; k++) {
        const double middle = (hidden + shown) / 2;
        *(shows_both_ways(row, value, others, middle) ? &shown : &hidden) = middle;
    }
    return shown;
}
