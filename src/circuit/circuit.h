/* The circuit: every part with its value in SI units, and the scale to model units. */
#pragma once

#include "circuit/opamp.h"
#include "circuit/shaper.h"
#include "model/network.h"

typedef struct {
    TopologyId topology;
    bool real;
    Series series;
    Dialect dialect;
    double seconds_per_unit; /* 0: chosen here */
    const char *templates;   /* a folder, or NULL */
    double supply;           /* volts on each rail */
    size_t breakpoints;      /* 0: chosen here */
    OpAmp opamp;             /* of real parts */
} CircuitSpec;

/* The numbers that a cell template can name. */
typedef enum {
    VALUE_START,     /* volts */
    VALUE_SLOPE,     /* of an ideal amplifier, per volt */
    VALUE_HEIGHT,    /* of an ideal amplifier, volts */
    VALUE_WAVEFORM,  /* volts of the input's source for a current of 1 */
    VALUE_CAPACITOR, /* farads; all that follow are ohms */
    VALUE_LEAK,
    VALUE_BIAS,
    VALUE_SIGNAL,
    VALUE_PREAMP,
    VALUE_INPUT,
    VALUE_FEEDBACK,
    VALUE_INVERTER_INPUT,
    VALUE_INVERTER_FEEDBACK,
    VALUE_LEVEL_INPUT,
    VALUE_LEVEL_REFERENCE,
    VALUE_BRANCHES, /* upper feed, upper rail, lower feed and lower rail of each branch in turn */
    VALUE_COUNT = VALUE_BRANCHES + 4 * MAX_BRANCHES
} ValueId;

enum { MOST_OPAMPS_IN_A_CELL = 6 };

typedef struct {
    double values[VALUE_COUNT];            /* NaN where the cell has no such part */
    double state_volts;                    /* at the state node for u = 1; negative where the cell inverts */
    double offsets[MOST_OPAMPS_IN_A_CELL]; /* volts added at the + inputs of its op-amps, in their order */
    bool negative_bias;
    bool inverted; /* some negative weight needs the inverted output */
} Cell;

/* The template text of each part of the deck, joined and checked. */
typedef enum { SECTION_COMMON, SECTION_OPAMP, SECTION_CELL, SECTION_COUNT } Section;

typedef struct {
    const char *name; /* borrowed */
    size_t n;
    CircuitSpec spec; /* borrows what it points to */
    Transfer transfer;
    uint64_t start_checksum;
    char specimen[160]; /* how its parts were drawn, or empty */
    Ramp ramp;
    const Waveform *inputs; /* borrowed; in model units */
    double seconds_per_unit;
    double volts_per_unit;  /* at an output, for V = 1 */
    double release_seconds; /* how long the start switches take to open */
    Shaper shaper;          /* of real parts, as designed */
    Weights array;          /* siemens; a negative entry is a resistor from the inverted output */
    Cell *cells;            /* [n] */
    char *sections[SECTION_COUNT];
} Circuit;

/* Those in which some options of the circuit are idle, as a sum of Circumstance. */
unsigned circuit_circumstances(const Options *options);

/* The caller frees the spec, also on failure, and keeps it as long as any circuit built from it. */
bool circuit_spec_read(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                       Error *error);
void circuit_spec_free(CircuitSpec *spec);

/* Warns of impractical values. The caller frees the circuit, also on failure. */
bool circuit_build(const Network *network, const CircuitSpec *spec, const Monitor *monitor, Circuit *circuit,
                   Error *error);
void circuit_free(Circuit *circuit);

const char *circuit_topology_name(const Circuit *circuit);

/* "ideal parts", or "real parts (TL072, E96, +-15 V)". */
typedef struct {
    char text[128];
} PartsText;
PartsText circuit_parts_text(const Circuit *circuit);

/* Node names without the neuron's number: where the weights meet, and where the state is held. */
const char *circuit_summing_node(const Circuit *circuit);
const char *circuit_state_node(const Circuit *circuit);

bool circuit_uses_reference(const Circuit *circuit, bool negative);

/* With the highest gain that a ramp reaches. */
Transfer circuit_steepest_transfer(const Circuit *circuit);
