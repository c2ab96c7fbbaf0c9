#include "circuit/opamp.h"

#include "base/files.h"
#include "base/memory.h"

#include <string.h>
#include <unistd.h>

/* Typical figures of the data sheets, at ±15 V and 25 °C; docs/real-parts.md has them as a table. */
static const OpAmp presets[] = {
    {"TL072", .figures = {2e5, 3e6, 13e6, 3e-3, 65e-12, 200, 1.5, 40e-3, 1.4e-3}, .most_supply = 18},
    {"LM741", .figures = {2e5, 1e6, 0.5e6, 1e-3, 80e-9, 75, 1, 25e-3, 1.7e-3}, .most_supply = 22},
    {"LM358", .figures = {1e5, 1e6, 0.3e6, 2e-3, -45e-9, 300, 1.5, 20e-3, 0.5e-3}, .most_supply = 16},
    {"OP07", .figures = {4e5, 0.6e6, 0.3e6, 60e-6, 1.8e-9, 60, 2, 25e-3, 2.7e-3}, .most_supply = 22},
};

/* What the design assumes of a vendor's op-amp, where the follower test measures nothing: a modest part. */
static const OpAmp modest = {"", .figures = {1e5, 0.5e6, 0.2e6, 0, 0, 100, 2, 15e-3, 0}};

void opamp_override(const Options *options, OpAmp *opamp) {
    static const OptionId setters[OPAMP_FIGURES] = {[OPAMP_GAIN] = OPT_opamp_gain,
                                                    [OPAMP_GBW] = OPT_opamp_gbw,
                                                    [OPAMP_SLEW] = OPT_opamp_slew,
                                                    [OPAMP_OFFSET] = OPT_opamp_offset,
                                                    [OPAMP_BIAS_CURRENT] = OPT_opamp_bias,
                                                    [OPAMP_OUTPUT_OHMS] = OPT_opamp_rout,
                                                    [OPAMP_HEADROOM] = OPT_opamp_headroom,
                                                    [OPAMP_CURRENT_LIMIT] = OPT_opamp_limit,
                                                    [OPAMP_SUPPLY_CURRENT] = OPT_opamp_quiescent};
    for (OpAmpFigure figure = 0; figure < OPAMP_FIGURES; figure++)
        opamp->figures[figure] = option_number_or(options, setters[figure], opamp->figures[figure]);
}

const OpAmp *opamp_find_preset(const char *name) {
    for (size_t k = 0; k < COUNT_OF(presets); k++)
        if (span_is(span_of(name), presets[k].name))
            return &presets[k];
    return NULL;
}

bool opamp_load(const Options *options, const Monitor *monitor, OpAmp *opamp, Error *error) {
    const char *choice = options->opamp;
    const OpAmp *preset = opamp_find_preset(choice);
    if (preset) {
        *opamp = *preset;
        opamp_override(options, opamp);
        return true;
    }
    *opamp = modest;
    char *path = file_resolve(option_file(options, OPT_opamp), choice, error);
    bool ok = path != NULL;
    if (ok && access(path, F_OK) != 0)
        ok = FAIL(error, "%s: '%s' is neither a file nor a preset (TL072, LM741, LM358, OP07)",
                  option_place(options, OPT_opamp), path);
    ok = ok && opamp_load_vendor(options, path, monitor, opamp, error);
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
