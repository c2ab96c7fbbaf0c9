/* The SPICE text that a schematic carries: its parts' values, and its directives. */
#pragma once

#include "export/drawing.h"
#include "export/editors/editor.h"

/* As in the deck, but with SPICE's letters: 549k, 47n, 2.15Meg. */
NumberText spice_value_text(double value);

/* The number that is all of a symbol's value, or NaN. */
double item_number(const Item *item);

/* All that follows the nodes on the symbol's line of the deck. The caller frees it. */
char *item_spice_text(const Item *item, Error *error);

/* A Style's label: that text, or none if it is too long to show. */
bool item_label_as_spice(const Circuit *circuit, Item *item);

/* The header, the models, the start and the analysis, in lines. The caller frees them. */
char *spice_directives(const EditorExport *export, Dialect dialect, Error *error);
