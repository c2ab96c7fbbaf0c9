#include "support/support.h"

TEST(error_rates_are_within_fifteen_percent_of_the_published_table) {
    static const double rates[] = {0.001, 0.0036, 0.01, 0.05, 0.1};
    assert_exit(0, "hopspice capacity --neurons 500 --json");
    for (size_t k = 0; k < COUNT_OF(rates); k++) {
        assert_near(number_at("rows.%zu.error_rate", k), rates[k], 0.15 * rates[k]);
        assert_near(number_at("rows.%zu.theory", k), rates[k], 0.02 * rates[k]);
    }
    assert_true(number_at("rows.0.recalled") >= 0.9 && number_at("rows.3.recalled") == 0);
    assert_refused("hopspice capacity --loads 0.1,x", "--loads");
}

TEST_MAIN(CASE(error_rates_are_within_fifteen_percent_of_the_published_table))
