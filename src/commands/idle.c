#include "commands/idle.h"

#include <string.h>

static bool builds_circuit(OptionId id) {
    const char *group = option_table[id].about.group;
    return strcmp(group, "circuit") == 0 || strcmp(group, "real parts") == 0 || id == OPT_SOLVER;
}

static bool draws_parts(OptionId id) {
    return id >= OPT_RESISTOR_TOL && id <= OPT_DISTRIBUTION;
}

static const char *why_in_run(const Settings *settings, OptionId id) {
    const int engine = settings_choice(settings, OPT_ENGINE);
    if (builds_circuit(id) && engine != ENGINE_SPICE)
        return "without --engine spice, since no circuit is simulated";
    if ((id == OPT_DT && engine != ENGINE_EULER) || (id == OPT_UPDATE && engine == ENGINE_SPICE) ||
        (id == OPT_THRESHOLD && engine != ENGINE_DISCRETE))
        return id == OPT_THRESHOLD ? "without --engine discrete; graded neurons take --bias"
                                   : "with this --engine";
    return NULL;
}

static const char *why(const Settings *settings, Use use, OptionId id) {
    const bool is_deck = settings_has(settings, OPT_DECK),
               is_users = use == USE_CHECK && (is_deck || settings_has(settings, OPT_WAVES));
    if (id == OPT_RAMP_TIME && !settings_has(settings, OPT_GAIN_TO))
        return "without --gain-to";
    if (use == USE_RUN)
        return why_in_run(settings, id);
    if (id == OPT_THRESHOLD || id == OPT_UPDATE)
        return "here; it is for run";
    if (is_users && (draws_parts(id) || id == OPT_SOLVER || id == OPT_TEMPLATES || id == OPT_DIALECT ||
                     id == (is_deck ? OPT_T_ZERO : OPT_STATE_NODES)))
        return is_deck ? "with --deck" : "with --waves";
    if (use != USE_STUDY && draws_parts(id) && !settings_has(settings, OPT_TRIAL))
        return "without --trial: this is the circuit as designed; montecarlo gives the yield";
    return NULL;
}

/* A network file's other settings serve several commands, and need no word. But whoever names a circuit there
 * would take ours for it. */
static void warn_of_another_circuit(const Task *task, OptionId id) {
    if (settings_has(&task->settings, id))
        monitor_warn(task->monitor, "%s has no effect here: this is hopspice's own circuit",
                     settings_place(&task->settings, id));
}

void idle_warn(const Task *task, Use use) {
    if (use == USE_NETLIST ||
        (use == USE_RUN && settings_choice(&task->settings, OPT_ENGINE) == ENGINE_SPICE)) {
        warn_of_another_circuit(task, OPT_DECK);
        warn_of_another_circuit(task, OPT_WAVES);
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const char *reason = settings_has(task->given, id) ? why(&task->settings, use, id) : NULL;
        if (reason)
            monitor_warn(task->monitor, "%s has no effect %s", settings_place(task->given, id), reason);
    }
}
