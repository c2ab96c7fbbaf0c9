/* The reduction of the wires, against published values and against plain elimination. */
#include "base/random.h"
#include "crossbar/crossbar.h"
#include "crossbar/tile.h"
#include "support/support.h"

/* The figures are badcrossbar's. Its word line 0 is the farthest from the sense terminals, and ours the
 * nearest. */
TEST(two_by_three_cells_give_badcrossbars_currents) {
    static const double ohms[2][3] = {{1e3, 2e3, 5e3}, {4e3, 10e3, 2.5e3}}, volts[] = {1, -0.5};
    static const double amps[] = {820.24263931e-6, 429.19841291e-6, -2.4526378574e-6};
    static const double effective[2][3] = {{941.376782e-6, 478.028503e-6, 191.997339e-6},
                                           {242.268286e-6, 97.660181e-6, 388.899953e-6}};
    double cells[3][2];
    for (size_t k = 0; k < 6; k++)
        cells[k / 2][k % 2] = 1 / ohms[1 - k % 2][k / 2];
    double *siemens = tile_reduce(&(Tile){{2, 3}, {10, 20}, cells[0], 2}, &error);
    for (size_t i = 0; i < 3; i++) {
        const double *row = siemens + (2 + i) * 5;
        assert_near(row[1] * volts[0] + row[0] * volts[1], amps[i], 1e-9 * fabs(amps[i]));
        assert_near(row[1], effective[0][i], 0.5e-12);
        assert_near(row[0], effective[1][i], 0.5e-12);
    }
    free(siemens);
}

static void join(long double *matrix, size_t size, size_t a, size_t b, double siemens) {
    matrix[a * size + b] = matrix[b * size + a] = siemens;
}

/* Every node with its own row. Each inner one is replaced by the mesh that is equal to its star. */
static long double *eliminate_one_by_one(const Tile *tile, size_t *size) {
    const size_t words = tile->lines[WORD_LINES], bits = tile->lines[BIT_LINES], ports = words + bits;
    const size_t n = *size = ports + 2 * words * bits;
    long double *matrix = calloc(n * n, sizeof *matrix);
    for (size_t i = 0; i < bits; i++) {
        for (size_t j = 0; j < words; j++) {
            const size_t word = ports + 2 * (i * words + j), bit = word + 1;
            join(matrix, n, word, bit, tile->cells[i * tile->stride + j]);
            join(matrix, n, word, i ? word - 2 * words : j, 1 / tile->segment_ohms[WORD_LINES]);
            join(matrix, n, bit, j ? bit - 2 : words + i, 1 / tile->segment_ohms[BIT_LINES]);
        }
    }
    for (size_t node = n; node-- > ports;) {
        long double own = 0;
        for (size_t a = 0; a < node; a++)
            own += matrix[node * n + a];
        for (size_t a = 0; a < node; a++)
            for (size_t b = 0; matrix[node * n + a] != 0 && b < node; b++)
                matrix[a * n + b] += a == b ? 0 : matrix[node * n + a] * matrix[node * n + b] / own;
    }
    return matrix;
}

static double *random_cells(size_t count) {
    Random random = random_stream(1, STREAM_CELLS, count);
    double *cells = calloc(count, sizeof *cells);
    for (size_t k = 0; k < count; k++)
        cells[k] = k % 11 == 5 ? 0 : random_uniform(&random, 10e-6, 100e-6);
    return cells;
}

TEST(any_shape_and_any_wire_agree_with_plain_elimination) {
    static const size_t shapes[][2] = {{1, 1}, {1, 9}, {9, 1}, {2, 2}, {3, 17}, {13, 6}, {11, 11}, {16, 16}};
    static const double wires[] = {1e-6, 1, 1e4};
    for (size_t k = 0; k < COUNT_OF(shapes) * COUNT_OF(wires); k++) {
        const size_t *shape = shapes[k / COUNT_OF(wires)], ports = shape[0] + shape[1];
        const double wire = wires[k % COUNT_OF(wires)];
        double *cells = random_cells(shape[0] * shape[1]);
        const Tile tile = {{shape[0], shape[1]}, {wire, 3 * wire}, cells, shape[0]};
        size_t size;
        long double *expected = eliminate_one_by_one(&tile, &size);
        double *found = tile_reduce(&tile, &error);
        for (size_t a = 0; a < ports * ports; a++) {
            const double value = (double)expected[a / ports * size + a % ports];
            assert_near(found[a], value, 1e-11 * value);
        }
        free(found), free(expected), free(cells);
    }
}

/* From 65 lines on BLAS does the work. One row of cells is a ladder, whose currents follow one from another.
 */
TEST(a_large_tile_with_one_row_of_cells_is_a_ladder) {
    enum { LINES = 100, USED = 70 };
    static double cells[LINES][LINES];
    const double wire = 20, cell = 1e-4, branch = 1 / (1 / cell + (USED + 1) * wire);
    double volts[LINES], amps = 0, driven = 1;
    for (size_t i = LINES; i-- > 0;) {
        cells[i][USED] = cell;
        volts[i] = driven;
        amps += branch * driven;
        driven += amps * wire;
    }
    double *siemens = tile_reduce(&(Tile){{LINES, LINES}, {wire, wire}, cells[0], LINES}, &error);
    for (size_t i = 0; i < LINES; i++)
        assert_near(siemens[(LINES + i) * 2 * LINES + USED], branch * volts[i] / driven, 1e-15);
    free(siemens);
}

TEST(symmetric_weights_stay_symmetric_also_in_tiles_and_compensated) {
    enum { N = 70 };
    double *values = random_cells((size_t)N * N);
    Weights weights, effective;
    for (size_t k = 0; k < (size_t)N * N; k++)
        values[k] = k % N < k / N ? values[k % N * N + k / N] : values[k] - 50e-6;
    assert_ok(weights_from_dense(&weights, N, values, &error));
    for (size_t k = 0; k < 3; k++) {
        CrossbarSpec spec = {100e-6, 10e-6, 5, .tile = k == 1 ? 32 : 0, .compensates = k == 2};
        Crossbar crossbar;
        assert_ok(crossbar_build(&spec, &weights, &crossbar, &error));
        assert_ok(crossbar_weights(&crossbar, crossbar.siemens_per_weight, &effective, &error));
        assert_true(effective.symmetric);
        assert_near(weights_at(&effective, N - 1, N - 2) / weights_at(&weights, N - 1, N - 2),
                    k == 0 ? 0.5 : 1,
                    k == 0   ? 0.3
                    : k == 1 ? 0.03
                             : 1e-3);
        weights_free(&effective);
        crossbar_free(&crossbar);
    }
    weights_free(&weights);
}

TEST_MAIN(CASE(two_by_three_cells_give_badcrossbars_currents),
          CASE(any_shape_and_any_wire_agree_with_plain_elimination),
          CASE(a_large_tile_with_one_row_of_cells_is_a_ladder),
          CASE(symmetric_weights_stay_symmetric_also_in_tiles_and_compensated))
