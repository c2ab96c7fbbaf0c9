/* The verdict for people and for scripts. */
#pragma once

#include "captures/measurement.h"
#include "circuit/effective.h"
#include "formats/json.h"
#include "report/building.h"
#include "report/faults.h"
#include "report/page.h"
#include "report/readout.h"

typedef struct {
    const Network *network;
    const char *source;             /* the user's deck or record; NULL for our own circuit */
    const Circuit *circuit;         /* with a source: the circuit that was intended, or NULL */
    const Measurement *measurement; /* NULL unless the source is a record */
    const Faults *faults;           /* NULL unless asked for */
    const Budget *budget;           /* likewise */
    const Building *building;
    const Effective *effective; /* of our own crossbar; else NULL */
    bool is_broken;             /* the deck cannot be simulated, so the figures are those of the mended one */
    bool start_is_observed;
    const Transient *transient;
    double seconds_per_unit, volts_per_unit;
    const Fault *likeliest; /* to mark in the schematic, or NULL */
    Origin origin;
    const Verdict *verdict;
    ReadoutReport answer; /* of the circuit */
    Readout expected_answer;
    bool default_start;
    bool verbose; /* the text also tells of the solvers */
    size_t seed;
    double dt, euler_error; /* plain Euler's own error, where a step was given; else 0 */
} CheckReport;

/* A Writer of a CheckReport. */
bool verdict_write_text(FILE *stream, const void *report, Error *error);

/* The same without its first sentence and the pictures, and always verbose. */
bool verdict_write_details(FILE *stream, const void *report, Error *error);

/* The first sentence, without its line end. */
void verdict_write_headline(FILE *stream, const CheckReport *report);

/* Why the energy is not judged, after "it needs". */
const char *energy_lacks(const CheckReport *report);

json_t *verdict_json(const CheckReport *report);

/* junit.c: a Writer of a CheckReport. */
bool verdict_write_junit(FILE *stream, const void *subject, Error *error);

/* A Writer of the message of a check that gave no verdict. */
bool failure_write_junit(FILE *stream, const void *message, Error *error);
