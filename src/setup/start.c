/* The state at t = 0. */
#include "base/random.h"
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

static bool outputs_to_inputs(const char *place, Network *network, Error *error) {
    const Transfer *transfer = &network->transfer;
    for (size_t i = 0; i < network->n; i++) {
        const double v = network->start[i];
        if (fabs(v - transfer_centre(transfer)) >= transfer_swing(transfer))
            return FAIL(error,
                        "%s: neuron %zu has %g, but an output must lie strictly between %d and 1; "
                        "move it inside, or give the input with --u0",
                        place, i + 1, v, transfer->unipolar ? 0 : -1);
        network->start[i] = transfer_input(transfer, v);
    }
    return true;
}

bool setup_start(const Settings *settings, Network *network, Error *error) {
    if (settings_has(settings, OPT_V0) && settings_has(settings, OPT_U0))
        return FAIL(error, "%s: the start is also given by %s; keep one", settings_place(settings, OPT_U0),
                    settings_place(settings, OPT_V0));
    const OptionId id = settings_has(settings, OPT_U0) ? OPT_U0 : OPT_V0;
    const char *text = settings_text(settings, id), *place = settings_place(settings, id);
    if (!(!text || strcmp(text, "random") == 0
              ? draw(settings, id == OPT_V0, network, error)
              : vector_resolve(settings, id, network->n, network->start, error)))
        return false;
    if (id == OPT_V0)
        return outputs_to_inputs(place, network, error);
    for (size_t i = 0; i < network->n; i++)
        if (fabs(network->start[i]) > 1e30)
            return FAIL(error, "%s: neuron %zu has %g, which is out of range", place, i + 1,
                        network->start[i]);
    return true;
}
