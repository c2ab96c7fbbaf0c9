/* What the options say of a crossbar. */
#pragma once

#include "base/monitor.h"
#include "options/options.h"

typedef struct {
    double on_siemens, off_siemens;
    double wire_ohms; /* of one segment */
    size_t tile;      /* 0 for a single one */
    bool compensates;
    size_t levels;        /* 0 for any conductance */
    double program_error; /* a standard deviation, as a share of on_siemens */
    double stuck_share;
    DeviceId device;
    bool has_device_error; /* its own error of programming */
    double age_seconds;
    bool loads_amplifiers;
    bool is_lightened; /* all its conductances are scaled down alike, until they are no load */
    size_t seed, draw; /* the draw is a trial's number, or 0 */
    const char *file;  /* of measured cells, which stand in for the drawn ones; or NULL; borrowed */
} CrossbarSpec;

bool crossbar_spec_read(const Options *options, const Monitor *monitor, CrossbarSpec *spec, Error *error);

/* What keeps a crossbar from giving its weights, from the last to act to the first. */
typedef enum {
    FLAW_MEASURED,
    FLAW_STUCK,
    FLAW_DRIFT,
    FLAW_PROGRAMMING,
    FLAW_LEVELS,
    FLAW_WIRES,
    FLAW_LOAD, /* on amplifiers that are not ideal */
    FLAW_COUNT
} Flaw;

bool crossbar_has_flaw(const CrossbarSpec *spec, Flaw flaw);
void crossbar_remove_flaw(CrossbarSpec *spec, Flaw flaw);

/* Whether its cells depend on the draw. */
bool crossbar_is_random(const CrossbarSpec *spec);
