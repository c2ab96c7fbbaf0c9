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
    OPAMP_PHASE_MARGIN,   /* degrees, as a follower */
    OPAMP_INPUT_FARADS,   /* of each input */
    OPAMP_FIGURES
} OpAmpFigure;

/* What a data sheet guarantees. Zeroed where nothing is known. */
typedef struct {
    double least_supply, most_supply;            /* volts from the middle to each rail */
    double input_above_lower, input_below_upper; /* volts that the inputs must keep from each rail */
    size_t per_package;                          /* amplifiers */
} Ratings;

/* For a vendor's model the figures only guide the design. */
typedef struct {
    char name[64];
    double figures[OPAMP_FIGURES];
    Ratings ratings;
    double own_offset;         /* volts that a vendor's model has inside, whatever the figures say */
    bool without_compensation; /* no capacitor across its feedback, which makes a current-feedback amplifier
                                  oscillate */
    char *model;               /* a vendor's definitions as plain SPICE; NULL for our own */
    char *subcircuit;          /* its name for the op-amp */
    uint64_t source_hash;      /* of the definitions in the vendor's file, for a study's fingerprint */
    char pins[160];            /* its pins, in our words: inp inn vcc vee out */
} OpAmp;

/* NULL if there is none of that name. */
const OpAmp *opamp_find_preset(const char *name);

/* The volts from the middle of the supply to each rail. */
double rail_volts(const Options *options);

/* Whether the inputs may stand at these volts from the middle. */
bool opamp_takes_input(const OpAmp *opamp, double rail_volts, double volts);

/* Whether it is rated for that supply, and its inputs may stand in the middle. */
bool opamp_suits(const OpAmp *opamp, double rail_volts);

/* A preset or a file, by --opamp. Refuses one that does not suit the supply. The caller frees it, also on
 * failure. */
bool opamp_load(const Options *options, const Monitor *monitor, OpAmp *opamp, Error *error);
void opamp_free(OpAmp *opamp);

/* Puts the figures that the settings give over the op-amp's. */
void opamp_override(const Options *options, OpAmp *opamp);

/* A vendor's definitions, and the subcircuit hs_opamp around them. */
void opamp_write_vendor(FILE *stream, const OpAmp *opamp);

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
