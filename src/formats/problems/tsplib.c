/* TSPLIB (Reinelt 1991): lines of KEY: value, and then sections of numbers. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/problems/cities.h"

#include <math.h>

static const char METRICS[] = "EXPLICIT|EUC_2D|CEIL_2D|MAN_2D|MAX_2D|ATT|GEO";
typedef enum { EXPLICIT, EUC_2D, CEIL_2D, MAN_2D, MAX_2D, ATT, GEO } Metric;

/* A triangle by columns lists what the other lists by rows. */
static const char FORMATS[] = "UPPER_ROW|LOWER_ROW|UPPER_DIAG_ROW|LOWER_DIAG_ROW|LOWER_COL|UPPER_COL|LOWER_"
                              "DIAG_COL|UPPER_DIAG_COL|FULL_MATRIX|FUNCTION";
enum { IS_LOWER = 1, HAS_DIAGONAL = 2, FULL_MATRIX = 8, FUNCTION };

typedef struct {
    Span rest, line;    /* the lines to come, and what is left of this one */
    long number;        /* of this line */
    int metric, format; /* -1 until they are stated */
    bool has_distances, has_coordinates;
    Cities *cities;
    Error *error;
} Reader;

static bool next_word(Reader *reader, Span *word) {
    while (!span_next_word(&reader->line, " \t:", word)) {
        if (!span_next_line(&reader->rest, &reader->line))
            return false;
        reader->number++;
    }
    return true;
}

bool tsplib_detect(Span text) {
    Span line, key;
    while (span_next_line(&text, &line))
        if (span_next_word(&line, " \t:", &key) &&
            (span_is(key, "EDGE_WEIGHT_TYPE") || span_is(key, "NODE_COORD_SECTION") ||
             span_is(key, "TOUR_SECTION")))
            return true;
    return false;
}

static bool next_number(Reader *reader, double *value) {
    Span word;
    if (!next_word(reader, &word) || span_is(word, "EOF"))
        return FAIL(reader->error, "the section ends too early for %zu cities", reader->cities->n);
    return (number_parse(word, '.', value) && isfinite(*value)) ||
           FAIL(reader->error, "'%.*s' is no number, and %zu cities need more", SPAN_SHOWN(word),
                reader->cities->n);
}

static bool read_points(Reader *reader) {
    Cities *cities = reader->cities;
    bool is_placed[MOST_CITIES] = {false};
    if (!ALLOCATE(cities->points, 2 * cities->n, reader->error))
        return false;
    for (size_t k = 0; k < cities->n; k++) {
        double number;
        if (!next_number(reader, &number))
            return false;
        if (number < 1 || number > (double)cities->n || number != floor(number) ||
            is_placed[(size_t)number - 1])
            return FAIL(reader->error, "%g is not the number of another city from 1 to %zu", number,
                        cities->n);
        double *point = cities->points + 2 * ((size_t)number - 1);
        is_placed[(size_t)number - 1] = true;
        if (!next_number(reader, point) || !next_number(reader, point + 1))
            return false;
    }
    return true;
}

static bool read_distances(Reader *reader) {
    const size_t n = reader->cities->n;
    const int format = reader->format;
    if (format < 0 || format == FUNCTION)
        return FAIL(reader->error, "an EDGE_WEIGHT_FORMAT such as FULL_MATRIX must come before this");
    for (size_t k = 0; k < n * n; k++) {
        const size_t row = k / n, column = k % n;
        double distance;
        if (format != FULL_MATRIX &&
            (row == column ? !(format & HAS_DIAGONAL) : (row > column) != (format & IS_LOWER)))
            continue;
        if (!next_number(reader, &distance))
            return false;
        reader->cities->distances[k] = row == column ? 0 : distance;
        if (format != FULL_MATRIX)
            reader->cities->distances[column * n + row] = reader->cities->distances[k];
    }
    return true;
}

static bool read_choice(Reader *reader, Span value, const char *choices, int *choice) {
    char word[41];
    snprintf(word, sizeof word, "%.*s", SPAN_SHOWN(value));
    *choice = text_choice(choices, word);
    return *choice >= 0 || FAIL(reader->error, "'%s' is not read; these are: %s", word, choices);
}

/* The display's points are only for cities that have no others. */
static bool read_section(Reader *reader, Span key) {
    Cities *cities = reader->cities;
    const bool is_display = span_is(key, "DISPLAY_DATA_SECTION"),
               is_weights = span_is(key, "EDGE_WEIGHT_SECTION");
    if (!is_display && !is_weights && !span_is(key, "NODE_COORD_SECTION"))
        return FAIL(reader->error, "a plain travelling salesman has no %.*s", SPAN_SHOWN(key));
    if (!cities->n)
        return FAIL(reader->error, "the DIMENSION must come before this");
    if (is_weights ? reader->has_distances : cities->points != NULL)
        return FAIL(reader->error, "these numbers were given before");
    reader->has_distances |= is_weights, reader->has_coordinates |= !is_weights && !is_display;
    return (is_weights ? read_distances : read_points)(reader);
}

static bool read_entry(Reader *reader, Span key) {
    static const char ENDING[] = "_SECTION";
    Span value;
    size_t n;
    int type;
    double number;
    if (key.length > strlen(ENDING) && span_is(span_after(key, key.length - strlen(ENDING)), ENDING))
        return read_section(reader, key);
    if (number_parse(key, '.', &number))
        return FAIL(reader->error, "there are more numbers than the DIMENSION of %zu allows",
                    reader->cities->n);
    span_next_word(&reader->line, " \t:", &value);
    reader->line.length = 0;
    if (span_is(key, "DIMENSION"))
        return ((!reader->cities->n && number_parse_count(value, &n)) ||
                FAIL(reader->error, "there must be one DIMENSION, which is a whole number")) &&
               cities_init(reader->cities, n, reader->error);
    return span_is(key, "TYPE")                 ? read_choice(reader, value, "TSP|ATSP", &type)
           : span_is(key, "EDGE_WEIGHT_TYPE")   ? read_choice(reader, value, METRICS, &reader->metric)
           : span_is(key, "EDGE_WEIGHT_FORMAT") ? read_choice(reader, value, FORMATS, &reader->format)
                                                : true;
}

/* DDD.MM is degrees and minutes. The short pi is TSPLIB's. */
static double radians_of(double coordinate) {
    return 3.141592 * (trunc(coordinate) + 5 * (coordinate - trunc(coordinate)) / 3) / 180;
}

static double kilometres_between(const double *from, const double *to) {
    static const double EARTH = 6378.388;
    const double q1 = cos(radians_of(from[1]) - radians_of(to[1])),
                 q2 = cos(radians_of(from[0]) - radians_of(to[0])),
                 q3 = cos(radians_of(from[0]) + radians_of(to[0]));
    return floor(EARTH * acos(fmax(-1, fmin(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2))) + 1);
}

static double distance_of(Metric metric, const double *from, const double *to) {
    const double x = fabs(from[0] - to[0]), y = fabs(from[1] - to[1]), square = x * x + y * y;
    switch (metric) {
    case CEIL_2D:
        return ceil(sqrt(square));
    case MAN_2D:
        return round(x + y);
    case MAX_2D:
        return round(fmax(x, y));
    case ATT:
        return ceil(sqrt(square / 10));
    case GEO:
        return kilometres_between(from, to);
    default:
        return round(sqrt(square));
    }
}

/* On a map the longitude goes across. */
static bool finish(Reader *reader) {
    Cities *cities = reader->cities;
    const size_t n = cities->n;
    if (reader->metric < 0 || !(reader->metric == EXPLICIT ? reader->has_distances : reader->has_coordinates))
        return FAIL(reader->error, "it has no %s",
                    reader->metric < 0           ? "EDGE_WEIGHT_TYPE"
                    : reader->metric == EXPLICIT ? "EDGE_WEIGHT_SECTION"
                                                 : "NODE_COORD_SECTION");
    for (size_t k = 0; reader->metric != EXPLICIT && k < n * n; k++)
        cities->distances[k] = k / n == k % n
                                   ? 0
                                   : distance_of((Metric)reader->metric, cities->points + 2 * (k / n),
                                                 cities->points + 2 * (k % n));
    for (size_t k = 0; reader->metric == GEO && k < n; k++) {
        const double latitude = radians_of(cities->points[2 * k]) * 180 / M_PI;
        cities->points[2 * k] = radians_of(cities->points[2 * k + 1]) * 180 / M_PI,
                           cities->points[2 * k + 1] = latitude;
    }
    return true;
}

bool tsplib_read(Span text, const char *path, Cities *cities, Error *error) {
    Reader reader = {text, span_of(""), 0, -1, -1, .cities = cities, .error = error};
    for (Span key; next_word(&reader, &key) && !span_is(key, "EOF");)
        if (!read_entry(&reader, key))
            return FAIL_AT(error, "%s:%ld", path, reader.number);
    return finish(&reader) || FAIL_AT(error, "%s", path);
}
