#include "verify/deck_case.h"

#include "base/memory.h"
#include "netlist/feedback.h"
#include "netlist/subcircuits.h"
#include "setup/setup.h"
#include "verify/recording.h"
#include "verify/scales.h"

#include <math.h>

static bool play_deck(const void *deck, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *error) {
    return user_deck_simulate(deck, transient, sink, monitor, simulation, error);
}

Subject subject_of_deck(const UserDeck *deck) {
    return (Subject){.play = play_deck,
                     .foreign = true,
                     .context = deck,
                     .doubt = deck->may_hide_a_short ? DOUBT_JOINED : DOUBT_NONE};
}

/* A deck that is a trial itself is drawn a second time. */
static PartTolerances tolerances_after_drawing(const Options *options, const DeckHeader *header) {
    const PartTolerances before = header->drawn ? header->tolerances : (PartTolerances){0};
    return (PartTolerances){
        fmin(0.99, (1 + before.resistor) * (1 + options->resistor_tol) - 1),
        fmin(0.99, (1 + before.capacitor) * (1 + options->capacitor_tol) - 1), before.supply,
        (before.offset_volts > 0 ? before.offset_volts : USUAL_OFFSET_VOLTS) + options->offset_tol};
}

/* --parts wins over what the deck says of itself. */
bool deck_case_load(const Network *network, const Options *options, bool drawn, const Monitor *monitor,
                    DeckCase *found, Error *error) {
    const DeckHeader *header = &found->deck.header;
    *found = (DeckCase){.network = *network};
    if (!user_deck_load(options->deck, network->n, options, monitor, &found->deck, error))
        return false;
    found->parts = header->ours && !option_is_set(options, OPT_parts) ? header->parts : options->parts;
    const PartTolerances stated = tolerances_stated(options, (PartTolerances){0});
    found->criteria =
        criteria_of(options, found->parts, drawn || header->drawn || stated.resistor + stated.capacitor > 0);
    found->tolerances =
        drawn ? tolerances_after_drawing(options, header) : tolerances_stated(options, header->tolerances);
    return true;
}

unsigned deck_case_circumstances(const DeckCase *found) {
    const bool is_ideal = found->deck.header.ours && found->parts == CELL_IDEAL;
    return WITH_DECK | NO_OWN_CIRCUIT | (is_ideal ? WITH_IDEAL_DECK : 0);
}

/* The failure ends the run. */
static bool take_only_first_point(void *trace, double time, const double *outputs, Error *error) {
    const Sink first = trace_first_point_sink(trace);
    return first.accept(first.context, time, outputs, error) && FAIL(error, "the start is known");
}

/* A short between two neurons makes them start alike. From such a start the equations may keep them alike
 * too, so the start that the short made would hide it. */
static bool look_for_joined_neurons(const Trace *first, const Monitor *monitor, DeckCase *found,
                                    Error *error) {
    const SpiceCard *clash;
    if (!user_deck_find_clashing_start(&found->deck, &clash, error))
        return false;
    for (size_t i = 0; clash && i < first->n; i++) {
        for (size_t j = 0; j < i; j++) {
            if (fabs(first->outputs[i] - first->outputs[j]) > found->criteria.tolerance)
                continue;
            monitor_warn(monitor,
                         "%s:%ld: this gives a node a second start, and neurons %zu and %zu start alike; are "
                         "they shorted?",
                         clash->path, clash->line, j + 1, i + 1);
            found->deck.may_hide_a_short = true;
            return true;
        }
    }
    return true;
}

static bool observe_start(const Options *options, const Monitor *monitor, DeckCase *found, Error *error) {
    const Network *network = &found->network;
    Transient brief =
        transient_plan(network, 1 / network_fastest_rate(network), found->criteria.tolerance, 1);
    Simulation simulation;
    Trace first;
    brief.timeout_seconds = options->timeout;
    const bool ok =
        trace_init(&first, network->n, 1, 1, error) &&
        (user_deck_simulate(&found->deck, &brief, (Sink){take_only_first_point, &first, trace_forget},
                            monitor, &simulation, error) ||
         first.rows) &&
        look_for_joined_neurons(&first, monitor, found, error) &&
        ALLOCATE(found->observed_start, network->n, error);
    if (ok) {
        start_from_outputs(network, first.outputs, found->observed_start);
        found->network = network_starting_at(network, found->observed_start);
    }
    trace_free(&first);
    return ok;
}

static bool is_random(const Options *options) {
    return span_is(span_of(option_text(options, option_is_set(options, OPT_u0) ? OPT_u0 : OPT_v0)), "random");
}

/* The pins' order may be a guess, and a comparator has such feedback on purpose. So the simulation decides.
 */
static bool look_for_latches(UserDeck *deck, const Monitor *monitor, Plan *plan, Error *error) {
    Part opamp = parts_of(&deck->netlist, BLOCK_COMMON, 0);
    if (!feedback_next_positive(&opamp))
        return true;
    monitor_warn(monitor, "%s:%ld: the feedback of %s goes to its + input; are its inputs swapped?",
                 opamp.statement->card.path, opamp.statement->card.line, part_reference(&opamp).text);
    return plan_resolve_fast_growth(plan, deck->netlist.scales.seconds_per_unit, error);
}

/* A mid-rail that a divider makes is never exactly half the supply, and the outputs move with it. */
static void prefer_own_mid_rail(const Options *options, Netlist *netlist) {
    if (options->single_supply && !option_is_set(options, OPT_zero_volts) &&
        parts_touch_node(parts_of(netlist, BLOCK_COMMON, 0), MID_RAIL))
        netlist->scales.is_about_mid_rail = true, netlist->scales.zero_volts = 0;
}

/* A deck of ours that was made for this very start is held to it, so that an edited start is caught. */
bool deck_case_plan(const Options *options, const Monitor *monitor, DeckCase *found, Plan *plan,
                    Error *error) {
    UserDeck *deck = &found->deck;
    const Network *network = &found->network;
    const bool start_is_known =
        start_is_given(options) || deck->header.start_checksum == network_start_checksum(network);
    if (!scales_find(network, options, found->parts, &deck->header, &deck->netlist.scales, error))
        return false;
    prefer_own_mid_rail(options, &deck->netlist);
    deck->may_hide_a_short = false;
    if ((!start_is_known && !observe_start(options, monitor, found, error)) ||
        !plan_make(network, options, found->criteria, monitor, plan, error))
        return false;
    const double own = deck->stop_seconds / deck->netlist.scales.seconds_per_unit,
                 planned = plan->survey.t_end;
    if (own > 0 && own < 0.5 * planned)
        monitor_warn(monitor,
                     "%s: its .tran ends at t = %.3g, too early to judge by, so it is simulated to t = %g",
                     deck->path, own, planned);
    if (start_is_given(options) && is_random(options) &&
        deck->header.start_checksum != network_start_checksum(network))
        monitor_warn(monitor,
                     "%s keeps its own start, and a random one will differ from it; leave out --v0 and --u0",
                     deck->path);
    if (!subcircuits_find_opamps(&deck->netlist, error))
        return false;
    if (!deck->header.ours) {
        scales_warn_if_assumed(options, deck->netlist.scales, monitor);
        if (!user_deck_warn_of_idle_starts(deck, monitor, error))
            return false;
    }
    return (plan->duration_is_given || own <= planned * (1 + 1e-9) ||
            plan_set_duration(plan, network, own, error)) &&
           look_for_latches(deck, monitor, plan, error);
}

void deck_case_free(DeckCase *found) {
    user_deck_free(&found->deck);
    free(found->observed_start);
    *found = (DeckCase){0};
}
