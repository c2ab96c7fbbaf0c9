/* The op-amp of a real circuit: our own macromodel, or a vendor's. */
#pragma once

#include "base/monitor.h"
#include "netlist/card.h"
#include "options/options.h"

typedef enum {
    OPAMP_GAIN,
    OPAMP_GBW,            /* Hz */
    OPAMP_SLEW,           /* V/s */
    OPAMP_OFFSET,         /* V: a follower's output less its input */
    OPAMP_BIAS_CURRENT,   /* A, into each input */
    OPAMP_OUTPUT_OHMS,    /* open loop */
    OPAMP_HEADROOM,       /* V: how far the swing ends from each rail */
    OPAMP_CURRENT_LIMIT,  /* A */
    OPAMP_SUPPLY_CURRENT, /* A, at rest */
    OPAMP_FIGURES
} OpAmpFigure;

/* For a vendor's model the figures only guide the design. */
typedef struct {
    char name[64];
    double figures[OPAMP_FIGURES];
    double most_supply;   /* volts on each rail; 0 if unknown */
    char *model;          /* a vendor's definitions as plain SPICE; NULL for our own */
    char *subcircuit;     /* its name for the op-amp */
    uint64_t source_hash; /* of the definitions in the vendor's file, for a study's fingerprint */
    char pins[160];       /* its pins, in our words: inp inn vcc vee out */
} OpAmp;

/* NULL if there is none of that name. */
const OpAmp *opamp_find_preset(const char *name);

/* A preset or a file, by --opamp. The caller frees it, also on failure. */
bool opamp_load(const Options *options, const Monitor *monitor, OpAmp *opamp, Error *error);
void opamp_free(OpAmp *opamp);

/* Puts the figures that the settings give over the op-amp's. */
void opamp_override(const Options *options, OpAmp *opamp);

/* A vendor's definitions, and the subcircuit hs_opamp around them. */
void opamp_write_vendor(FILE *stream, const OpAmp *opamp);

/* vendor.c */
bool opamp_load_vendor(const Options *options, const char *path, const Monitor *monitor, OpAmp *opamp,
                       Error *error);

/* vendor_pins.c: takes the order of --pins, and counts them. */
bool opamp_read_pins(const Options *options, OpAmp *opamp, size_t *count, Error *error);

/* Holds that order against the model's plain .subckt card. Without --pins, the pins' names may give another.
 */
bool opamp_fit_pins(const SpiceCard *head, const Options *options, const Monitor *monitor, OpAmp *opamp,
                    Error *error);
bool opamp_has_rails(const OpAmp *opamp);

typedef struct {
    char text[160];
} PinOrder;

/* Gives the op-amp, which had the pins of `original`, the likely order number `index` from 0, and returns it
 * as
 * --pins would give it. The text is empty beyond the last. */
PinOrder opamp_try_pins(const OpAmp *original, size_t index, OpAmp *opamp);
