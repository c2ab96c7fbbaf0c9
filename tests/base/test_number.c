#include "base/number.h"
#include "base/random.h"
#include "support/support.h"

TEST(parsing_agrees_with_strtod_to_the_last_bit) {
    Random random = {1};
    for (int trial = 0; trial < 200000; trial++) {
        char text[64];
        double value;
        snprintf(text, sizeof text, trial % 3 ? "%.*e" : "%.*f", trial % 22,
                 random_normal(&random) * pow(10, random_uniform(&random, -40, 40)));
        require(number_parse(span_of(text), '.', &value) && value == strtod(text, NULL), "%s", text);
    }
}

TEST(what_is_not_a_number_is_refused) {
    static const char *const texts[] = {"",     "-",   ".",   "1e",  "1e+", "1.2.3",
                                        "0x10", "1 2", "1,5", "--1", "e5"};
    double value;
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        require(!number_parse(span_of(texts[k]), '.', &value), "%s", texts[k]);
}

TEST(quantities_are_read_as_engineers_type_them) {
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"4k7", 4700}, {"4.7k", 4700}, {"100nF", 1e-7}, {"1µ", 1e-6},      {"1Meg", 1e6},
                 {"1M", 1e6},   {"1m", 1e-3},   {"2R2", 2.2},    {"10 kΩ", 1e4},    {"5%", 0.05},
                 {"3MHz", 3e6}, {"10ms", 0.01}, {"1F", 1},       {"-2u2", -2.2e-6}, {"1f", 1e-15}};
    double value;
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        require(number_parse_quantity(span_of(cases[k].text), &value) && value == cases[k].value, "%s",
                cases[k].text);
    static const char *const refused[] = {"nan", "inf", "4.7k7", "k", "1kk", "1e999", "1mil"};
    for (size_t k = 0; k < COUNT_OF(refused); k++)
        require(!number_parse_quantity(span_of(refused[k]), &value), "%s", refused[k]);
}

TEST_MAIN(CASE(parsing_agrees_with_strtod_to_the_last_bit), CASE(what_is_not_a_number_is_refused),
          CASE(quantities_are_read_as_engineers_type_them))
