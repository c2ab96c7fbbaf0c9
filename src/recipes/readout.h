/* A network's outputs, read in the terms of the problem that it was made from. */
#pragma once

#include "formats/json.h"
#include "model/network.h"
#include "model/recipe.h"

enum { WIDEST_LINE = 160, MOST_FIELDS = 8, LONGEST_LIST = 100 };

typedef struct {
    const Network *network;
    const Recipe *recipe;
    const double *outputs; /* [n] */
} FinalState;

/* A value that is not finite, or a name that is NULL, is not known. A count is printed without a fraction
 * where it has none. */
typedef enum { FIELD_REAL, FIELD_COUNT, FIELD_FLAG, FIELD_NAME, FIELD_LIST } FieldKind;

/* One member of the readout's JSON object. */
typedef struct {
    const char *key;
    FieldKind kind;
    double value;
    const char *name; /* of FIELD_NAME, borrowed from the recipe */
} ReadoutMember;

/* It owns no memory. A zeroed value is the readout of a network without a recipe. */
typedef struct {
    char text[200];                    /* the answer in a few words: "recalls the inverse of P" */
    char kind[120];                    /* what solve counts it under, where the text says more; or empty */
    double merit;                      /* higher is better; 0 where the problem has no such order */
    ReadoutMember fields[MOST_FIELDS]; /* up to the first without a key */
    uint16_t list[LONGEST_LIST];       /* of its one FIELD_LIST, which is not known if it is empty */
    size_t listed;
} Readout;

ReadoutMember field_real(const char *key, double value);
ReadoutMember field_count(const char *key, double value);
ReadoutMember field_flag(const char *key, bool value);
ReadoutMember field_name(const char *key, const char *name);
ReadoutMember field_list(const char *key);

/* An answer that is one number: "cut 12". */
Readout readout_of_number(const char *key, double value, double merit);

/* 1 for on, -1 for off, 0 for an output that has stayed near the centre of its range. */
int readout_sign(const Network *network, double output);

/* Whether neuron i is above the centre of its range, however little. */
bool readout_is_on(const FinalState *state, size_t i);

/* Sets the text, as for a network without a recipe. */
void readout_name_by_signs(const FinalState *state, Readout *readout);

typedef enum { FIRST_NEURON_FIRST, LAST_NEURON_FIRST } BitOrder;

/* ": 0110", if that fits on a line. */
void readout_write_bits(FILE *stream, const FinalState *state, BitOrder order);

/* " (on: a, c)", if the neurons have names and that fits on a line. */
void readout_write_names(FILE *stream, const FinalState *state);

/* null without a recipe. */
json_t *readout_json(const Readout *readout);
