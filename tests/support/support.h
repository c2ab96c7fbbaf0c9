/* What the tests share. Each test program works in a scratch folder of its own, with a link to examples/. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "circuit/circuit.h"
#include "formats/json.h"
#include "setup/setup.h"
#include "verify/plan.h"

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test(name)
#define TEST_MAIN(...)                                                                                       \
    int main(void) {                                                                                         \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                                     \
        return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);                                  \
    }

int scratch_enter(void **state);
int scratch_leave(void **state);

_Noreturn void stop_test(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);
#define require(condition, ...) ((condition) ? (void)0 : stop_test(__FILE__, __LINE__, __VA_ARGS__))

void check_between(double value, double low, double high, const char *what, const char *file, int line);
#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, expected, margin)                                                                 \
    assert_between(value, (expected) - (margin), (expected) + (margin))
#define assert_at_most(value, bound) assert_between(value, -INFINITY, bound)
#define assert_contains(text, part) require(strstr(text, part), "'%s' is not in: %s", part, text)
#define assert_lacks(text, part) require(!strstr(text, part), "'%s' is in: %s", part, text)

extern Error error;
#define assert_ok(call) require(call, "%s", error.message)
#define assert_fails(call, part)                                                                             \
    (require(!(call), "no failure: %s", #call), assert_contains(error.message, part))

/* HOPSPICE_FULL=1 asks for the full counts of the seeded studies. */
size_t quick_or_full(size_t quick, size_t full);

void put_file(const char *path, const char *text);
void put_bytes(const char *path, const void *data, size_t length);

/* Valid until the next call. */
const char *get_file(const char *path);

/* ---- Through the command line ---- */

/* The last command's, valid until the next. */
typedef struct {
    int status;
    char *out, *err;
    json_t *json; /* if `out` is JSON */
} Ran;
extern Ran ran;

/* Runs a shell line with hopspice on the PATH, and returns its exit status. */
int shell(const char *format, ...) PRINTF_LIKE(1, 2);

#define assert_exit(expected, ...)                                                                           \
    require(shell(__VA_ARGS__) == (expected), "exit status %d, not %d: %s%s", ran.status, expected, ran.out, \
            ran.err)

/* One line on standard error, with `part` in it, nothing on standard output, and exit status 2. */
void assert_refused(const char *command, const char *part);

double number_at(const char *format, ...) PRINTF_LIKE(1, 2);
const char *string_at(const char *path);

/* A cell of the CSV in `ran.out`; row 0 is the first below the header. */
double csv_at(size_t row, size_t column);

/* ---- Through the library's inside ---- */

typedef struct {
    Document document;
    Settings given;
    Options options;
    Network network;
    CircuitSpec spec;
    Circuit circuit;
} Fixture;

/* `options` is "name=value name=value". */
void fixture_load(Fixture *fixture, const char *path, const char *options);
void fixture_build(Fixture *fixture);
size_t column_named(const Circuit *circuit, const char *name);
bool fixture_plan(const Fixture *fixture, Plan *plan);
void fixture_free(Fixture *fixture);

/* Writes a seeded network file: 1 to `most` neurons, symmetric or not, weights across six decades, biases,
 * unequal R and C, any transfer and range. */
void put_random_network(const char *path, uint64_t seed, size_t most);

/* ---- The oracle: classical Runge-Kutta. It shares no code with the product's solvers. ---- */

enum { ORACLE_NEURONS = 48 };

/* V(t_end), with a fixed step. */
void oracle_solve(const Network *network, double t_end, size_t steps, double *outputs);

typedef struct {
    const Network *network;
    double time, step, u[ORACLE_NEURONS];
} Oracle;

/* V(time), with controlled steps. Times must not decrease. */
Oracle oracle_start(const Network *network);
void oracle_advance(Oracle *oracle, double time, double *outputs);

/* Moves each gain * u(0) in turn by `nudge`. Returns the largest root of the summed squares of what that does
 * to an output at one of the times, over the nudge. */
double oracle_amplification(const Network *network, double nudge, const double *times, size_t count);

/* The largest error of the outputs in a raw file of ngspice's, over all its points. V = 1 is 1 V. */
double oracle_raw_error(const Network *network, const char *path, double seconds_per_unit);
