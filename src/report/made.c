#include "report/made.h"

#include <math.h>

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

static void write_patterns(FILE *stream, const Made *made) {
    const Patterns *patterns = &made->recipe->patterns;
    size_t unstable = 0, faded = 0;
    for (size_t k = 0; k < patterns->count; k++) {
        const Stability *stability = &made->stabilities[k];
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
                faded              ? "they fade, so raise --gain or --scale"
                : made->projection ? "raise --gain, or store fewer patterns"
                                   : "they overlap too much for the Hebb rule, so use --rule projection");
}

bool made_write_text(FILE *stream, const void *made, Error *error) {
    const Made *what = made;
    (void)error;
    fprintf(stream, "%s: %zu neurons, %zu weights\n", what->network->name, what->network->n,
            what->network->weights->nonzeros);
    if (what->stabilities) {
        const Patterns *patterns = &what->recipe->patterns;
        fprintf(stream, "  %zu picture%s of %zu row%s by %zu column%s\n", patterns->count,
                text_plural(patterns->count), patterns->rows, text_plural(patterns->rows), patterns->columns,
                text_plural(patterns->columns));
        write_patterns(stream, what);
    }
    return true;
}

json_t *made_json(const Made *made) {
    const Patterns *patterns = &made->recipe->patterns;
    json_t *list = made->stabilities ? json_array() : NULL;
    for (size_t k = 0; made->stabilities && k < patterns->count; k++) {
        const Stability *stability = &made->stabilities[k];
        double overlap;
        const size_t closest = closest_to(patterns, k, &overlap);
        list = json_appended(
            list, json_pack("{s:s, s:b, s:b, s:I, s:s?, s:f}", "name", patterns->items[k].name, "stable",
                            !stability->lost_pixels, "stable_two_state", stability->two_state, "lost_pixels",
                            (json_int_t)stability->lost_pixels, "closest",
                            closest == k ? NULL : patterns->items[closest].name, "overlap", overlap));
    }
    return json_pack("{s:i, s:s, s:I, s:I, s:o*}", "format", 1, "recipe", recipe_name(made->recipe->kind),
                     "neurons", (json_int_t)made->network->n, "weights",
                     (json_int_t)made->network->weights->nonzeros, "patterns", list);
}
