/* What a user's deck becomes for ngspice: its circuit as it is, with our analysis. */
#pragma once

#include "netlist/part.h"
#include "spice/transient.h"

/* What in a deck bears on how it is run. */
typedef struct {
    bool skips_operating_point, needs_code_models, has_semiconductors, names_a_method;
} DeckTraits;

DeckTraits user_text_traits(const Netlist *deck);

/* Always one line for a directive, which may be empty. */
void user_text_write_statement(FILE *stream, const Part *part);

/* Up to the .end. */
void user_text_write_analysis(FILE *stream, DeckTraits traits, double seconds_per_unit,
                              const Transient *transient);
