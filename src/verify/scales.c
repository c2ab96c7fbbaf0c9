#include "verify/scales.h"

#include "spice/prepare.h"

static bool take_our_own(const Network *network, const Options *options, CellId parts, Scales *scales,
                         Error *error) {
    CircuitSpec spec;
    Circuit circuit = {0};
    const bool ok = circuit_spec_prepare(options, parts, NULL, &spec, error) &&
                    circuit_build(network, &spec, NULL, &circuit, error);
    scales->seconds_per_unit = circuit.seconds_per_unit, scales->volts_per_unit = circuit.volts_per_unit;
    circuit_free(&circuit);
    circuit_spec_free(&spec);
    return ok;
}

bool scales_find(const Network *network, const Options *options, CellId parts, const DeckHeader *header,
                 Scales *scales, Error *error) {
    const bool complete = options->tau > 0 && options->volts_per_unit != 0;
    const bool has_zero = option_is_set(options, OPT_zero_volts);
    *scales = (Scales){header->seconds_per_unit, header->volts_per_unit, options->zero_volts,
                       header->single_supply && !has_zero};
    if (options->single_supply && !has_zero && !header->ours)
        scales->zero_volts = rail_volts(options);
    if (!header->ours && !complete && !take_our_own(network, options, parts, scales, error))
        return false;
    if (header->ours ? option_is_given(options, OPT_tau) : options->tau > 0)
        scales->seconds_per_unit = options->tau;
    scales->volts_per_unit = option_number_or(options, OPT_volts_per_unit, scales->volts_per_unit);
    return scales->volts_per_unit != 0 ||
           FAIL(error, "%s: the scale must not be 0", option_place(options, OPT_volts_per_unit));
}

void scales_warn_if_assumed(const Options *options, Scales scales, const Monitor *monitor) {
    if (!option_is_set(options, OPT_tau))
        monitor_warn(monitor, "--tau is not given, so a time unit is taken as %g s", scales.seconds_per_unit);
    if (!option_is_set(options, OPT_zero_volts) && scales.zero_volts != 0)
        monitor_warn(monitor,
                     "--zero-volts is not given, so V = 0 is taken as %g V, half the supply; give 0 for "
                     "volts that were measured from the mid-rail",
                     scales.zero_volts);
    if (!option_is_set(options, OPT_volts_per_unit))
        monitor_warn(monitor, "--volts-per-unit is not given, so V = 1 is taken as %g V",
                     scales.volts_per_unit);
}
