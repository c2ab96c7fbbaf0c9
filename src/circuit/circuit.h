/* The circuit that hopspice designs for a network: its netlist, and the choices behind it. */
#pragma once

#include "circuit/array.h"
#include "circuit/cell.h"
#include "circuit/opamp.h"
#include "circuit/own_cell.h"
#include "circuit/shaper.h"
#include "circuit/topology.h"

/* Further parts that make a design more exact. Zeroed for none. */
typedef struct {
    double most_rounding; /* of the neuron's largest weight; a resistor that rounds worse is made of two */
    bool has_fine_shaper;
} Refinement;

struct CircuitSpec {
    const Topology *topology;
    const CellType *cell;
    const ArrayType *array;
    CrossbarSpec crossbar; /* zeroed for another array */
    Series series;
    Dialect dialect;
    double seconds_per_unit; /* 0: chosen here */
    const char *templates;   /* a folder, or NULL */
    double supply;           /* volts from the middle to each rail */
    bool single_supply;      /* the lower rail is ground, and the middle is made by a divider */
    CurveId curve;
    bool may_pair_resistors; /* no --series asks for single ones */
    Refinement refinement;
    double resistor_tol, capacitor_tol; /* for the parts list; 0 where none is stated */
    const Shaper *fitted_shaper;        /* NULL, or that of an earlier design, which saves the fit; only
                                           circuit_build reads it */
    double celsius;                     /* to simulate at */
    size_t breakpoints;                 /* 0: chosen here */
    OpAmp opamp;                        /* of real parts */
    OwnCell own;                        /* zeroed for other parts */
};

/* How far a sound part may be from its value. All but the offset are shares. Zeroed for exact parts. */
typedef struct {
    double resistor, capacitor, supply, offset_volts;
} PartTolerances;

/* What an op-amp's offset may be where none is stated: more than any preset's typical one. */
static const double USUAL_OFFSET_VOLTS = 5e-3;

/* A reference made from a rail. Zeroed where a source stands for it. */
typedef struct {
    double upper_ohms, lower_ohms;
} Divider;

struct Circuit {
    const char *name; /* borrowed */
    size_t n;
    CircuitSpec spec; /* borrows what it points to */
    Transfer transfer;
    uint64_t start_checksum;
    char specimen[160];        /* how its parts were drawn, or empty */
    PartTolerances tolerances; /* within which they were drawn, or else those that were stated */
    Ramp ramp;
    double seconds_per_unit;
    double volts_per_unit;  /* at an output, for V = 1 */
    double release_seconds; /* how long the start switches take to open */
    Shaper shaper;          /* of real parts, as designed */
    Divider references[2];  /* at V = 1 and V = -1 */
    size_t packages;        /* of op-amps */
    bool is_lagging;        /* its time unit is shorter than the design would choose for its amplifiers */
    bool has_junction; /* a switch parts the neuron from its inputs until the start; older templates have none
                        */
    const char *need_for_buffer; /* why the user's amplifier has an ideal one before it; or NULL */
    Netlist netlist;
};

/* Whether its amplifiers are our own formulas, so that its values give its equations exactly. */
static inline bool circuit_is_ideal(const Circuit *circuit) {
    return circuit->spec.cell == cell_types[CELL_IDEAL] && !circuit->spec.templates;
}

/* Those in which some options of the circuit are idle, as a sum of Circumstance. */
unsigned circuit_circumstances(const Options *options);

/* The caller frees the spec, also on failure, and keeps it as long as any circuit built from it. */
bool circuit_spec_read(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                       Error *error);
void circuit_spec_free(CircuitSpec *spec);

/* The caller frees the circuit, also on failure. */
bool circuit_build(const Network *network, const CircuitSpec *spec, const Monitor *monitor, Circuit *circuit,
                   Error *error);
void circuit_free(Circuit *circuit);

/* A copy whose numbers can be changed. The caller frees it, also on failure, and before the design. */
bool circuit_specimen(const Circuit *design, Circuit *specimen, Error *error);

/* As --supply gives it: each rail's, or the one rail's. */
double circuit_supply_volts(const Circuit *circuit);

/* The built-in templates with no design behind them. Every part that a design for the network may have is
 * there, with its name, its nodes and its role, but its value means nothing. It tells what the parts of a
 * deck of ours are for. The caller frees it, also on failure. */
bool circuit_outline(const Network *network, const CircuitSpec *spec, Circuit *circuit, Error *error);

/* Brings the netlist up to date with the network's start and noise, and with the op-amp's figures. */
void circuit_set_start(const Network *network, Circuit *circuit);

/* "ideal parts", or "real parts (TL072, E96, +-15 V)". */
typedef struct {
    char text[160];
} PartsText;
PartsText circuit_parts_text(const Circuit *circuit);

/* The intended transfer, with the shape of the user's amplifier if there is one. */
Transfer circuit_own_transfer(const Circuit *circuit, Transfer intended);

/* With the highest gain that a ramp reaches. */
Transfer circuit_steepest_transfer(const Circuit *circuit);
