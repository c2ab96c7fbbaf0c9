/* A cell type: what a neuron is made of. Its templates are templates/NAME-common.cir, one for each topology,
 * and those that it lists itself. */
#pragma once

#include "base/monitor.h"
#include "circuit/values.h"
#include "model/network.h"
#include "options/choices.h"

typedef struct Circuit Circuit;
typedef struct CircuitSpec CircuitSpec;

enum { MOST_STAGES = 16 };

/* Templates that follow the topology's or the common one, each by its name after "NAME-". */
typedef struct {
    struct {
        const char *name;
        size_t repeat; /* from 0: which of several copies it is; {k} counts them from 1 */
    } items[MOST_STAGES];
    size_t count;
} Stages;

/* What a parts list and a schematic call a .model of the templates. */
typedef struct {
    const char *model, *label;
} ModelLabel;

typedef struct {
    const char *name;
    const char *base;      /* NULL, or the cell whose templates it takes where it has none of its own */
    const char *amplifier; /* in words */
    double tolerance;      /* of a check, by default */
    bool real;             /* it is built of op-amps, which run on a supply */
    const Column *columns; /* its own values, which follow the COMMON_VALUES */
    size_t column_count;
    const ModelLabel *labels;
    size_t label_count;

    /* Measured: its work in a step of the split solver, and in a step of the whole deck, where an ideal
     * cell's is 1. And about how many parts it has. */
    size_t split_work, flat_work, part_count;

    /* Sets the circuit's scales, its array and every value but the start. */
    bool (*design)(const Network *network, const Monitor *monitor, Circuit *circuit, Error *error);
    double (*start_volts)(const Circuit *circuit, const double *values, double u);
    Stages (*stages)(const Circuit *circuit);
    Stages (*common_stages)(const Circuit *circuit); /* those that follow NAME-common.cir; may be NULL */

    /* Writes what its templates use but do not define, beside the op-amp; may be NULL. */
    void (*write_definitions)(FILE *stream, const Circuit *circuit);

    /* The output V that its values give at rest, where `intended` is the g that they were made for. */
    double (*output)(const Circuit *circuit, const Transfer *intended, double u);

    /* A load that its output does not notice; NULL if none matters. */
    double (*light_siemens)(const CircuitSpec *spec);

    /* Warns of values that would be hard to build; may be NULL. */
    void (*review)(const Circuit *circuit, const Monitor *monitor);
} CellType;

extern const CellType *const cell_types[CELL_COUNT];

static inline void stages_add(Stages *stages, const char *name, size_t repeat) {
    stages->items[stages->count].name = name;
    stages->items[stages->count++].repeat = repeat;
}
