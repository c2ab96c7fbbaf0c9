#include "netlist/includes.h"

#include "base/files.h"
#include "base/memory.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* LTspice leaves a path with blanks unquoted, so a section follows only a name that has an ending. */
Span include_name(const SpiceCard *card, Span *section) {
    const Span head = spice_word(card, 0);
    Span rest = span_trim(span_after(span_of(card->text), head.length)), name = rest;
    const char *last = memrchr(rest.at, ' ', rest.length);
    if (span_starts(rest, "\"") || span_starts(rest, "'")) {
        span_next_word(&rest, rest.at[0] == '"' ? "\"" : "'", &name);
        *section = span_trim(span_after(rest, rest.length > 0));
        return name;
    }
    if (span_is(head, ".lib") && last && !strpbrk(last, "./\\"))
        name = span_trim((Span){rest.at, (size_t)(last - rest.at)});
    *section = span_trim(span_after(rest, name.length));
    return name;
}

Span include_base_name(Span name) {
    size_t start = name.length;
    while (start && !text_is_one_of(name.at[start - 1], "/\\"))
        start--;
    return span_after(name, start);
}

bool include_is_standard(Span name) {
    static const char FILES[] = "standard.dio|standard.bjt|standard.mos|standard.jft|opamp.sub|"
                                "ngspice_mathfunc.inc|nom.lib|nomd.lib|eval.lib|Simulation_SPICE.sp";
    return spice_word_is_among(include_base_name(name), FILES) ||
           span_starts(include_base_name(name), "UniversalOpAmp");
}

/* Gives the last part of the path the letter case of a file that exists. Of several, the first in order. */
static bool match_last_part(char *path) {
    char *name = path + (file_base_name(path) - path), found[sizeof((struct dirent *)0)->d_name] = "";
    const char first = name[0];
    if (access(path, F_OK) == 0)
        return true;
    name[0] = '\0';
    DIR *folder = opendir(name == path ? "." : path);
    name[0] = first;
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (strcasecmp(entry->d_name, name) == 0 && (!found[0] || strcmp(entry->d_name, found) < 0))
            snprintf(found, sizeof found, "%s", entry->d_name);
    if (folder)
        closedir(folder);
    memcpy(name, found, strlen(found));
    return found[0];
}

static bool match_case(char *path) {
    bool exists = true;
    for (char *slash = path; exists && *slash && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        exists = match_last_part(path);
    }
    return exists && match_last_part(path);
}

static bool look_for(const char *from, Span name, char **path, Error *error) {
    char *spelt = span_copy(name, error);
    for (char *slash = spelt; slash && (slash = strchr(slash, '\\'));)
        *slash = '/';
    *path = spelt ? file_resolve(from, spelt, error) : NULL;
    const bool ok = *path != NULL;
    if (ok && (!name.length || !match_case(*path)))
        free(*path), *path = NULL;
    free(spelt);
    return ok;
}

bool include_find(const char *from, Span name, char **path, bool *is_moved, Error *error) {
    if (!look_for(from, name, path, error))
        return false;
    *is_moved = !*path;
    return *path || look_for(from, include_base_name(name), path, error);
}
