/* What a user's deck becomes for ngspice: its circuit as it is, with our analysis. */
#pragma once

#include "netlist/part.h"
#include "spice/transient.h"

bool user_text_skips_operating_point(const Netlist *deck);
bool user_text_needs_code_models(const Netlist *deck);

/* Always one line for a directive, which may be empty. */
void user_text_write_statement(FILE *stream, const Part *part);

/* Up to the .end. */
void user_text_write_analysis(FILE *stream, const Netlist *deck, const Transient *transient);
