#include "setup/cue.h"

#include "base/number.h"
#include "base/random.h"
#include "formats/matrix/matrix.h"
#include "formats/pictures/pictures.h"
#include "recipes/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The pattern with the longest name that starts the text and is followed by a term's end; else by number. */
static const Pattern *match_name(const Patterns *patterns, const char **text) {
    const Pattern *found = NULL;
    size_t longest = 0;
    for (size_t k = 0; k < patterns->count; k++) {
        const size_t length = strlen(patterns->items[k].name);
        if (length > longest && strncmp(*text, patterns->items[k].name, length) == 0 &&
            strchr("+-, ", (*text)[length]))
            found = &patterns->items[k], longest = length;
    }
    size_t number;
    if (!found && number_parse_count((Span){*text, longest = strcspn(*text, "+-, ")}, &number) &&
        number >= 1 && number <= patterns->count)
        found = &patterns->items[number - 1];
    *text += found ? longest : 0;
    return found;
}

static bool refuse_name(const Patterns *patterns, const char *text, Error *error) {
    char names[200] = "";
    for (size_t k = 0, used = 0; k < patterns->count && used < sizeof names; k++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", k ? ", " : "",
                                 patterns->items[k].name);
    return patterns->count ? FAIL(error, "there is no pattern '%.40s'; choose from %s", text, names)
                           : FAIL(error, "this network has no patterns; build one with hopspice make hebb");
}

/* NAME, -NAME, or 0.2*T-0.15*I+P. */
static bool blend(const Patterns *patterns, const char *text, size_t n, double *cue, Error *error) {
    do {
        double weight = 1, factor;
        const Pattern *pattern = match_name(patterns, &text);
        for (; !pattern && *text && strchr("+-, ", *text); text++)
            weight = *text == '-' ? -weight : weight;
        const size_t length = strspn(text, "0123456789.");
        if (!pattern && text[length] == '*' && number_parse((Span){text, length}, '.', &factor))
            weight *= factor, text += length + 1;
        pattern = pattern ? pattern : match_name(patterns, &text);
        if (!pattern)
            return refuse_name(patterns, text, error);
        for (size_t i = 0; i < n; i++)
            cue[i] += weight * pattern->bits[i];
    } while (*text);
    return true;
}

/* FILE, or FILE#NAME for one of several pictures. A file that holds no picture may still be a vector. */
static bool from_picture(const Setting *setting, const Patterns *stored, double *cue, bool *is_cue,
                         Error *error) {
    Patterns pictures = {.rows = stored->rows, .columns = stored->columns};
    char *path = file_resolve(setting->file, setting->text, error);
    if (!path)
        return false;
    const char *choice = file_cut_part(path);
    bool ok = true;
    *is_cue = pictures_read(path, NULL, true, &pictures, error);
    if (!*is_cue) {
        Error ignored;
        ok = (!choice && access(path, F_OK) != 0) ||
             vector_from_file(path, choice, stored->rows * stored->columns, cue, &ignored);
    } else if (!choice && pictures.count > 1) {
        ok = FAIL(error, "%s has %zu pictures; choose one, as in %s#2", path, pictures.count, path);
    } else {
        ok = blend(&pictures, choice ? choice : pictures.items[0].name, stored->rows * stored->columns, cue,
                   error);
    }
    for (size_t k = 0; *is_cue && stored->bottom_up && k < stored->rows / 2 * stored->columns; k++) {
        double *mirror = &cue[patterns_pixel(stored, k / stored->columns, k % stored->columns)],
               held = cue[k];
        cue[k] = *mirror, *mirror = held;
    }
    patterns_free(&pictures);
    free(path);
    return ok;
}

/* Flips exactly the share asked for, and hides the lowest part as it is drawn. */
static void spoil(const Options *options, const Patterns *patterns, size_t n, double *cue) {
    Random random = random_stream(options->seed, STREAM_FLIPS, 0);
    size_t flips = (size_t)lround(options->flip * (double)n);
    for (size_t i = 0; i < n; i++)
        if (random_below(&random, n - i) < flips)
            cue[i] = -cue[i], flips--;
    for (size_t k = n - (size_t)lround(options->hide * (double)n); k < n; k++)
        cue[patterns->columns ? patterns_pixel(patterns, k / patterns->columns, k % patterns->columns) : k] =
            0;
}

static bool resolve(const Setting *setting, const Recipe *recipe, size_t n, double *cue, bool *is_cue,
                    Error *error) {
    const Span text = span_of(setting->text);
    double degrees;
    memset(cue, 0, n * sizeof *cue);
    *is_cue = true;
    if (span_starts(text, "pattern:"))
        return blend(&recipe->patterns, text.at + strlen("pattern:"), n, cue, error);
    if (span_starts(text, "angle:")) {
        if (!number_parse_quantity(span_after(text, strlen("angle:")), &degrees))
            return FAIL(error, "'%.40s' is not an angle; give it in degrees, as in angle:90", text.at);
        for (size_t i = 0; i < n; i++)
            cue[i] = cos(2 * M_PI * ((double)i / (double)n - degrees / 360));
        return true;
    }
    *is_cue = false;
    return !recipe_type(recipe->kind)->stores_pictures ||
           from_picture(setting, &recipe->patterns, cue, is_cue, error);
}

bool cue_resolve(const Options *options, OptionId id, const Recipe *recipe, size_t n, double *cue,
                 bool *is_cue, Error *error) {
    if (!resolve(options->sources[id], recipe, n, cue, is_cue, error))
        return FAIL_AT(error, "%s", option_place(options, id));
    if (*is_cue)
        spoil(options, &recipe->patterns, n, cue);
    return true;
}
