/* Reduces a square tile for crossbar.py. Usage: time_tile LINES OHMS CELLS_FILE RESULT_FILE
 *
 * The files hold raw doubles. It prints the seconds. */
#include "base/files.h"
#include "crossbar/tile.h"
#include "support/support.h"

int main(int argc, char **argv) {
    enum { REPEATS = 7 };
    Bytes cells;
    if (argc != 5 || !file_read(argv[3], &cells, &error))
        return 2;
    const size_t lines = strtoul(argv[1], NULL, 10);
    const double ohms = strtod(argv[2], NULL);
    double best = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start = monitor_clock();
        double *siemens =
            tile_reduce(&(Tile){{lines, lines}, {ohms, ohms}, (double *)cells.data, lines}, &error);
        best = fmin(best, monitor_clock() - start);
        put_bytes(argv[4], siemens, 4 * lines * lines * sizeof *siemens);
        free(siemens);
    }
    printf("%g\n", best);
    free(cells.data);
    return 0;
}
