#include "export/editors/editor.h"

const Editor *const editors[EDITOR_COUNT] = {&kicad_editor, &ltspice_editor, &circuitjs_editor};

const Editor *editor_of(const char *path) {
    const char *ending = strrchr(path, '.');
    for (size_t k = 0; ending && k < EDITOR_COUNT; k++)
        if (span_is(span_of(ending), editors[k]->ending))
            return editors[k];
    return NULL;
}

bool editor_accepts(const Editor *editor, size_t n, const char *path, Error *error) {
    return n <= editor->most_neurons || FAIL(error,
                                             "%s: a schematic for %s may have %zu neurons, and this network "
                                             "has %zu; take the deck, or a picture as FILE.svg",
                                             path, editor->name, editor->most_neurons, n);
}
