/* One statement of a deck or a template, and what the reader found in it. */
#pragma once

#include "netlist/spice_text.h"

typedef enum {
    PART_NONE, /* a directive or a comment */
    PART_RESISTOR,
    PART_CAPACITOR,
    PART_INDUCTOR,
    PART_DIODE,
    PART_TRANSISTOR,
    PART_SWITCH,
    PART_VOLTAGE_SOURCE,
    PART_CURRENT_SOURCE,
    PART_VOLTAGE_AMPLIFIER,  /* E */
    PART_TRANSCONDUCTOR,     /* G */
    PART_CURRENT_CONTROLLED, /* F and H */
    PART_BEHAVIOURAL,        /* B */
    PART_OPAMP,              /* a subcircuit that is one */
    PART_SUBCIRCUIT,
    PART_OTHER,
    PART_KIND_COUNT
} PartKind;

/* What a statement does for a neuron, where that is known. */
typedef enum {
    ROLE_NONE,
    ROLE_WEIGHT,
    ROLE_LEAK,
    ROLE_BIAS,
    ROLE_SIGNAL, /* the resistor of an input that changes with time */
    ROLE_CAPACITOR,
    ROLE_INTEGRATOR, /* the amplifier that drives the state node */
    ROLE_GAIN,       /* it sets the slope of g */
    ROLE_AMPLIFIER_INPUT,
    ROLE_AMPLIFIER, /* it drives g(u) */
    ROLE_INVERTER,
    ROLE_START,   /* it sets the state at t = 0, */
    ROLE_RELEASE, /* and this lets it go */
    ROLE_SUPPLY,
    ROLE_DECOUPLING,   /* it stands for one capacitor at each op-amp's package */
    ROLE_RESERVOIR,    /* the large capacitor of a rail */
    ROLE_OUTPUT_STAGE, /* in an op-amp's model: a source whose current does not pass through the rails */
} Role;

/* A stretch of a statement's text. */
typedef struct {
    size_t offset, length;
} Field;

/* A field that is replaced whenever the statement is used. */
typedef struct {
    Field field;
    size_t placeholder; /* its place in the netlist's vocabulary */
    size_t neuron;      /* whose values fill it, or EACH_NEURON */
} Slot;

#define EACH_NEURON SIZE_MAX

typedef struct {
    bool known;
    bool usual; /* in+, in-, v+, v- and out; or without the rails */
    size_t input, output;
} OpAmpPins;

typedef struct {
    SpiceCard card;
    PartKind kind;
    Role role;
    size_t pin_count; /* word 0 is the part's name, and the pins follow */
    Field value;      /* a number, an expression, or the name of a model or a subcircuit; may be empty */
    OpAmpPins opamp;
    Slot *slots; /* in the order of the text */
    size_t slot_count;
    size_t file; /* counts the files that were read into the netlist */
    bool from_template;
    bool is_unshared;   /* an instance of a subcircuit, with a definition of its own */
    bool has_tolerance; /* trials draw its value */
    bool built; /* it stands once in each copy of its block: at the top, or in a subcircuit that is not shared
                 */
} Statement;

/* Sets the kind, the pins and the value from the text. An op-amp counts as any subcircuit here. */
void statement_classify(Statement *statement);

Span statement_text(const Statement *statement, Field field);
Field statement_word(const Statement *statement, size_t index);

/* The value that begins at `at` or after blanks there: a word, in which braces and quotes may hold blanks. */
Field statement_term(const Statement *statement, const char *at);

/* All that follows the pins. */
Field statement_tail(const Statement *statement);

/* The node that a behavioural source reads, if it reads exactly one; else an empty field. */
Field statement_sensed_node(const Statement *statement);

/* The pin that the part drives, or SIZE_MAX for a part that drives none. */
size_t statement_output_pin(const Statement *statement);

bool statement_is_comment(const Statement *statement);

/* Outside any subcircuit. */
bool statement_is_ic(const Statement *statement);

/* Of any subcircuit, op-amps included. */
static inline bool statement_is_instance(const Statement *statement) {
    return statement->kind == PART_SUBCIRCUIT || statement->kind == PART_OPAMP;
}

/* The subcircuit by which templates use the op-amp that --opamp names. */
#define CHOSEN_OPAMP "hs_opamp"

/* Whether a template's line tells the schematic where something stands: "*@", a word of docs/circuits.md, and
 * a number soon after. Any other such line is an ordinary comment. */
bool line_is_placement(Span line);

/* A number as ngspice reads it: M is milli, and whatever follows the scale is a unit. NaN for other text. */
double spice_number(Span text);
