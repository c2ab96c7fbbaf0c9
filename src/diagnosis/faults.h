/* What a diagnosis finds, and how far it could see. */
#pragma once

#include "circuit/circuit.h"

typedef enum {
    FAULT_WEIGHT,
    FAULT_LEAK,
    FAULT_BIAS,
    FAULT_INPUT,
    FAULT_CAPACITOR,
    FAULT_GAIN,
    FAULT_INVERTER,
    FAULT_DEAD,
    FAULT_SATURATED,
    FAULT_CLIPPING,
    FAULT_OSCILLATION,
    FAULT_START,
    FAULT_EQUATION, /* the neuron's equation breaks first, in the one trajectory of a large network */
    FAULT_SUPPLY,
    FAULT_SHORT,
    FAULT_AMPLIFIER, /* an op-amp's inputs or its feedback */
    FAULT_SHAPER,
    FAULT_WIRING, /* any other part that is missing, or on a wrong node */
    FAULT_UNEXPLAINED,
    FAULT_KIND_COUNT
} FaultKind;

enum { VALUE_KINDS = FAULT_GAIN + 1 }; /* the kinds before this are values that each neuron has */

typedef struct {
    const char *name;
    bool spoils_the_fit; /* the neuron's output no longer follows its state, so its parameters cannot be
                            measured */
} FaultTraits;

extern const FaultTraits fault_kinds[FAULT_KIND_COUNT];

/* A value of the equations that may be wrong. */
typedef struct {
    FaultKind kind;
    size_t neuron, source; /* from 1; the source is 0 except for a weight */
} Suspect;

typedef struct {
    char text[32];
} ShortName;

enum { MOST_RIVALS = 7, MOST_PARTS = 12 };

/* Values are in model units: a weight, R, I, C, a factor, or an output. */
typedef struct {
    FaultKind kind;
    size_t neuron, source;       /* as in Suspect; the neuron is 0 for a fault that all share */
    double intended, measured;   /* NaN where there is no such value */
    double evidence;             /* the list is sorted by it */
    Suspect rivals[MOST_RIVALS]; /* other causes that would explain the same behaviour */
    size_t rival_count;
    bool has_more_rivals;        /* than there is room for */
    ShortName parts[MOST_PARTS]; /* one of them is wrong; the likeliest comes first */
    size_t part_count;
    ShortName nodes[2]; /* of a short, or empty */
    char remark[240];   /* what was found, where the numbers above do not say it */
} Fault;

/* Evidence that ranks a fault before any that a fit finds: one that the outputs show at a glance, and one
 * that the netlist shows. */
static const double EVIDENCE_OF_SYMPTOM = 1e12, EVIDENCE_OF_NETLIST = 1e13;

/* A value whose fault would have shown only beyond a factor of 1 + this counts as not tested. */
static const double FARTHEST_REACH = 1;

/* A value that is 1 + reach times too large or too small would have been found. */
typedef struct {
    double of_kind[VALUE_KINDS]; /* the largest among the tested values; 0 if there is none */
    Suspect *untested;
    size_t untested_count, untested_capacity;
    bool has_wiring; /* every part's connections were held against the design */
} Reach;

/* A zeroed value is empty. */
typedef struct {
    Fault *items;
    size_t count, capacity;
    PartTolerances tolerances; /* what they can explain is no fault; the caller sets them */
    Reach reach;
    size_t probes;   /* runs from starts of our own */
    size_t captures; /* records that a model was fitted to; with neither, there was one trajectory */
    size_t unseen;   /* neurons whose parameters the data did not determine */
} Faults;

bool faults_add(Faults *faults, Fault fault, Error *error);
void faults_sort(Faults *faults);
void faults_free(Faults *faults);

/* Whether a fault of that neuron, from 1, is listed. */
bool faults_touch(const Faults *faults, size_t neuron);

/* Each passes over what the fault has already, and what it has no room for. */
void fault_add_rival(Fault *fault, Suspect rival);
void fault_add_part(Fault *fault, Span name);

ShortName short_name(Span text);

static inline Suspect fault_suspect(const Fault *fault) {
    return (Suspect){fault->kind, fault->neuron, fault->source};
}

static inline bool suspect_is(Suspect first, Suspect second) {
    return first.kind == second.kind && first.neuron == second.neuron && first.source == second.source;
}

bool reach_add(Reach *reach, Suspect value, double its_reach, Error *error);
