#include "support/decks.h"

#include "verify/deck_case.h"

enum { SAMPLES = 31 };

double deck_sample(const char *network, const char *deck, const char *design, Solver solver, Trace *trace,
                   Simulation *simulation) {
    Fixture fixture;
    DeckCase found;
    Plan plan;
    char options[1000];
    snprintf(options, sizeof options, "deck=%s %s", deck, design);
    fixture_load(&fixture, network, options);
    fixture_build(&fixture);
    assert_ok(deck_case_load(&fixture.network, &fixture.options, false, NULL, &found, &error) &&
              fixture_plan(&fixture, &plan) &&
              trace_init(trace, fixture.network.n, SAMPLES, plan.transient.t_end, &error));
    found.deck.netlist.scales = fixture.circuit.netlist.scales;
    plan.transient.solver = solver;
    plan.transient.output_times = trace->times, plan.transient.output_time_count = SAMPLES;
    assert_ok(
        user_deck_simulate(&found.deck, &plan.transient, trace_sample_sink(trace), NULL, simulation, &error));
    assert_int_equal(trace->rows, SAMPLES);
    const double tolerance = plan.transient.tolerance;
    plan_free(&plan);
    deck_case_free(&found);
    fixture_free(&fixture);
    return tolerance;
}
