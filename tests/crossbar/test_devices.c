/* The drawn cells against the formulas of docs/crossbars.md, at chosen points. */
#include "crossbar/devices.h"
#include "support/support.h"

enum { COUNT = 20000 };
static const double MICRO = 1e-6;

static double cells[COUNT];

static void draw(CrossbarSpec spec, double microsiemens) {
    static double targets[COUNT];
    for (size_t k = 0; k < COUNT; k++)
        targets[k] = microsiemens * MICRO;
    devices_draw(&spec, COUNT, targets, cells);
}

static void assert_moments(double mean, double spread) {
    double sum = 0, squares = 0;
    for (size_t k = 0; k < COUNT; k++)
        sum += cells[k], squares += cells[k] * cells[k];
    assert_near(sum / COUNT, mean, 0.03 * spread);
    assert_near(sqrt(squares / COUNT - pow(sum / COUNT, 2)), spread, 0.02 * spread);
}

TEST(the_plain_error_is_a_share_of_the_largest_conductance) {
    draw((CrossbarSpec){100 * MICRO, .program_error = 0.02}, 30);
    assert_moments(30 * MICRO, 2 * MICRO);
}

TEST(pcm_has_its_spread) {
    static const double rows[][2] = {{5, 0.609556}, {12.5, 0.952705}, {25, 1.05538}};
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        draw((CrossbarSpec){.device = DEVICE_PCM, .has_device_error = true}, rows[k][0]);
        assert_moments(rows[k][0] * MICRO, rows[k][1] * MICRO);
    }
}

/* Each cell's exponent is read from two draws of the same chip. */
TEST(pcm_drifts_with_its_exponents) {
    static const double rows[][3] = {{25, 0.049, 0.008}, {5, 0.049346, 0.014218}, {2.5, 0.060090, 0.022882}};
    static double fresh[COUNT];
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        draw((CrossbarSpec){.device = DEVICE_PCM, .age_seconds = 20}, rows[row][0]);
        memcpy(fresh, cells, sizeof fresh);
        draw((CrossbarSpec){.device = DEVICE_PCM, .age_seconds = 20000}, rows[row][0]);
        for (size_t k = 0; k < COUNT; k++)
            cells[k] = log(fresh[k] / cells[k]) / log(1000);
        assert_moments(rows[row][1], rows[row][2]);
    }
}

TEST(rram_has_its_spread_at_each_age) {
    static const double rows[][3] = {{20, 0, 2.022937},   {40, 1, 1.103},
                                     {20, 86400, 3.909},  {40, 86400, 2.651},
                                     {40, 172800, 2.677}, {40, 293.9388, (1.103 + 2.651) / 2}};
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        draw((CrossbarSpec){.device = DEVICE_RRAM, .has_device_error = true, .age_seconds = rows[k][1]},
             rows[k][0]);
        assert_moments(rows[k][0] * MICRO, rows[k][2] * MICRO);
    }
}

TEST(stuck_cells_are_half_on_and_half_off_and_none_is_negative) {
    size_t on = 0, off = 0, zero = 0;
    draw((CrossbarSpec){100 * MICRO, 10 * MICRO, .program_error = 0.5, .stuck_share = 0.4}, 50);
    for (size_t k = 0; k < COUNT; k++) {
        on += cells[k] == 100 * MICRO, off += cells[k] == 10 * MICRO, zero += cells[k] == 0;
        assert_true(cells[k] >= 0);
    }
    assert_near((double)on / COUNT, 0.2, 0.01);
    assert_near((double)off / COUNT, 0.2, 0.01);
    assert_near((double)zero / COUNT, 0.6 * 0.158655, 0.005);
}

TEST(the_seed_and_the_trial_choose_the_chip) {
    double first[4];
    for (size_t k = 0; k < COUNT_OF(first); k++) {
        draw((CrossbarSpec){1, .program_error = 1e-6, .seed = 1 + (k == 1), .draw = k == 2}, 50);
        first[k] = cells[0];
    }
    assert_true(first[0] == first[3] && first[0] != first[1] && first[0] != first[2]);
}

TEST_MAIN(CASE(the_plain_error_is_a_share_of_the_largest_conductance), CASE(pcm_has_its_spread),
          CASE(pcm_drifts_with_its_exponents), CASE(rram_has_its_spread_at_each_age),
          CASE(stuck_cells_are_half_on_and_half_off_and_none_is_negative),
          CASE(the_seed_and_the_trial_choose_the_chip))
