#include "formats/problems/cities.h"

#include "base/memory.h"
#include "formats/matrix/matrix.h"
#include "formats/matrix/stored.h"

#include <math.h>

bool cities_init(Cities *cities, size_t n, Error *error) {
    if (n < FEWEST_CITIES || n > MOST_CITIES)
        return FAIL(
            error,
            "there are %zu cities, and a tour may have from %d to %d, since it takes their square in neurons",
            n, FEWEST_CITIES, MOST_CITIES);
    cities->n = n;
    return ALLOCATE(cities->distances, n * n, error);
}

void cities_free(Cities *cities) {
    free(cities->distances);
    free(cities->points);
    *cities = (Cities){0};
}

/* The coordinates are the last two columns. */
static bool take_points(const Table *table, Cities *cities, Error *error) {
    const size_t n = table->rows;
    if (!cities_init(cities, n, error) || !ALLOCATE(cities->points, 2 * n, error))
        return false;
    for (size_t k = 0; k < 2 * n; k++)
        cities->points[k] = table->values[(k / 2 + 1) * table->columns - 2 + k % 2];
    for (size_t k = 0; k < n * n; k++) {
        const double *from = cities->points + 2 * (k / n), *to = cities->points + 2 * (k % n);
        cities->distances[k] = hypot(from[0] - to[0], from[1] - to[1]);
    }
    return true;
}

/* One triangle stands for both. */
static bool take_matrix(const Table *table, Cities *cities, Error *error) {
    const size_t n = table->rows;
    bool has_above = false, has_below = false;
    if (!cities_init(cities, n, error))
        return false;
    for (size_t k = 0; k < n * n; k++)
        has_above |= k / n < k % n && table->values[k] != 0,
            has_below |= k / n > k % n && table->values[k] != 0;
    for (size_t k = 0; k < n * n; k++)
        cities->distances[k] =
            k / n == k % n
                ? 0
                : table->values[k] + (has_above && has_below ? 0 : table->values[k % n * n + k / n]);
    return true;
}

static bool is_numbered(const Table *table) {
    bool counts = table->values[0] == 0 || table->values[0] == 1;
    for (size_t row = 1; counts && row < table->rows; row++)
        counts = table->values[row * table->columns] == table->values[0] + (double)row;
    return counts;
}

static bool read_table(const Bytes *bytes, bool is_stored, const ProblemRequest *request, Want want,
                       Table *table, Error *error) {
    free(table->values);
    *table = (Table){0};
    return is_stored ? table_from_file(request->path, request->options.select, want, table, error)
                     : table_parse(&(Source){{bytes->data, bytes->length}, request->path, 1},
                                   &request->options, want, table, error);
}

/* Three cities with their numbers make a square too, but one whose diagonal is not 0. */
static bool read_tables(const Bytes *bytes, bool is_stored, const ProblemRequest *request, Table *table,
                        bool *is_matrix, Error *error) {
    Error of_matrix, ignored;
    const bool may_be_list = request->layout != LAYOUT_MATRIX;
    *is_matrix = request->layout != LAYOUT_LIST &&
                 read_table(bytes, is_stored, request, (Want){WANT_SQUARE, 0}, table, &of_matrix);
    if (*is_matrix &&
        (!may_be_list || table->rows > FEWEST_CITIES ||
         (table->rows == FEWEST_CITIES && (!is_numbered(table) || table->values[4] == table->values[8]))))
        return true;
    const bool has_matrix_error = !*is_matrix && request->layout != LAYOUT_LIST;
    *is_matrix = false;
    if (may_be_list && (read_table(bytes, is_stored, request, (Want){WANT_COLUMNS, 2}, table, error) ||
                        (read_table(bytes, is_stored, request, (Want){WANT_COLUMNS, 3}, table, &ignored) &&
                         is_numbered(table))))
        return true;
    if (has_matrix_error && !may_be_list)
        *error = of_matrix;
    else if (has_matrix_error && strcmp(error->message, of_matrix.message) != 0) {
        const Error of_list = *error;
        return FAIL(error,
                    "give two columns of coordinates, perhaps after a name, or a full square of distances. "
                    "As coordinates: %.400s. As distances: %.400s",
                    of_list.message, of_matrix.message);
    }
    return false;
}

static bool check_distances(const Cities *cities, Error *error) {
    static const double LONGEST = 1e15;
    double longest = 0;
    for (size_t k = 0; k < cities->n * cities->n; k++) {
        if (!(cities->distances[k] >= 0 && cities->distances[k] <= LONGEST))
            return FAIL(error, "the distance from city %zu to %zu is %g; it must be from 0 to %g",
                        k / cities->n + 1, k % cities->n + 1, cities->distances[k], LONGEST);
        longest = fmax(longest, cities->distances[k]);
    }
    return longest > 1 / LONGEST || FAIL(error, "all cities are in one place");
}

static bool heads_degrees(Span text) {
    Span line, word;
    for (span_next_line(&text, &line); span_next_word(&line, " \t,;\"", &word);)
        if (span_is(word, "lat") || span_is(word, "latitude"))
            return true;
    return false;
}

bool cities_read(const ProblemRequest *request, Cities *cities, Error *error) {
    Bytes bytes;
    Table table = {0};
    bool is_stored = false, is_matrix = false;
    *cities = (Cities){0};
    bool ok = file_read(request->path, &bytes, error) &&
              stored_or_decoded(&bytes, request->path, &is_stored, error);
    if (ok && !is_stored && tsplib_detect((Span){bytes.data, bytes.length}))
        ok = tsplib_read((Span){bytes.data, bytes.length}, request->path, cities, error);
    else if (ok)
        ok = read_tables(&bytes, is_stored, request, &table, &is_matrix, error) &&
             ((is_matrix ? take_matrix : take_points)(&table, cities, error) ||
              FAIL_AT(error, "%s", request->path));
    cities->are_in_degrees =
        ok && table.values && !is_stored && !is_matrix && heads_degrees((Span){bytes.data, bytes.length});
    free(table.values);
    free(bytes.data);
    return ok && (check_distances(cities, error) || FAIL_AT(error, "%s", request->path));
}
