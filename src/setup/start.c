/* The state at t = 0. */
#include "base/random.h"
#include "formats/matrix/vector.h"
#include "setup/cue.h"
#include "setup/setup.h"

#include <math.h>
#include <string.h>

bool start_is_default(const Options *options) {
    return !option_is_set(options, OPT_v0) && !option_is_set(options, OPT_u0);
}

bool start_is_given(const Options *options) {
    return option_is_given(options, OPT_v0) || option_is_given(options, OPT_u0);
}

static bool draw(const Options *options, bool as_outputs, const Network *network, double *start,
                 Error *error) {
    const Transfer *transfer = &network->transfer;
    const double spread = options->spread;
    if (as_outputs && spread > 1)
        return FAIL(error,
                    "%s: %g would put random outputs outside their range; give at most 1, or use --u0 random",
                    option_place(options, OPT_spread), spread);
    Random random = random_stream(options->seed, STREAM_START, 0);
    const double mean = option_number_or(options, OPT_mean, as_outputs ? transfer_centre(transfer) : 0);
    for (size_t i = 0; i < network->n; i++)
        start[i] = mean + (as_outputs ? transfer_swing(transfer) * random_uniform(&random, -spread, spread)
                                      : spread * random_normal(&random));
    return true;
}

static bool outputs_to_inputs(const char *place, bool two_state, const Network *network, double *start,
                              Error *error) {
    const Transfer *transfer = &network->transfer;
    for (size_t i = 0; i < network->n; i++) {
        const double v = start[i];
        if (two_state && fabs(v - transfer_centre(transfer)) == transfer_swing(transfer)) {
            start[i] = v - transfer_centre(transfer);
            continue;
        }
        if (v <= transfer_end(transfer, -1) || v >= transfer_end(transfer, 1))
            return FAIL(error,
                        "%s: neuron %zu has %g, but an output must lie strictly between %g and %g; "
                        "move it inside, or give the input with --u0",
                        place, i + 1, v, transfer_end(transfer, -1), transfer_end(transfer, 1));
        start[i] = transfer_input(transfer, v);
    }
    return true;
}

static bool read_start(const Options *options, OptionId id, const Recipe *recipe, const Network *network,
                       double *start, Error *error) {
    const char *text = option_text(options, id);
    const bool random = !text || strcmp(text, "random") == 0;
    bool is_cue = false;
    if (!random && !cue_resolve(options, id, recipe, network->n, start, &is_cue, error))
        return false;
    if (!is_cue && (options->flip > 0 || options->hide > 0))
        return FAIL(error, "%s: this needs a cue as the start, such as --u0 pattern:NAME",
                    option_place(options, options->flip > 0 ? OPT_flip : OPT_hide));
    if (!is_cue)
        return random ? draw(options, id == OPT_v0, network, start, error)
                      : vector_resolve(options, id, network->n, start, error);
    const double strength = option_number_or(options, OPT_strength, id == OPT_v0 ? 0.5 : 1);
    for (size_t i = 0; i < network->n; i++) {
        start[i] *= strength;
        if (id == OPT_v0)
            start[i] = transfer_centre(&network->transfer) + transfer_swing(&network->transfer) * start[i];
    }
    return true;
}

bool setup_start(const Options *options, const Recipe *recipe, const Network *network, double *start,
                 Error *error) {
    if (option_is_set(options, OPT_v0) && option_is_set(options, OPT_u0))
        return FAIL(error, "%s: the start is also given by %s; keep one", option_place(options, OPT_u0),
                    option_place(options, OPT_v0));
    const OptionId id = option_is_set(options, OPT_u0) ? OPT_u0 : OPT_v0;
    const char *place = option_place(options, id);
    if (!read_start(options, id, recipe, network, start, error))
        return false;
    if (id == OPT_v0)
        return outputs_to_inputs(place, options->engine == ENGINE_DISCRETE, network, start, error);
    for (size_t i = 0; i < network->n; i++)
        if (fabs(start[i]) > 1e30)
            return FAIL(error, "%s: neuron %zu has %g, which is out of range", place, i + 1, start[i]);
    return true;
}
