/* What each part's tolerance does to the outputs, and the worst that all can do together. */
#pragma once

#include "netlist/part.h"
#include "verify/check.h"

typedef enum { OF_WEIGHT, OF_COLUMN, OF_LITERAL, OF_OFFSET, OF_TEMPERATURE } InfluenceKind;

typedef struct {
    char name[48];
    InfluenceKind kind;
    Part part;        /* of the design */
    size_t index;     /* its entry in the array's row, or its column of the values */
    double tolerance; /* a share of the value; volts of an offset; degrees */
    double effect;    /* the largest change of an output, in V, with the part at the top of its tolerance */
} Influence;

/* A zeroed value is empty. */
typedef struct {
    Influence *items; /* the largest effect first */
    size_t count, capacity;
    double worst_error; /* of the corner, as ngspice simulates it */
} Sensitivity;

/* literals_prepare has seen the design, and `verdict` is its own. The caller frees the items, also on
 * failure. */
bool sensitivity_measure(const Options *options, const Network *network, const Plan *plan,
                         const Circuit *design, const Verdict *verdict, const Monitor *monitor,
                         Sensitivity *sensitivity, Error *error);
