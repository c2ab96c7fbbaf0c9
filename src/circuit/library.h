/* One subcircuit out of a user's file of models. */
#pragma once

#include "base/monitor.h"
#include "netlist/card.h"

#include <stdint.h>

/* A zeroed value is empty. */
typedef struct {
    char name[64];        /* to show */
    char *model;          /* its definition and all that it needs, as plain SPICE */
    char *plain_name;     /* there */
    uint64_t source_hash; /* of the definitions in the file, for a study's fingerprint */
} Subcircuit;

typedef struct {
    const char *path;
    const char *name;                                                /* NULL for the only one that suits, */
    size_t pins;                                                     /* which has so many, if any has */
    const char *what;                                                /* it should be, after "the" */
    bool (*fit)(void *context, const SpiceCard *head, Error *error); /* is shown its plain .subckt card */
    void *context;
    void (*note)(void *context,
                 const SpiceCard *card); /* is shown each card outside all subcircuits; may be NULL */
} LibraryRequest;

/* The caller frees it, also on failure. */
bool library_load(const LibraryRequest *request, const Monitor *monitor, Subcircuit *found, Error *error);
void subcircuit_free(Subcircuit *subcircuit);
