/* A graph, a QUBO problem or an Ising model as its file states it, and what the readers are asked for. */
#pragma once

#include "formats/matrix/table.h"
#include "model/weights.h"

typedef enum { PROBLEM_GRAPH, PROBLEM_QUBO, PROBLEM_SPINS } ProblemKind;

typedef struct {
    const char *path;
    ProblemKind kind;
    ProblemLayout layout;
    ReadOptions options;
} ProblemRequest;

/* Whether the file says that its variables are 0 or 1, or that they are -1 or 1. */
typedef enum { VARTYPE_UNSTATED, VARTYPE_BINARY, VARTYPE_SPIN } Vartype;

/* A zeroed value is empty. */
typedef struct {
    size_t n;
    WeightList terms; /* counted from 0 */
    double offset;    /* the objective's constant */
    Vartype vartype;
    char *names;       /* a line for each node or variable; NULL where they are numbers */
    char assumed[800]; /* what the file left open and the reader decided, for the user; or "" */
} Problem;

void problem_assume(Problem *problem, const char *format, ...) PRINTF_LIKE(2, 3);
void problem_free(Problem *problem);

/* Leaves terms with row <= column, each place once, and turns spins into bits or back, as the kind needs. In
 * a graph, and among spins whose file has no vartype, a pair that is listed in both directions with one
 * weight counts once. A graph's loop, which no cut can cross, is left out. */
bool problem_normalise(Problem *problem, ProblemKind kind, Error *error);
