/* Warnings and the progress bar, on standard error. */
#pragma once

#include "hopspice.h"

typedef struct {
    const char *activity; /* NULL between activities */
    double started_at, drawn_at;
    bool visible;
} Terminal;

/* The bar appears only on a terminal, and only for work that takes a while. */
void terminal_watch(Terminal *terminal, hs_job *job);
