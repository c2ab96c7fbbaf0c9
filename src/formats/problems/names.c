#include "formats/problems/names.h"

#include "base/bounds.h"
#include "base/memory.h"

#include <string.h>

bool names_number(Names *names, Span name, size_t *number, Error *error) {
    char key[MAX_NAME_BYTES + 1];
    name = span_trim(name);
    if (!name.length || name.length > MAX_NAME_BYTES)
        return FAIL(error, "a name has 1 to %d bytes, and '%.*s' has %zu", MAX_NAME_BYTES, SPAN_SHOWN(name),
                    name.length);
    memcpy(key, name.at, name.length);
    key[name.length] = '\0';
    const json_t *known = json_object_get(names->numbers, key);
    *number = known ? (size_t)json_integer_value(known) : names->count;
    if (known)
        return true;
    if (!weights_check_size(names->count + 1, 0, error) ||
        !RESERVE(names->lines, names->capacity, names->length + name.length + 2, error))
        return false;
    names->numbers = names->numbers ? names->numbers : json_object();
    if (json_object_set_new_nocheck(names->numbers, key, json_integer((json_int_t)names->count++)) != 0)
        return memory_exhausted(error);
    text_make_plain(key);
    names->length += (size_t)sprintf(names->lines + names->length, "%s\n", key);
    return true;
}

void names_hand_over(Names *names, Problem *problem) {
    enum { SHOWN = 3 };
    char first[SHOWN * 50] = "";
    Span rest = span_of(names->lines), name;
    for (size_t k = 0, used = 0; k < SHOWN && span_next_line(&rest, &name); k++)
        used += (size_t)sprintf(first + used, "%s'%.*s'", k ? ", " : "", SPAN_SHOWN(name));
    problem_assume(problem, "the %zu names become neurons in the order in which they first appear: %s%s",
                   names->count, first, rest.length ? ", ..." : "");
    problem->n = names->count;
    problem->names = names->lines;
    names->lines = NULL;
}

void names_free(Names *names) {
    json_decref(names->numbers);
    free(names->lines);
    *names = (Names){0};
}
