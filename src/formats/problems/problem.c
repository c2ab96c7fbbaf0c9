#include "formats/problems/problem.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>

void problem_assume(Problem *problem, const char *format, ...) {
    char remark[sizeof problem->assumed / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    const size_t used = strlen(problem->assumed);
    snprintf(problem->assumed + used, sizeof problem->assumed - used, "%s%s", used ? "; also, " : "", remark);
}

void problem_free(Problem *problem) {
    free(problem->terms.items);
    free(problem->names);
    *problem = (Problem){0};
}

/* Each old variable is a y + b in the new one. So h becomes a h y + b h, and J becomes a a J y z + a b J (y +
 * z) + b b J. */
static bool substitute(Problem *problem, double a, double b, Error *error) {
    WeightList *terms = &problem->terms;
    for (size_t k = 0, count = terms->count; k < count; k++) {
        const WeightEntry term = terms->items[k];
        const bool linear = term.row == term.column;
        terms->items[k].value *= linear ? a : a * a;
        problem->offset += term.value * (linear ? b : b * b);
        if (!linear && !(weight_list_add(terms, term.row, term.row, a * b * term.value, error) &&
                         weight_list_add(terms, term.column, term.column, a * b * term.value, error)))
            return false;
    }
    return true;
}

/* Moves the entries below the diagonal to their mirror images. */
static bool fold(Problem *problem, ProblemKind kind, Error *error) {
    const bool is_graph = kind == PROBLEM_GRAPH,
               counts_once = is_graph || (kind == PROBLEM_SPINS && !problem->vartype);
    WeightList *terms = &problem->terms;
    Weights both;
    if (!weights_from_list(&both, problem->n, terms, error))
        return false;
    const size_t listed = terms->count;
    bool directions_differ = false, has_loop = false;
    terms->count = 0;
    for (size_t k = 0; k < listed; k++) {
        const WeightEntry entry = terms->items[k];
        const bool diagonal = entry.row == entry.column;
        const double mirror = diagonal ? 0 : weights_at(&both, entry.column, entry.row);
        const double value = counts_once && mirror == entry.value ? mirror : entry.value + mirror;
        directions_differ |= mirror != 0 && mirror != entry.value;
        has_loop |= diagonal && value != 0;
        if (entry.row > entry.column && mirror == 0)
            terms->items[terms->count++] = (WeightEntry){entry.column, entry.row, value};
        else if (entry.row < entry.column || (diagonal && !is_graph))
            terms->items[terms->count++] = (WeightEntry){entry.row, entry.column, value};
    }
    weights_free(&both);
    if (is_graph && has_loop)
        problem_assume(problem, "edges from a node to itself are left out, since no cut can cross them");
    if (counts_once && directions_differ)
        problem_assume(problem, "where the two directions of an edge differ in weight, they are added");
    return true;
}

bool problem_normalise(Problem *problem, ProblemKind kind, Error *error) {
    return (kind != PROBLEM_QUBO || problem->vartype != VARTYPE_SPIN || substitute(problem, 2, -1, error)) &&
           (kind != PROBLEM_SPINS || problem->vartype != VARTYPE_BINARY ||
            substitute(problem, 0.5, 0.5, error)) &&
           fold(problem, kind, error);
}
