/* The option table: it defines the command line, the XML settings and the help. */
#pragma once

#include "hopspice.h"

typedef enum {
    OPT_TRANSFER,
    OPT_GAIN,
    OPT_RANGE,
    OPT_BIAS,
    OPT_RESISTANCE,
    OPT_CAPACITANCE,
    OPT_INPUT,
    OPT_INPUT_WEIGHTS,
    OPT_PULSES,
    OPT_PWL,
    OPT_GAIN_TO,
    OPT_RAMP_TIME,
    OPT_THRESHOLD,
    OPT_V0,
    OPT_U0,
    OPT_FLIP,
    OPT_HIDE,
    OPT_STRENGTH,
    OPT_SPREAD,
    OPT_SEED,
    OPT_T_END,
    OPT_DT,
    OPT_SAMPLES,
    OPT_UPDATE,
    OPT_TOPOLOGY,
    OPT_PARTS,
    OPT_SERIES,
    OPT_TAU,
    OPT_TEMPLATES,
    OPT_DIALECT,
    OPT_SUPPLY, /* the options from here to the op-amp's last imply real parts */
    OPT_BREAKPOINTS,
    OPT_OPAMP,
    OPT_SUBCKT,
    OPT_PINS,
    OPT_OPAMP_GAIN,
    OPT_OPAMP_GBW,
    OPT_OPAMP_SLEW,
    OPT_OPAMP_OFFSET,
    OPT_OPAMP_BIAS_CURRENT,
    OPT_OPAMP_OUTPUT_OHMS,
    OPT_OPAMP_HEADROOM,
    OPT_OPAMP_CURRENT_LIMIT,
    OPT_OPAMP_SUPPLY_CURRENT,
    OPT_TOL,
    OPT_SOLVER,
    OPT_DECK,
    OPT_WAVES,
    OPT_NODES,
    OPT_STATE_NODES,
    OPT_VOLTS_PER_UNIT,
    OPT_ZERO_VOLTS,
    OPT_T_ZERO,
    OPT_DIAGNOSE,
    OPT_BUDGET,
    OPT_ENGINE,
    OPT_TIMEOUT,
    OPT_TRIALS, /* the options from here to the distribution make a sweep draw its parts */
    OPT_RESISTOR_TOL,
    OPT_CAPACITOR_TOL,
    OPT_OFFSET_TOL,
    OPT_DISTRIBUTION,
    OPT_PASS_IF,
    OPT_VARY,
    OPT_TRIAL,
    OPT_JOBS,
    OPT_CHECKPOINT,
    OPT_SHARD,
    OPT_SLURM,
    OPT_SBATCH,
    OPT_DECIMAL,
    OPT_HEADER,
    OPT_INDEX,
    OPT_SELECT,
    OPT_RULE,
    OPT_SHAPE,
    OPT_SCALE,
    OPT_WIDTH,
    OPT_SMALL,
    OPT_NEURONS,
    OPT_COUPLING,
    OPT_BITS,
    OPT_TRIANGULAR,
    OPT_MAXIMIZE,
    OPT_LOADS,
    OPT_OUTPUT,
    OPT_BOM,
    OPT_SCHEMATIC,
    OPT_REPORT,
    OPT_FIGURES,
    OPT_JUNIT,
    OPT_WEIGHTS,
    OPT_JSON,
    OPT_QUIET,
    OPT_VERBOSE,
    OPTION_COUNT
} OptionId;

typedef enum { ENGINE_EULER, ENGINE_SPICE, ENGINE_DISCRETE } EngineId;

typedef enum {
    KIND_SWITCH,
    KIND_CHOICE, /* the order of the choices is that of the enum they are read into */
    KIND_NUMBER, /* between `least` and `most` */
    KIND_COUNT,  /* the same, and whole */
    KIND_TEXT,   /* checked where it is used */
    KIND_PATH,   /* an input; in a network file, relative to that file */
    KIND_OUTPUT, /* a file to write */
} OptionKind;

typedef struct {
    hs_option about;
    OptionKind kind;
    double least, most;
} Option;

extern const Option option_table[OPTION_COUNT];

/* OPTION_COUNT for an unknown name. */
OptionId option_find(const char *name);

/* Options that write files stay on the command line, so that opening a network file never does. So do those
 * that build a network, or say where it runs. */
bool option_may_stand_in_file(OptionId id);
