/* Why does the real circuit differ? Each cause is switched on alone. */
#pragma once

#include "verify/check.h"

enum { MOST_CAUSES = 20 };

typedef struct {
    const char *name;
    double max_error; /* in V; NaN if its run failed */
} BudgetLine;

typedef struct {
    size_t count;
    BudgetLine causes[MOST_CAUSES]; /* the largest first */
} Budget;

/* `euler_error` is that of the reference, or of plain Euler where a step was given. */
bool budget_measure(const Network *network, const Circuit *circuit, const Plan *plan, const Verdict *verdict,
                    double euler_error, const Monitor *monitor, Budget *budget, Error *error);
