/* The facts that a deck of ours states about itself, in comment lines of the form "* key = value". */
#pragma once

#include "circuit/circuit.h"

/* Zeroed for a deck from elsewhere. */
typedef struct {
    bool ours;
    CellId parts;
    TopologyId topology;
    Series series;
    double seconds_per_unit, volts_per_unit;
    size_t neurons;
    bool drawn; /* it is a Monte Carlo trial */
    uint64_t start_checksum;
    CurveId curve;
    bool single_supply;
    double supply; /* as --supply gives it; 0 if the header does not say */
    PartTolerances tolerances;
    ArrayId array;
} DeckHeader;

DeckHeader header_of(const Circuit *circuit);
void header_write_facts(FILE *stream, const DeckHeader *header);

/* The title, the facts, and then a description for people. */
void header_write(FILE *stream, const Circuit *circuit);

/* The outline of the circuit that the header describes. The caller frees it, also on failure. */
bool header_outline(const DeckHeader *header, const Network *network, Circuit *outline, Error *error);

/* `head` is from the file `path`. Also reads the header of release 1.0.0. */
bool header_read(const SpiceHead *head, const char *path, DeckHeader *header, Error *error);
