/* The Netlist: a circuit's parts, their pins and their values. Whatever needs a part or a connection reads it
 * here, whether it came from templates or from a user's deck.
 *
 * A circuit of thousands of neurons stays small in it. The cell's statements are held once, with a row of
 * values for each neuron, and the array's once, with a matrix. Their slots are filled as a part is read
 * (part.h).
 */
#pragma once

#include "crossbar/crossbar.h"
#include "model/waveform.h"
#include "model/weights.h"
#include "netlist/series.h"
#include "netlist/statement.h"

/* A name of a part or a net, or a value as text. Longer ones are cut. */
typedef struct {
    char text[128];
} Name;

/* Where a placeholder takes its number from. If that is NaN, the line that names it is left out. */
typedef enum {
    FROM_NOWHERE,   /* always NaN */
    FROM_NO_NUMBER, /* a word that is always there */
    FROM_ROW,       /* column `index` of the neuron's values */
    FROM_SHARED,    /* shared[index] */
    FROM_ARRAY,     /* the ohms of the array's entry, negative for the inverted output */
    FROM_CELL,      /* the ohms of a crossbar's cell, in plane `index` */
    FROM_WIRE,      /* those of a segment of its wires */
} Supplier;

typedef enum {
    AS_NUMBER,
    AS_MAGNITUDE,
    AS_OVERRIDE, /* the number; but where that is NaN, the text stays as it was read */
    AS_WAVEFORM, /* the neuron's input, times the number */
    AS_TEXT,
    AS_NEURONS_NET, /* the text, and then the neuron's number */
    AS_SOURCES_NET, /* the text, and then the number of the neuron that a weight comes from */
    AS_WORD_LINE,   /* in plane `index`, the node at a cell; with FROM_WIRE the one before, towards the driver
                     */
    AS_BIT_LINE,    /* likewise, towards the summing node */
} Form;

/* What {name} means in a template. */
typedef struct {
    char name[32];
    Supplier supplier;
    size_t index;
    Form form;
    Role role;         /* of a statement that names it */
    char texts[2][64]; /* the second is for a negative number */
} Placeholder;

typedef enum {
    BLOCK_COMMON, /* once; a user's deck is all here */
    BLOCK_MODELS, /* once: the op-amp's subcircuit */
    BLOCK_CELL,   /* for each neuron */
    BLOCK_ARRAY,  /* for each entry of the matrix that is not 0, or each crossing of a crossbar */
    BLOCK_COUNT
} BlockId;

typedef struct {
    Statement *statements;
    size_t count, capacity;
    /* NULL, or [copies * count]: how far each part is from its design. For a resistor or a capacitor it is a
     * share of the value, and for an op-amp the volts added at an input. */
    double *deviations;
} Block;

/* The nodes by which the rest of the program knows a neuron. */
typedef enum { NODE_OUTPUT, NODE_INVERTED, NODE_SUMMING, NODE_STATE, NODE_COUNT } NeuronNode;

/* With neither member, the node is unknown. */
typedef struct {
    const char *prefix; /* the neuron's number follows it */
    Name *names;        /* [n] */
} NodeNames;

/* From the circuit to the model: t = seconds / seconds_per_unit, V = (volts - zero_volts) / volts_per_unit.
 */
typedef struct {
    double seconds_per_unit, volts_per_unit, zero_volts;
    bool is_about_mid_rail; /* volts are measured from the node MID_RAIL, and not from ground */
} Scales;

#define MID_RAIL "mid"

/* The first column of every netlist's values: the volts that set the neuron's start. */
enum { COLUMN_START, MOST_SHARED = 48 };

/* A zeroed value is empty. */
typedef struct {
    size_t n;
    Scales scales;
    NodeNames nodes[NODE_COUNT];
    Block blocks[BLOCK_COUNT];
    Placeholder *vocabulary;
    size_t vocabulary_count, vocabulary_capacity;
    size_t columns;
    double *values; /* [n * columns] */
    double shared[MOST_SHARED];
    Weights array;      /* siemens; a negative entry hangs on the inverted output */
    Crossbar crossbar;  /* if there is one, the array holds its effective conductances */
    Series pair_series; /* if not exact: a resistor with a role whose value is not in it is two in series */
    const Waveform *inputs;  /* [n] in model units, or NULL; borrowed */
    bool inputs_as_formulas; /* their sources are written as formulas of the time, which set no breakpoints */
    char **paths;            /* of the files that the statements came from */
    size_t path_count, path_capacity;
    bool is_specimen; /* it borrows all but its values, its array, its crossbar and its deviations */
} Netlist;

/* Every value starts as NaN. The caller frees the netlist, also on failure. */
bool netlist_init(Netlist *netlist, size_t n, size_t columns, Error *error);
void netlist_free(Netlist *netlist);

/* A copy whose numbers can be changed. It must not outlive the design. The caller frees it, also on failure.
 */
bool netlist_specimen(const Netlist *design, Netlist *specimen, Error *error);

/* Brings the array up to date with the crossbar. */
bool netlist_follow_crossbar(Netlist *netlist, Error *error);

/* The siemens with which the array loads neuron i's summing node. */
double netlist_array_load(const Netlist *netlist, size_t i);

/* Of the array's resistors, with a crossbar's wires. */
size_t netlist_count_array_parts(const Netlist *netlist);

bool netlist_define(Netlist *netlist, Placeholder placeholder, Error *error);

static inline const double *netlist_row(const Netlist *netlist, size_t i) {
    return netlist->values + i * netlist->columns;
}

static inline double *netlist_edit_row(Netlist *netlist, size_t i) {
    return netlist->values + i * netlist->columns;
}

bool netlist_knows_node(const Netlist *netlist, NeuronNode node);
Name netlist_node(const Netlist *netlist, NeuronNode node, size_t i);

/* The node that signals are measured from. */
const char *netlist_zero_node(const Netlist *netlist);

/* SPICE ignores the case of names. */
bool name_is(const Name *name, const char *text);
bool name_is_ground(const Name *name);

/* Whether any statement takes a number from that column of the values. */
bool netlist_uses_column(const Netlist *netlist, size_t column);
