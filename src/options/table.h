/* The option table, made from rows.h. */
#pragma once

#include "hopspice.h"
#include "options/choices.h"

typedef enum {
#define OPTION(type, member, ...) OPT_##member,
#include "options/rows.h"
#undef OPTION
    OPTION_COUNT
} OptionId;

typedef const char *Text; /* checked where it is used */

typedef enum { KIND_SWITCH, KIND_CHOICE, KIND_NUMBER, KIND_COUNT, KIND_TEXT } OptionKind;

typedef enum {
    INPUT_FILE = 1 << 0, /* in a network file, the path is relative to that file */
    OUTPUT_FILE = 1 << 1,
    PER_NEURON = 1 << 2,         /* one number serves all neurons, so a sweep can vary it */
    OF_THE_START = 1 << 3,       /* a start from the caller replaces all of these in the network file */
    OF_READING = 1 << 4,         /* it acts as a file is read */
    MEANS_REAL_PARTS = 1 << 5,   /* unless --parts says otherwise */
    MEANS_DRAWN_PARTS = 1 << 6,  /* in a sweep */
    NOT_IN_FINGERPRINT = 1 << 7, /* a study takes in what it stands for, or does not depend on it */
    REPEATABLE = 1 << 8,         /* the caller may give it several values */
    MAY_BE_AUTO = 1 << 9,        /* a number for which "auto" asks that it be fitted to a record */
    MEANS_CROSSBAR = 1 << 10,    /* unless --array says otherwise */
} Trait;

/* What can keep an option from acting. idle.c has the words for each. */
typedef enum {
    WITHOUT_RAMP = 1 << 0,
    WITHOUT_CIRCUIT = 1 << 1,
    WITHOUT_EULER = 1 << 2,
    OUTSIDE_RUN = 1 << 3,
    RUN_IN_SPICE = 1 << 4,
    RUN_GRADED = 1 << 5,
    WITH_DECK = 1 << 6,
    WITH_WAVES = 1 << 7,
    AS_DESIGNED = 1 << 8,
    WITH_IDEAL_PARTS = 1 << 9,
    WITH_IDEAL_DECK = 1 << 10,
    WITH_PRESET = 1 << 11,
    WITH_VENDOR_MODEL = 1 << 12,
    OWN_CIRCUIT_ONLY = 1 << 13, /* the command cannot take the user's */
    NO_USERS_CIRCUIT = 1 << 14,
    NO_OWN_CIRCUIT = 1 << 15,
    OTHER_RECIPE = 1 << 16,
    NO_PARTS = 1 << 17,
    WITHOUT_OPAMPS = 1 << 18,
    WITH_PAIR = 1 << 19,
    WITHOUT_YIELD = 1 << 20,     /* in a command that runs trials only for that */
    NO_BUILDS = 1 << 21,         /* no share of builds is reported */
    WITH_EXACT_VALUES = 1 << 22, /* as designed, and nothing states the parts' tolerances */
    WITH_RESISTORS = 1 << 23,    /* as the array */
    WITHOUT_DEVICE = 1 << 24,
    WITH_OWN_CELL = 1 << 25,
    WITHOUT_STARTS = 1 << 26,
    WITHOUT_DURATION = 1 << 27,
    WITHOUT_CROSSBAR = WITHOUT_CIRCUIT | WITH_DECK | WITH_WAVES | WITH_RESISTORS,
    WITHOUT_AMPLIFIERS = WITHOUT_CIRCUIT | WITH_IDEAL_PARTS | WITH_IDEAL_DECK, /* that need a supply */
    WITHOUT_OPAMP_CELLS = WITH_IDEAL_PARTS | WITH_OWN_CELL,
    WITHOUT_REAL_PARTS = WITHOUT_AMPLIFIERS | WITH_OWN_CELL,
} Circumstance;

typedef struct {
    OptionKind kind;
    hs_option about;
    double least, most; /* of a number or a count */
    unsigned traits;    /* of Trait */
    unsigned idle;      /* of Circumstance */
} Option;

extern const Option option_table[OPTION_COUNT];

/* OPTION_COUNT for an unknown name. */
OptionId option_find(const char *name);

bool option_has(OptionId id, Trait trait);

/* Whether that value of the option names a file to read. */
bool option_is_path(OptionId id, const char *text);

bool option_serves(OptionId id, const char *command);

/* Options that write files stay on the command line, so that opening a network file never does. So do those
 * that build a network, or say where it runs. */
bool option_may_stand_in_file(OptionId id);
