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

/* --parts wins over what the deck or the record says of itself. */
static void set_criteria(const Task *task, CellId apparent, bool drawn, Checked *checked) {
    checked->parts = option_is_set(task->options, OPT_parts) ? task->options->parts : apparent;
    checked->criteria = criteria_of(task->options, checked->parts, drawn);
}

/* What is not given is as in our own circuit for these options, so that its waveforms need nothing more. */
static bool find_scales(Task *task, const DeckHeader *header, Checked *checked) {
    Scales *scales = &checked->scales;
    const Options *options = task->options;
    const bool complete = option_is_set(options, OPT_tau) && option_is_set(options, OPT_volts_per_unit);
    *scales = (Scales){header->seconds_per_unit, header->volts_per_unit, options->zero_volts};
    if (!header->ours && !complete) {
        Circuit circuit = {0};
        const bool ok = circuit_spec_prepare(options, checked->parts, NULL, &task->spec, task->error) &&
                        circuit_build(task->network, &task->spec, NULL, &circuit, task->error);
        scales->seconds_per_unit = circuit.seconds_per_unit, scales->volts_per_unit = circuit.volts_per_unit;
        circuit_free(&circuit);
        if (!ok)
            return false;
    }
    if (header->ours ? option_is_given(options, OPT_tau) : option_is_set(options, OPT_tau))
        scales->seconds_per_unit = options->tau;
    scales->volts_per_unit = option_number_or(options, OPT_volts_per_unit, scales->volts_per_unit);
    return scales->volts_per_unit != 0 ||
           FAIL(task->error, "%s: the scale must not be 0", option_place(options, OPT_volts_per_unit));
}

static bool start_as_observed(Task *task, const double *outputs) {
    double *start = task_restart(task);
    if (start)
        start_from_outputs(&task->as_set_up, outputs, start);
    return start != NULL;
}

static bool observe_start(Task *task, const UserDeck *deck, double tolerance) {
    Transient brief = transient_plan(task->network, 1 / network_fastest_rate(task->network), tolerance, 1);
    Simulation simulation;
    Trace first;
    brief.timeout_seconds = task->options->timeout;
    const bool ok = trace_init(&first, deck->n, 1, 1, task->error) &&
                    user_deck_simulate(deck, false, &brief, trace_first_point_sink(&first), task->monitor,
                                       &simulation, task->error) &&
                    start_as_observed(task, first.outputs);
    trace_free(&first);
    return ok;
}

/* A deck of ours that was made for this very start is held to it, so that an edited start is caught. */
static bool prepare_deck(Task *task, Checked *checked) {
    UserDeck *deck = &checked->deck;
    if (!user_deck_load(checked->path, NULL, task->network->n, task->options, task->monitor, deck,
                        task->error))
        return false;
    const DeckHeader *header = &deck->header;
    set_criteria(task,
                 !header->ours  ? task->options->parts
                 : header->real ? CELL_REAL
                                : CELL_IDEAL,
                 header->drawn, checked);
    const bool is_ideal = header->ours && checked->parts == CELL_IDEAL;
    if (!task_report_idle(task,
                          WITH_DECK | NO_OWN_CIRCUIT | AS_DESIGNED | (is_ideal ? WITH_IDEAL_DECK : 0)) ||
        !find_scales(task, header, checked))
        return false;
    deck->scales = checked->scales;
    checked->subject = (Subject){.play = play_deck, .foreign = true, .context = deck};
    checked->start_is_observed = !start_is_given(task->options) &&
                                 deck->header.start_checksum != network_start_checksum(task->network);
    if ((checked->start_is_observed && !observe_start(task, deck, checked->criteria.tolerance)) ||
        !plan_make(task->network, task->options, checked->criteria, task->monitor, &task->plan, task->error))
        return false;
    const double own = deck->stop_seconds / deck->scales.seconds_per_unit, planned = task->plan.survey.t_end;
    if (own > 0 && own < 0.5 * planned)
        monitor_warn(task->monitor,
                     "%s: its .tran ends at t = %.3g, too early to judge by, so it is simulated to t = %g",
                     checked->path, own, planned);
    return task->plan.duration_is_given || own <= planned * (1 + 1e-9) ||
           plan_set_duration(&task->plan, task->network, own, task->error);
}

/* A bench has real parts, whatever else is said. */
static bool prepare_record(Task *task, Checked *checked) {
    Record record;
    Doubt doubt = DOUBT_NONE;
    bool ok = record_read(checked->path, &record, task->error);
    set_criteria(task, record.simulated ? task->options->parts : CELL_REAL, false, checked);
    ok = ok && task_report_idle(task, WITH_WAVES | NO_OWN_CIRCUIT) &&
         find_scales(task, &(DeckHeader){0}, checked) &&
         recording_prepare(&record, task->network, task->options, checked->scales,
                           checked->criteria.tolerance, &checked->recording, task->error);
    record_free(&record);
    checked->start_is_observed = !start_is_given(task->options);
    ok =
        ok && (!checked->start_is_observed || start_as_observed(task, checked->recording.trace.outputs)) &&
        plan_make(task->network, task->options, checked->criteria, task->monitor, &task->plan, task->error) &&
        recording_fit_plan(&checked->recording, task->network, &task->plan, &doubt, task->error);
    checked->subject = subject_of_recording(&checked->recording, doubt);
    return ok;
}

static bool warn_of_assumed_scales(const Task *task, const Checked *checked) {
    if (!checked->deck.header.ours && !option_is_set(task->options, OPT_tau))
        monitor_warn(task->monitor, "--tau is not given, so a time unit is taken as %g s",
                     checked->scales.seconds_per_unit);
    if (!checked->deck.header.ours && !option_is_set(task->options, OPT_volts_per_unit))
        monitor_warn(task->monitor, "--volts-per-unit is not given, so V = 1 is taken as %g V",
                     checked->scales.volts_per_unit);
    return true;
}

bool checked_prepare(Task *task, Checked *checked) {
    const Options *options = task->options;
    const bool is_deck = option_is_set(options, OPT_deck);
    *checked = (Checked){.path = option_text(options, is_deck ? OPT_deck : OPT_waves)};
    if (is_deck && option_is_set(options, OPT_waves))
        return FAIL(task->error, "%s: there is also a --deck; check one at a time",
                    option_place(options, OPT_waves));
    if (checked->path)
        return (is_deck ? prepare_deck : prepare_record)(task, checked) &&
               warn_of_assumed_scales(task, checked);
    if (options->trial && options->budget)
        return FAIL(task->error, "--budget: it explains the circuit as designed; leave out --trial");
    if (!task_report_idle(task, NO_USERS_CIRCUIT | (options->trial ? 0 : AS_DESIGNED) |
                                    circuit_circumstances(options)) ||
        !task_design(task))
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
    const bool ok = text && user_deck_load("the generated deck", text, task->network->n, &(Options){0}, NULL,
                                           &checked->deck, task->error);
    checked->deck.scales = checked->scales;
    free(text);
    return ok;
}

void checked_free(Checked *checked) {
    user_deck_free(&checked->deck);
    trace_free(&checked->recording.trace);
}
