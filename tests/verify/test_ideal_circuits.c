/* A circuit of ideal parts is its equations. So however hard they are to simulate, it never fails. */
#include "base/random.h"
#include "support/support.h"

typedef enum { ORDINARY, HIGH_GAIN, HUGE_WEIGHTS, TINY_WEIGHTS, OSCILLATOR, SHORT_PULSES, RAMPS, KINDS } Kind;

typedef struct {
    Random random;
    Kind kind;
    size_t n;
    int mirror; /* T_ji over T_ij; 0 where they are unrelated */
    double t_end;
    FILE *stream;
} Draft;

static double power_of_ten(Draft *draft, double low, double high) {
    return pow(10, random_uniform(&draft->random, low, high));
}

static void put_vector(Draft *draft, const char *name, double low, double high) {
    fprintf(draft->stream, "<%s>", name);
    for (size_t i = 0; i < draft->n; i++)
        fprintf(draft->stream, " %.9g", random_uniform(&draft->random, low, high));
    fprintf(draft->stream, "</%s>\n", name);
}

/* An oscillator excites itself, and its other weights are antisymmetric. */
static void put_weights(Draft *draft, double scale) {
    double weights[ORACLE_NEURONS][ORACLE_NEURONS];
    const int mirror = draft->mirror;
    fputs("<weights>\n", draft->stream);
    for (size_t i = 0; i < draft->n; i++) {
        for (size_t j = 0; j < draft->n; j++) {
            weights[i][j] = mirror && j < i ? mirror * weights[j][i]
                            : mirror < 0 && j == i
                                ? random_uniform(&draft->random, 0.8, 1.6)
                                : 2 * scale * random_normal(&draft->random) / sqrt((double)draft->n);
            fprintf(draft->stream, "%.9g%c", weights[i][j], j + 1 < draft->n ? ' ' : '\n');
        }
    }
    fputs("</weights>\n", draft->stream);
}

/* From 1e-6 to 1e-2 of the run, and each with enough charge to matter. */
static void put_pulses(Draft *draft) {
    fputs("<pulses>", draft->stream);
    for (size_t count = 1 + random_below(&draft->random, 3); count > 0; count--) {
        const double width =
            draft->t_end * (random_below(&draft->random, 4) ? power_of_ten(draft, -6, -2) : 1e-6);
        const double from = draft->t_end * random_uniform(&draft->random, 0, 0.98);
        const size_t neuron = 1 + random_below(&draft->random, draft->n);
        fprintf(draft->stream, " %zu:%.12g:%.12g:%.6g", neuron, from, from + width,
                random_uniform(&draft->random, -3, 3) / width);
    }
    fputs("</pulses>\n", draft->stream);
}

static void put_ramps(Draft *draft) {
    const double final_gain = power_of_ten(draft, -0.3, 2), length = random_uniform(&draft->random, 0.2, 1);
    const double from = random_uniform(&draft->random, 0, 0.5),
                 height = random_uniform(&draft->random, -2, 2);
    fprintf(draft->stream,
            "<gain-to>%.6g</gain-to><ramp-time>%.6g</ramp-time><pwl>1:%.6g=0:%.6g=%.6g</pwl>\n", final_gain,
            length * draft->t_end, from * draft->t_end, (from + 0.4) * draft->t_end, height);
}

/* Returns whether it has the default tolerance, as half of them do. */
static bool put_circuit(uint64_t seed) {
    static const char *const transfers[] = {"arctan", "arctan", "tanh", "clip"};
    Draft draft = {random_stream(seed, STREAM_RECIPE, 0), (Kind)(seed % KINDS),
                   .stream = fopen("n.xml", "w")};
    Random *random = &draft.random;
    require(draft.stream, "cannot write");
    draft.n = random_below(random, 10) ? 2 + random_below(random, 11) : 20 + random_below(random, 15);
    draft.t_end =
        draft.kind == OSCILLATOR || draft.kind == SHORT_PULSES ? 30 : 3 + (double)random_below(random, 8);
    const double scale = draft.kind == HUGE_WEIGHTS   ? power_of_ten(&draft, 2, 5.5)
                         : draft.kind == TINY_WEIGHTS ? power_of_ten(&draft, -9, -2)
                                                      : 1;
    draft.mirror = draft.kind == OSCILLATOR ? -1 : random_below(random, 3) > 0;
    if (draft.kind == HUGE_WEIGHTS &&
        !draft.mirror) /* it may oscillate, and as fast as its weights are large */
        draft.t_end = 30 / scale;
    fprintf(draft.stream, "<network format=\"1\"><t-end>%g</t-end><gain>%.6g</gain>\n", draft.t_end,
            draft.kind == HIGH_GAIN ? power_of_ten(&draft, 1, 3) : power_of_ten(&draft, 0, 0.5));
    fprintf(draft.stream, "<transfer>%s</transfer>", transfers[random_below(random, 4)]);
    fprintf(draft.stream, "<range>%s</range>", random_below(random, 5) ? "bipolar" : "unipolar");
    fprintf(draft.stream, "<topology>%s</topology>\n", random_below(random, 2) ? "hopfield" : "integrator");
    put_weights(&draft, scale);
    put_vector(&draft, "bias", -0.3 * scale, 0.3 * scale);
    put_vector(&draft, "u0", -0.5, 0.5);
    if (random_below(random, 2))
        put_vector(&draft, "capacitance", 0.5, 2);
    if (draft.kind == SHORT_PULSES)
        put_pulses(&draft);
    if (draft.kind == RAMPS)
        put_ramps(&draft);
    const bool usual = random_below(random, 2);
    if (!usual)
        fprintf(draft.stream, "<tol>1e-%zu</tol>\n", 4 + random_below(random, 5));
    fputs("</network>\n", draft.stream);
    fclose(draft.stream);
    return usual;
}

static double error_of_the_written_deck(double seconds_per_unit) {
    Fixture fixture;
    if (shell("hopspice netlist n.xml -o deck.cir && ngspice -n -b -r out.raw deck.cir") != 0)
        return INFINITY;
    fixture_load(&fixture, "n.xml", "");
    const double largest = oracle_raw_error(&fixture.network, "out.raw", seconds_per_unit);
    fixture_free(&fixture);
    return largest;
}

typedef struct {
    size_t usual, usual_inconclusive, inconclusive, wrong;
    double worst_deck;
} Tally;

static void try_circuit(uint64_t seed, Tally *tally) {
    const bool usual = put_circuit(seed);
    shell("hopspice check n.xml --json");
    const char *verdict = json_text_at(ran.json, "verdict");
    const bool passed = strcmp(verdict, "pass") == 0, inconclusive = strcmp(verdict, "inconclusive") == 0;
    tally->usual += usual;
    tally->inconclusive += inconclusive;
    tally->usual_inconclusive += usual && inconclusive;
    if (!passed && !inconclusive) {
        print_message("seed %d: %s%s\n", (int)seed, verdict, ran.err);
        tally->wrong++;
    } else if (passed && usual) {
        const double largest = error_of_the_written_deck(number_at("circuit.seconds_per_unit"));
        tally->worst_deck = fmax(tally->worst_deck, largest);
        if (largest > 1e-3)
            print_message("seed %d: its deck is off by %g\n", (int)seed, largest);
    }
}

TEST(none_fails_few_are_inconclusive_and_the_decks_of_passes_meet_the_tolerance) {
    const size_t count = quick_or_full(28, 2000);
    Tally tally = {0};
    for (uint64_t seed = 1; seed <= count; seed++)
        try_circuit(seed, &tally);
    print_message("%zu of %zu are inconclusive, %zu of them among the %zu at the default tolerance; the "
                  "worst deck is off by %.2g\n",
                  tally.inconclusive, count, tally.usual_inconclusive, tally.usual, tally.worst_deck);
    assert_int_equal(tally.wrong, 0);
    assert_true(50 * tally.usual_inconclusive < tally.usual);
    assert_at_most(tally.worst_deck, 1e-3);
}

TEST_MAIN(CASE(none_fails_few_are_inconclusive_and_the_decks_of_passes_meet_the_tolerance))
