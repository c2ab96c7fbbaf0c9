/* Schematics for the programs in which a course works. Each is the whole circuit, and simulates as it is. */
#pragma once

#include "base/monitor.h"
#include "circuit/circuit.h"
#include "spice/transient.h"

typedef struct {
    const Circuit *circuit;
    const Transient *transient;
    const Monitor *monitor;
    const char *path; /* further files may be written beside it; NULL if all must be in one */
} EditorExport;

typedef struct {
    const char *name, *ending;
    size_t most_neurons;
    Writer *write; /* of an EditorExport */
} Editor;

extern const Editor kicad_editor, ltspice_editor, circuitjs_editor;

enum { EDITOR_COUNT = 3 };
extern const Editor *const editors[EDITOR_COUNT];

/* By the path's ending, in any case; or NULL. */
const Editor *editor_of(const char *path);

/* Whether a network of that size is within the editor's limit. */
bool editor_accepts(const Editor *editor, size_t n, const char *path, Error *error);

/* circuitjs_link.c: the address that opens a .circuitjs file's text in a browser. The caller frees it. */
char *circuitjs_link(const char *text, Error *error);

/* CircuitJS warns of longer ones, which some servers refuse. */
enum { LONGEST_CIRCUITJS_LINK = 2000 };
