/* The survey's amplification, against the derivatives of the oracle's solution by each start. */
#include "base/random.h"
#include "reference/survey.h"
#include "support/support.h"

static const double NUDGE = 1e-6;

static double surveyed(const Network *network, double t_end) {
    Survey survey;
    assert_ok(survey_network(network, t_end, 1e-3, NUDGE, (Deadline){0}, NULL, &survey, &error));
    const double amplification = survey.amplification;
    survey_free(&survey);
    return amplification;
}

static double exact_amplification(const Network *network, double t_end) {
    double times[60];
    for (size_t k = 0; k < COUNT_OF(times); k++)
        times[k] = t_end * (double)(k + 1) / 60;
    return oracle_amplification(network, 1e-5, times, COUNT_OF(times));
}

static void put_gaussian_network(uint64_t seed, size_t n) {
    Random random = {seed};
    FILE *stream = fopen("w", "w");
    require(stream, "cannot write");
    for (size_t k = 0; k < n * n; k++)
        fprintf(stream, "%g%c", 2.5 * random_normal(&random) / sqrt((double)n), (k + 1) % n ? ' ' : '\n');
    fclose(stream);
}

TEST(no_direction_is_missed_in_random_networks) {
    double largest = 0;
    for (uint64_t seed = 1; seed <= quick_or_full(30, 600); seed++) {
        Fixture fixture;
        const size_t n = seed % 15 ? 2 + seed % 15 : 40;
        put_gaussian_network(seed, n);
        fixture_load(&fixture, "w", "spread=0.2");
        const double exact = exact_amplification(&fixture.network, 4);
        assert_between(surveyed(&fixture.network, 4) / exact, n < 40 ? 0.8 : 0.3, 3);
        largest = fmax(largest, exact);
        fixture_free(&fixture);
    }
    assert_true(largest > 30);
}

/* T = 2 d d' at rest: an error grows as exp(t) along d, and dies away in every other direction. */
static double growth_along(double angle, size_t n) {
    FILE *stream = fopen("w", "w");
    require(stream, "cannot write");
    for (size_t k = 0; k < n * n; k++)
        fprintf(stream, "%.17g%c",
                k / n < 2 && k % n < 2
                    ? 2 * sin(angle + M_PI_2 * (k < n)) * sin(angle + M_PI_2 * (k % n == 0))
                    : 0,
                (k + 1) % n ? ' ' : '\n');
    fclose(stream);
    Fixture fixture;
    fixture_load(&fixture, "w", "gain=1 u0=0");
    const double share = surveyed(&fixture.network, 5) / (exp(5) * fmax(fabs(sin(angle)), fabs(cos(angle))));
    fixture_free(&fixture);
    return share;
}

TEST(a_single_unstable_direction_is_found_wherever_it_points) {
    for (int degrees = 0; degrees < 180; degrees += 5) {
        assert_near(growth_along(degrees * M_PI / 180, 2), 1, 0.05);
        assert_between(growth_along(degrees * M_PI / 180, 160), 0.25, 1.5);
    }
}

TEST_MAIN(CASE(no_direction_is_missed_in_random_networks),
          CASE(a_single_unstable_direction_is_found_wherever_it_points))
