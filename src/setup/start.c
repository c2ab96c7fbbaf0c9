/* The state at t = 0. */
#include "base/random.h"
#include "setup/cue.h"
#include "setup/setup.h"
#include "setup/vector.h"

#include <math.h>
#include <string.h>

bool start_is_default(const Settings *settings) {
    return !settings_has(settings, OPT_V0) && !settings_has(settings, OPT_U0);
}

static bool draw(const Settings *settings, bool as_outputs, Network *network, Error *error) {
    const Transfer *transfer = &network->transfer;
    const double spread = settings_number(settings, OPT_SPREAD);
    if (as_outputs && spread > 1)
        return FAIL(error,
                    "%s: %g would put random outputs outside their range; give at most 1, or use --u0 random",
                    settings_place(settings, OPT_SPREAD), spread);
    Random random = random_stream(settings_count(settings, OPT_SEED), STREAM_START, 0);
    for (size_t i = 0; i < network->n; i++)
        network->start[i] = as_outputs
                                ? transfer_centre(transfer) +
                                      transfer_swing(transfer) * random_uniform(&random, -spread, spread)
                                : spread * random_normal(&random);
    return true;
}

static bool outputs_to_inputs(const char *place, bool two_state, Network *network, Error *error) {
    const Transfer *transfer = &network->transfer;
    for (size_t i = 0; i < network->n; i++) {
        const double v = network->start[i];
        if (two_state && fabs(v - transfer_centre(transfer)) == transfer_swing(transfer)) {
            network->start[i] = v - transfer_centre(transfer);
            continue;
        }
        if (fabs(v - transfer_centre(transfer)) >= transfer_swing(transfer))
            return FAIL(error,
                        "%s: neuron %zu has %g, but an output must lie strictly between %d and 1; "
                        "move it inside, or give the input with --u0",
                        place, i + 1, v, transfer->unipolar ? 0 : -1);
        network->start[i] = transfer_input(transfer, v);
    }
    return true;
}

static bool read_start(const Settings *settings, OptionId id, const Recipe *recipe, Network *network,
                       Error *error) {
    const char *text = settings_text(settings, id);
    const bool random = !text || strcmp(text, "random") == 0;
    bool is_cue = false;
    if (!random && !cue_resolve(settings, id, recipe, network->n, network->start, &is_cue, error))
        return false;
    for (OptionId spoiler = OPT_FLIP; !is_cue && spoiler <= OPT_HIDE; spoiler++)
        if (settings_number(settings, spoiler) > 0)
            return FAIL(error, "%s: this needs a cue as the start, such as --u0 pattern:NAME",
                        settings_place(settings, spoiler));
    if (!is_cue)
        return random ? draw(settings, id == OPT_V0, network, error)
                      : vector_resolve(settings, id, network->n, network->start, error);
    const double strength = settings_number_or(settings, OPT_STRENGTH, id == OPT_V0 ? 0.5 : 1);
    for (size_t i = 0; i < network->n; i++) {
        network->start[i] *= strength;
        if (id == OPT_V0)
            network->start[i] =
                transfer_centre(&network->transfer) + transfer_swing(&network->transfer) * network->start[i];
    }
    return true;
}

bool setup_start(const Settings *settings, const Recipe *recipe, Network *network, Error *error) {
    if (settings_has(settings, OPT_V0) && settings_has(settings, OPT_U0))
        return FAIL(error, "%s: the start is also given by %s; keep one", settings_place(settings, OPT_U0),
                    settings_place(settings, OPT_V0));
    const OptionId id = settings_has(settings, OPT_U0) ? OPT_U0 : OPT_V0;
    const char *place = settings_place(settings, id);
    if (!read_start(settings, id, recipe, network, error))
        return false;
    if (id == OPT_V0)
        return outputs_to_inputs(place, settings_choice(settings, OPT_ENGINE) == ENGINE_DISCRETE, network,
                                 error);
    for (size_t i = 0; i < network->n; i++)
        if (fabs(network->start[i]) > 1e30)
            return FAIL(error, "%s: neuron %zu has %g, which is out of range", place, i + 1,
                        network->start[i]);
    return true;
}
