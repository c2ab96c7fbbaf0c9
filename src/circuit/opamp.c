#include "circuit/opamp.h"

#include "base/files.h"
#include "base/memory.h"
#include "circuit/library.h"

#include <string.h>
#include <unistd.h>

/* Typical figures of the data sheets at 25 °C, and at ±15 V or for the MCP6002 at 5 V. docs/real-parts.md has
 * them as a table. */
// clang-format off
static const OpAmp presets[] = {
    {"TL072",   {2e5, 3e6,   13e6,  3e-3,  65e-12, 200, 1.5,   40e-3, 1.4e-3, 60, 3e-12},   .ratings = {5,   18, 4, 4,   2}},
    {"MCP6002", {4e5, 1e6,   0.6e6, 2e-3,  1e-12,  300, 0.025, 20e-3, 0.1e-3, 85, 6e-12},   .ratings = {0.9, 3,  0, 0,   2}},
    {"LM358",   {1e5, 1e6,   0.3e6, 2e-3,  -45e-9, 300, 1.5,   20e-3, 0.5e-3, 58, 1.5e-12}, .ratings = {1.5, 16, 0, 1.5, 2}},
    {"LM741",   {2e5, 1e6,   0.5e6, 1e-3,  80e-9,  75,  1,     25e-3, 1.7e-3, 65, 1.4e-12}, .ratings = {5,   22, 3, 3,   1}},
    {"OP07",    {4e5, 0.6e6, 0.3e6, 60e-6, 1.8e-9, 60,  2,     25e-3, 2.7e-3, 65, 3e-12},   .ratings = {3,   22, 2, 2,   1}},
};
// clang-format on

/* Without --opamp, the first of these that suits the supply is taken. */
enum { DEFAULT_PRESETS = 3 };

/* What the design assumes of a vendor's op-amp, where the follower test measures nothing: a modest part. */
static const OpAmp modest = {"", .figures = {1e5, 0.5e6, 0.2e6, 0, 0, 100, 2, 15e-3, 0, 60, 3e-12}};

void opamp_override(const Options *options, OpAmp *opamp) {
    static const OptionId setters[OPAMP_FIGURES] = {[OPAMP_GAIN] = OPT_opamp_gain,
                                                    [OPAMP_GBW] = OPT_opamp_gbw,
                                                    [OPAMP_SLEW] = OPT_opamp_slew,
                                                    [OPAMP_OFFSET] = OPT_opamp_offset,
                                                    [OPAMP_BIAS_CURRENT] = OPT_opamp_bias,
                                                    [OPAMP_OUTPUT_OHMS] = OPT_opamp_rout,
                                                    [OPAMP_HEADROOM] = OPT_opamp_headroom,
                                                    [OPAMP_CURRENT_LIMIT] = OPT_opamp_limit,
                                                    [OPAMP_SUPPLY_CURRENT] = OPT_opamp_quiescent,
                                                    [OPAMP_PHASE_MARGIN] = OPT_opamp_margin,
                                                    [OPAMP_INPUT_FARADS] = OPT_opamp_cin};
    for (OpAmpFigure figure = 0; figure < OPAMP_FIGURES; figure++)
        opamp->figures[figure] = option_number_or(options, setters[figure], opamp->figures[figure]);
}

const OpAmp *opamp_find_preset(const char *name) {
    for (size_t k = 0; k < COUNT_OF(presets); k++)
        if (span_is(span_of(name), presets[k].name))
            return &presets[k];
    return NULL;
}

double rail_volts(const Options *options) {
    return options->single_supply ? options->supply / 2 : options->supply;
}

bool opamp_takes_input(const OpAmp *opamp, double rail_volts, double volts) {
    return rail_volts + volts >= opamp->ratings.input_above_lower &&
           rail_volts - volts >= opamp->ratings.input_below_upper;
}

bool opamp_suits(const OpAmp *opamp, double rail_volts) {
    const Ratings *ratings = &opamp->ratings;
    return rail_volts >= ratings->least_supply &&
           (ratings->most_supply == 0 || rail_volts <= ratings->most_supply) &&
           opamp_takes_input(opamp, rail_volts, 0);
}

/* NULL if none suits. */
static const OpAmp *default_preset(double rail_volts) {
    for (size_t k = 0; k < DEFAULT_PRESETS; k++)
        if (opamp_suits(&presets[k], rail_volts))
            return &presets[k];
    return NULL;
}

static bool check_supply(const Options *options, const OpAmp *opamp, Error *error) {
    const double rail = rail_volts(options), factor = options->supply / rail;
    const bool is_low = rail < opamp->ratings.least_supply;
    const OpAmp *other = default_preset(rail);
    return opamp_suits(opamp, rail) ||
           FAIL(error, "%s: the %s is rated for %s%g V at %s; %s the supply%s%s",
                option_place(options, OPT_supply), opamp->name, options->single_supply ? "" : "+-",
                factor * (is_low ? opamp->ratings.least_supply : opamp->ratings.most_supply),
                is_low ? "least" : "most", is_low ? "raise" : "lower", other ? ", or choose --opamp " : "",
                other ? other->name : "");
}

typedef struct {
    const Options *options;
    const Monitor *monitor;
    OpAmp *opamp;
    Subcircuit found;
} Fitting;

static bool fit_pins(void *context, const SpiceCard *head, Error *error) {
    const Fitting *fitting = context;
    memcpy(fitting->opamp->name, fitting->found.name, sizeof fitting->opamp->name);
    return opamp_fit_pins(head, fitting->options, fitting->monitor, fitting->opamp, error);
}

static bool load_vendor(const Options *options, const char *path, const Monitor *monitor, OpAmp *opamp,
                        Error *error) {
    Fitting fitting = {options, monitor, opamp, .found.model = NULL};
    LibraryRequest request = {path, options->subckt, 0, "op-amp", fit_pins, &fitting, NULL};
    const bool ok = opamp_read_pins(options, opamp, &request.pins, error) &&
                    library_load(&request, monitor, &fitting.found, error);
    opamp->model = fitting.found.model, opamp->subcircuit = fitting.found.plain_name;
    opamp->source_hash = fitting.found.source_hash;
    return ok;
}

bool opamp_load(const Options *options, const Monitor *monitor, OpAmp *opamp, Error *error) {
    const OpAmp *usual = option_is_set(options, OPT_opamp) ? NULL : default_preset(rail_volts(options));
    const char *choice = usual ? usual->name : options->opamp;
    const OpAmp *preset = opamp_find_preset(choice);
    if (preset) {
        *opamp = *preset;
        opamp_override(options, opamp);
        return check_supply(options, opamp, error);
    }
    *opamp = modest;
    char *path = file_resolve(option_file(options, OPT_opamp), choice, error);
    bool ok = path != NULL;
    if (ok && access(path, F_OK) != 0)
        ok = FAIL(error, "%s: '%s' is neither a file nor a preset (TL072, LM741, LM358, OP07, MCP6002)",
                  option_place(options, OPT_opamp), path);
    ok = ok && load_vendor(options, path, monitor, opamp, error);
    free(path);
    return ok;
}

void opamp_free(OpAmp *opamp) {
    free(opamp->model);
    free(opamp->subcircuit);
    *opamp = (OpAmp){0};
}

void opamp_write_vendor(FILE *stream, const OpAmp *opamp) {
    fprintf(stream, "%s.subckt hs_opamp inp inn vcc vee out\nX1 %s %s\n.ends\n", opamp->model, opamp->pins,
            opamp->subcircuit);
}
