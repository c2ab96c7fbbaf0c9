#include "formats/problems/graph.h"

#include "base/bounds.h"
#include "base/number.h"
#include "formats/decode.h"
#include "formats/matrix/entries.h"
#include "formats/matrix/matrix.h"
#include "formats/matrix/stored.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 7 };

typedef struct {
    long line; /* 0 if there is none */
    Span words[MOST_WORDS];
    size_t count;
} Header;

static void blank(Span span) {
    memset((char *)span.at, ' ', span.length);
}

static Header words_of(Span line, long number) {
    Header header = {.line = number};
    while (header.count < MOST_WORDS && span_next_word(&line, " \t,;\"", &header.words[header.count]))
        header.count++;
    return header;
}

static bool looks_like_edge(const Header *words) {
    double weight;
    return words->count == 2 || (words->count == 3 && number_parse(words->words[2], '.', &weight));
}

/* One such line above the data is a title or a header. Two are edges between named nodes. */
static bool refuse_named_nodes(const Source *source, Error *error) {
    Header earlier = {0};
    long number = 1;
    for (Span rest = source->text, line; span_next_line(&rest, &line); number++) {
        const Header words = words_of(line, number);
        if (!words.count || is_comment_line(line))
            continue;
        const Span first = words.words[0];
        if (!isalpha((unsigned char)first.at[0]) || span_is(first, "p") ||
            (span_is(first, "e") && words.count > 2 && isdigit((unsigned char)words.words[1].at[0])))
            break;
        if (looks_like_edge(&words) && earlier.line)
            return FAIL(error,
                        "%s:%ld: the nodes must be numbers, not names such as '%.*s'; save a graph with "
                        "names as GraphML, and begin a title with #",
                        source->path, earlier.line, SPAN_SHOWN(earlier.words[0]));
        earlier = looks_like_edge(&words) && !span_is(first, "c") ? words : earlier;
    }
    return true;
}

/* Blanks "c" comments, the "e" before an edge and titles above the data, and returns the "p" line. */
static Header strip_letters(Span text) {
    Header program = {0};
    bool in_data = false;
    long number = 1;
    for (Span line; span_next_line(&text, &line); number++) {
        const Header words = words_of(line, number);
        if (!words.count || is_comment_line(line))
            continue;
        if (span_is(words.words[0], "p") && !program.line)
            program = words;
        else if (span_is(words.words[0], "e"))
            blank(words.words[0]), in_data = true;
        else if (span_is(words.words[0], "c") || (!in_data && isalpha((unsigned char)words.words[0].at[0])))
            blank(line);
        else
            in_data = true;
    }
    return program;
}

static void blank_header(const Header *header) {
    for (size_t k = 0; k < header->count; k++)
        blank(header->words[k]);
}

/* A first line of two numbers is the size, "nodes edges", if the edges have three numbers,
 * or if it gives the count of the edges and none of their nodes lies beyond it. */
static Header find_size_line(Span text) {
    Header first = {0};
    size_t others = 0, most_words = 0, highest = 0, nodes, promised;
    long number = 1;
    for (Span line; span_next_line(&text, &line); number++) {
        const Header words = words_of(line, number);
        if (!words.count || is_comment_line(line))
            continue;
        others += first.line != 0;
        for (size_t k = 0, node; first.line && k < 2 && k < words.count; k++)
            if (number_parse_count(words.words[k], &node) && node > highest)
                highest = node;
        most_words = words.count > most_words ? words.count : most_words;
        first = first.line ? first : words;
    }
    const bool is_size = first.count == 2 && number_parse_count(first.words[0], &nodes) && nodes > 1 &&
                         number_parse_count(first.words[1], &promised) &&
                         (most_words > 2 || (promised == others && highest <= nodes));
    return is_size ? first : (Header){0};
}

static bool read_sizes(const Header *header, size_t at, const char *path, size_t *nodes, size_t *entries,
                       Error *error) {
    *entries = 0;
    bool ok = at + 1 < header->count && number_parse_count(header->words[at], nodes);
    for (size_t k = at + 1, count = 0; ok && k < header->count; k++, *entries += count)
        ok = number_parse_count(header->words[k], &count);
    ok = ok ? weights_check_size(*nodes, *entries, error)
            : FAIL(error, "the sizes on this line are not whole numbers");
    blank_header(header);
    return ok || FAIL_AT(error, "%s:%ld", path, header->line);
}

static bool check_count(const Header *header, const char *path, size_t promised, size_t found, Error *error) {
    return !header->line || promised == found ||
           FAIL(error, "%s:%ld: this line promises %zu entries, but the file has %zu", path, header->line,
                promised, found);
}

/* Rewrites the list with row <= column. */
static bool fold(WeightList *list, size_t n, bool is_graph, Error *error) {
    Weights both;
    if (!weights_from_list(&both, n, list, error))
        return false;
    const size_t listed = list->count;
    list->count = 0;
    for (size_t k = 0; k < listed; k++) {
        const WeightEntry entry = list->items[k];
        const bool diagonal = entry.row == entry.column;
        const double mirror = diagonal ? 0 : weights_at(&both, entry.column, entry.row);
        const double value = is_graph && mirror == entry.value ? mirror : entry.value + mirror;
        if (entry.row > entry.column && mirror == 0)
            list->items[list->count++] = (WeightEntry){entry.column, entry.row, value};
        else if (entry.row < entry.column || (diagonal && !is_graph))
            list->items[list->count++] = (WeightEntry){entry.row, entry.column, value};
    }
    weights_free(&both);
    return true;
}

/* Nodes count from 1 unless one is called 0. */
static bool renumber(WeightList *edges, const Header *header, const char *path, size_t *nodes, Error *error) {
    uint32_t least = UINT32_MAX, most = 0;
    for (size_t k = 0; k < 2 * edges->count; k++) {
        const uint32_t node = k % 2 ? edges->items[k / 2].row : edges->items[k / 2].column;
        least = node < least ? node : least;
        most = node > most ? node : most;
    }
    if (!edges->count)
        return FAIL(error, "%s:1: there are no edges here; an edge is a line 'i j' or 'i j weight'", path);
    const uint32_t base = least > 0;
    if (header->line && most - base >= *nodes)
        return FAIL(error, "%s:%ld: this line promises %zu nodes, but they run from 0 to %u", path,
                    header->line, *nodes, most);
    *nodes = header->line ? *nodes : most - base + 1;
    for (size_t k = 0; k < edges->count; k++)
        edges->items[k].row -= base, edges->items[k].column -= base;
    return true;
}

static bool parse_edges(const Source *source, size_t *nodes, WeightList *edges, Error *error) {
    if (!refuse_named_nodes(source, error))
        return false;
    Header header = strip_letters(source->text);
    const bool is_dimacs = header.line != 0;
    size_t promised = 0;
    header = is_dimacs ? header : find_size_line(source->text);
    if (header.line && !read_sizes(&header, is_dimacs ? 2 : 0, source->path, nodes, &promised, error))
        return false;
    const EntryFormat format = {.n = (header.line ? *nodes : MAX_NEURONS) + 1, .optional_value = true};
    return entries_parse(source, &format, edges, error) &&
           check_count(&header, source->path, promised, edges->count, error) &&
           renumber(edges, &header, source->path, nodes, error);
}

static bool list_matrix(const Bytes *bytes, const char *path, const ReadOptions *options, size_t *nodes,
                        WeightList *edges, Error *error) {
    Weights weights = {0};
    bool ok = matrix_from_stored(bytes, path, options, &weights, error);
    *nodes = weights.n;
    for (size_t i = 0; ok && i < weights.n; i++) {
        const WeightRow row = weights_row(&weights, i);
        for (size_t k = 0; ok && k < row.count; k++)
            ok = row.values[k] == 0 || weight_list_add(edges, i, weight_column(row, k), row.values[k], error);
    }
    weights_free(&weights);
    return ok;
}

bool graph_read(const char *path, const ReadOptions *options, size_t *nodes, WeightList *edges,
                Error *error) {
    Bytes bytes;
    bool is_stored;
    const bool ok =
        file_read(path, &bytes, error) && stored_or_decoded(&bytes, path, &is_stored, error) &&
        (is_stored ? list_matrix(&bytes, path, options, nodes, edges, error)
                   : parse_edges(&(Source){{bytes.data, bytes.length}, path, 1}, nodes, edges, error)) &&
        (fold(edges, *nodes, true, error) || FAIL_AT(error, "%s", path));
    free(bytes.data);
    return ok;
}

static bool parse_qubo(const Source *source, size_t *variables, WeightList *terms, Error *error) {
    const Header header = strip_letters(source->text);
    size_t promised;
    if (header.count != 6 || !span_is(header.words[1], "qubo"))
        return FAIL(error,
                    "%s:%ld: a QUBO file needs the line 'p qubo 0 VARIABLES DIAGONAL_TERMS OTHER_TERMS'",
                    source->path, header.line ? header.line : 1);
    return read_sizes(&header, 3, source->path, variables, &promised, error) &&
           entries_parse(source, &(EntryFormat){.n = *variables}, terms, error) &&
           check_count(&header, source->path, promised, terms->count, error);
}

bool qubo_read(const char *path, size_t *variables, WeightList *terms, Error *error) {
    Bytes text;
    const bool ok = decode_file(path, &text, error) &&
                    parse_qubo(&(Source){{text.data, text.length}, path, 1}, variables, terms, error) &&
                    (fold(terms, *variables, false, error) || FAIL_AT(error, "%s", path));
    free(text.data);
    return ok;
}
