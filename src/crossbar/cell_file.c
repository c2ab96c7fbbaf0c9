#include "crossbar/cell_file.h"

#include "base/number.h"
#include "formats/matrix/matrix.h"

#include <stdlib.h>
#include <string.h>

/* No cell conducts so well. Such a number is in microsiemens, or in ohms. */
static const double MOST_SIEMENS = 0.1;

static bool check_cells(const char *path, size_t n, const Table *table, Error *error) {
    if (table->columns != n)
        return FAIL(error,
                    "%s: it has %zu rows of %zu, but %zu neurons need %zu rows of %zu: the plus plane, and "
                    "then the minus plane",
                    path, table->rows, table->columns, n, PLANES * n, n);
    for (size_t k = 0; k < PLANES * n * n; k++)
        if (table->values[k] < 0 || table->values[k] > MOST_SIEMENS)
            return FAIL(error, "%s: row %zu, column %zu is %g; give siemens from 0 to %g, such as 25e-6",
                        path, k / n + 1, k % n + 1, table->values[k], MOST_SIEMENS);
    return true;
}

bool cell_file_read(const char *path, size_t n, double *cells, Error *error) {
    Table table = {0};
    const bool ok = table_from_file(path, NULL, (Want){WANT_ROWS, PLANES * n}, &table, error) &&
                    check_cells(path, n, &table, error);
    if (ok)
        memcpy(cells, table.values, PLANES * n * n * sizeof *cells);
    free(table.values);
    return ok;
}

bool cell_file_write(FILE *stream, const void *subject, Error *error) {
    const Crossbar *crossbar = subject;
    const size_t n = crossbar->n;
    (void)error;
    for (size_t k = 0; k < PLANES * n * n; k++)
        fprintf(stream, "%.12g%c", crossbar->targets[k], (k + 1) % n ? ',' : '\n');
    return true;
}
