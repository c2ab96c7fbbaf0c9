#include "commands/subjects.h"

#include "spice/deck.h"
#include "spice/follower.h"
#include "trials/draw.h"

#include <math.h>
#include <stdlib.h>

static bool play_deck(const void *deck, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *error) {
    return user_deck_simulate(deck, false, transient, sink, monitor, simulation, error);
}

static bool assume_real_parts(Task *task) {
    return settings_has(&task->settings, OPT_PARTS) ||
           settings_set(&task->settings, OPT_PARTS, "real", NULL, 0, task->error);
}

/* The header says which tolerance applies, unless --parts or --tol does. */
static bool follow_header(Task *task, const UserDeck *deck) {
    Settings *settings = &task->settings;
    if (deck->header.drawn && !draw_assume_tolerance(settings, task->error))
        return false;
    if (deck->header.real || settings_has(settings, OPT_PARTS))
        return assume_real_parts(task);
    if (circuit_wants_real_parts(settings))
        monitor_warn(
            task->monitor,
            "%s: its header says ideal parts, so options of real parts have no effect without --parts real",
            deck->path);
    return settings_set(settings, OPT_PARTS, "ideal", NULL, 0, task->error);
}

/* What is not given is as in our own circuit for these options, so that its waveforms need nothing more. */
static bool find_scales(Task *task, const DeckHeader *header, Scales *scales) {
    const Settings *settings = &task->settings;
    const bool complete = settings_has(settings, OPT_TAU) && settings_has(settings, OPT_VOLTS_PER_UNIT);
    *scales =
        (Scales){header->seconds_per_unit, header->volts_per_unit, settings_number(settings, OPT_ZERO_VOLTS)};
    if (!header->ours && !complete) {
        Circuit circuit = {0};
        const bool ok = circuit_spec_prepare(settings, NULL, &task->spec, task->error) &&
                        circuit_build(&task->network, &task->spec, NULL, &circuit, task->error);
        scales->seconds_per_unit = circuit.seconds_per_unit, scales->volts_per_unit = circuit.volts_per_unit;
        circuit_free(&circuit);
        if (!ok)
            return false;
    }
    scales->seconds_per_unit =
        settings_number_or(header->ours ? task->given : settings, OPT_TAU, scales->seconds_per_unit);
    scales->volts_per_unit = settings_number_or(settings, OPT_VOLTS_PER_UNIT, scales->volts_per_unit);
    return scales->volts_per_unit != 0 ||
           FAIL(task->error, "%s: the scale must not be 0", settings_place(settings, OPT_VOLTS_PER_UNIT));
}

static bool take_start(void *network, double time, const double *outputs, Error *error) {
    (void)time, (void)error;
    if (isnan(((Network *)network)->start[0]))
        start_from_outputs(network, outputs);
    return true;
}

static bool observe_start(Task *task, const UserDeck *deck) {
    Transient brief = transient_plan(&task->network, 1 / network_fastest_rate(&task->network),
                                     plan_tolerance(&task->settings), 1);
    Simulation simulation;
    brief.timeout_seconds = settings_number(&task->settings, OPT_TIMEOUT);
    task->network.start[0] = NAN;
    return user_deck_simulate(deck, false, &brief, (Sink){take_start, &task->network, NULL}, task->monitor,
                              &simulation, task->error);
}

/* A deck of ours that was made for this very start is held to it, so that an edited start is caught. */
static bool prepare_deck(Task *task, Checked *checked) {
    UserDeck *deck = &checked->deck;
    if (!user_deck_load(checked->path, NULL, task->network.n, &task->settings, task->monitor, deck,
                        task->error) ||
        (deck->header.ours && !follow_header(task, deck)) ||
        !find_scales(task, &deck->header, &checked->scales))
        return false;
    deck->scales = checked->scales;
    checked->subject = (Subject){.play = play_deck, .foreign = true, .context = deck};
    checked->start_is_observed = start_is_default(task->given) &&
                                 deck->header.start_checksum != network_start_checksum(&task->network);
    if ((checked->start_is_observed && !observe_start(task, deck)) ||
        !plan_make(&task->network, &task->settings, task->monitor, &task->plan, task->error))
        return false;
    const double own = deck->stop_seconds / deck->scales.seconds_per_unit, planned = task->plan.survey.t_end;
    if (own > 0 && own < 0.5 * planned)
        monitor_warn(task->monitor,
                     "%s: its .tran ends at t = %.3g, too early to judge by, so it is simulated to t = %g",
                     checked->path, own, planned);
    return task->plan.duration_is_given || own <= planned * (1 + 1e-9) ||
           plan_set_duration(&task->plan, &task->network, own, task->error);
}

/* A bench has real parts, whatever else is said. */
static bool prepare_record(Task *task, Checked *checked) {
    Record record;
    Doubt doubt = DOUBT_NONE;
    bool ok = record_read(checked->path, &record, task->error) &&
              (record.simulated || assume_real_parts(task)) &&
              find_scales(task, &(DeckHeader){0}, &checked->scales) &&
              recording_prepare(&record, &task->network, &task->settings, checked->scales,
                                plan_tolerance(&task->settings), &checked->recording, task->error);
    record_free(&record);
    checked->start_is_observed = start_is_default(task->given);
    if (ok && checked->start_is_observed)
        start_from_outputs(&task->network, checked->recording.trace.outputs);
    ok = ok && plan_make(&task->network, &task->settings, task->monitor, &task->plan, task->error) &&
         recording_fit_plan(&checked->recording, &task->network, &task->plan, &doubt, task->error);
    checked->subject = subject_of_recording(&checked->recording, doubt);
    return ok;
}

static bool warn_of_assumed_scales(const Task *task, const Checked *checked) {
    if (!checked->deck.header.ours && !settings_has(&task->settings, OPT_TAU))
        monitor_warn(task->monitor, "--tau is not given, so a time unit is taken as %g s",
                     checked->scales.seconds_per_unit);
    if (!checked->deck.header.ours && !settings_has(&task->settings, OPT_VOLTS_PER_UNIT))
        monitor_warn(task->monitor, "--volts-per-unit is not given, so V = 1 is taken as %g V",
                     checked->scales.volts_per_unit);
    return true;
}

bool checked_prepare(Task *task, Checked *checked) {
    static const OptionId of_own_circuit[] = {OPT_BUDGET, OPT_BOM, OPT_SCHEMATIC, OPT_TRIAL};
    const Settings *settings = &task->settings;
    const bool is_deck = settings_has(settings, OPT_DECK);
    *checked = (Checked){.path = settings_text(settings, is_deck ? OPT_DECK : OPT_WAVES)};
    if (is_deck && settings_has(settings, OPT_WAVES))
        return FAIL(task->error, "%s: there is also a --deck; check one at a time",
                    settings_place(settings, OPT_WAVES));
    for (size_t k = 0; checked->path && k < sizeof of_own_circuit / sizeof *of_own_circuit; k++)
        if (settings_has(task->given, of_own_circuit[k]))
            return FAIL(task->error, "%s: this needs hopspice's own circuit; leave out --%s",
                        settings_place(settings, of_own_circuit[k]), is_deck ? "deck" : "waves");
    for (OptionId id = OPT_NODES; !checked->path && id <= OPT_T_ZERO; id++)
        if (settings_has(task->given, id))
            return FAIL(task->error, "%s: this describes a circuit of yours; name it with --deck or --waves",
                        settings_place(settings, id));
    if (settings_has(settings, OPT_TRIAL) && settings_switch(settings, OPT_BUDGET))
        return FAIL(task->error, "--budget: it explains the circuit as designed; leave out --trial");
    if (checked->path) /* a dialect or an offset must not loosen the tolerance as a sign of real parts */
        return settings_set(&task->settings, OPT_DIALECT, NULL, NULL, 0, task->error) &&
               settings_set(&task->settings, OPT_OFFSET_TOL, NULL, NULL, 0, task->error) &&
               (is_deck ? prepare_deck : prepare_record)(task, checked) &&
               warn_of_assumed_scales(task, checked);
    if (!task_design(task))
        return false;
    checked->subject = subject_of_circuit(&task->circuit);
    checked->scales = (Scales){task->circuit.seconds_per_unit, task->circuit.volts_per_unit, 0};
    return true;
}

bool checked_load_own_deck(Task *task, Checked *checked) {
    char *text = text_written(
        deck_write,
        &(Deck){.circuit = &task->circuit, .transient = &task->plan.transient, .use = DECK_FOR_WORKER},
        task->error);
    const bool ok = text && user_deck_load("the generated deck", text, task->network.n, &(Settings){0}, NULL,
                                           &checked->deck, task->error);
    checked->deck.scales = checked->scales;
    free(text);
    return ok;
}

void checked_free(Checked *checked) {
    user_deck_free(&checked->deck);
    trace_free(&checked->recording.trace);
}
