/* The user's subcircuit as a neuron's amplifier. */
#pragma once

#include "circuit/library.h"
#include "model/shape_table.h"
#include "options/options.h"

/* By which the circuit uses it. Its pins are the input, the output, and the upper and the lower rail. */
#define OWN_CELL "hs_cell"

/* The options of ngspice that change a transistor. */
typedef enum { CELL_TEMP, CELL_TNOM, CELL_SCALE, CELL_SETTINGS } CellSetting;

/* A zeroed value is empty. */
typedef struct {
    Subcircuit subcircuit;
    char pins[160];                 /* its own, in our words: in out vcc vee mid 0 */
    double rails[2];                /* volts of the lower and the upper */
    double settings[CELL_SETTINGS]; /* NaN for ngspice's default */

    /* As spice/cell_test.h measures them: */
    ShapeTable *shape;
    CurveScales volts;
    double output_ohms;  /* a load R lowers an output by at most the share output_ohms / R of the swing */
    double input_farads; /* at the centre */
    double input_amps;   /* the most */
    double lag_seconds;
} OwnCell;

/* The caller frees it, also on failure. */
bool own_cell_load(const Options *options, const Monitor *monitor, OwnCell *cell, Error *error);
void own_cell_free(OwnCell *cell);

/* Those that act through --transfer measured, even where no circuit is built, as "a|b"; or NULL. */
const char *own_cell_honoured_options(const Options *options);

/* Its definitions, and OWN_CELL around them. */
void own_cell_write(FILE *stream, const OwnCell *cell);
