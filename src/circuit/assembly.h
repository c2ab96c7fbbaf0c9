/* Which templates a circuit is made of, and their way into its netlist. */
#pragma once

#include "circuit/circuit.h"

/* One template, as it is used: with {k} filled in, and in a repeat without its comments. */
typedef struct {
    const char *path; /* or the built-in file's name */
    const char *text;
    bool is_users;
} TemplateText;

typedef bool TemplateVisitor(void *context, const TemplateText *template, Error *error);

bool assembly_visit(const Circuit *circuit, BlockId block, TemplateVisitor *visit, void *context,
                    Error *error);

/* Reads them all, once the circuit is designed. */
bool assembly_read(Circuit *circuit, Error *error);
