#include "captures/capture_list.h"

#include "base/memory.h"
#include "base/number.h"
#include "formats/decode.h"

#include <math.h>
#include <string.h>

PlannedCapture *capture_list_add(CaptureList *list, char *file, Error *error) {
    if (!file || !RESERVE(list->items, list->capacity, list->count + 1, error)) {
        free(file);
        return NULL;
    }
    PlannedCapture *capture = &list->items[list->count++];
    *capture = (PlannedCapture){.file = file};
    return ALLOCATE(capture->neurons, list->channels, error) && ALLOCATE(capture->outputs, list->n, error)
               ? capture
               : NULL;
}

void capture_list_free(CaptureList *list) {
    for (size_t k = 0; k < list->count; k++) {
        free(list->items[k].file);
        free(list->items[k].neurons);
        free(list->items[k].outputs);
    }
    free(list->items);
    *list = (CaptureList){0};
}

bool capture_list_write(FILE *stream, const void *subject, Error *error) {
    const CaptureList *list = subject;
    (void)error;
    fputs("file", stream);
    for (size_t k = 0; k < list->channels + list->n; k++)
        fprintf(stream, k < list->channels ? ",CH%zu" : ",V%zu",
                1 + (k < list->channels ? k : k - list->channels));
    for (const PlannedCapture *capture = list->items; capture < list->items + list->count; capture++) {
        fprintf(stream, "\n%s", capture->file);
        for (size_t k = 0; k < list->channels; k++)
            fprintf(stream, ",%zu", capture->neurons[k] + 1);
        for (size_t i = 0; i < list->n; i++)
            fprintf(stream, ",%.6g", capture->outputs[i]);
    }
    fputc('\n', stream);
    return true;
}

/* What is left of a line. A spreadsheet that divides cells by semicolons may write decimal commas. */
typedef struct {
    Span rest;
    char separator;
} Cells;

/* Empty after the last. */
static Span next_cell(Cells *cells) {
    const Span rest = span_trim(cells->rest);
    const char *close =
        rest.length > 1 && rest.at[0] == '"' ? memchr(rest.at + 1, '"', rest.length - 1) : NULL;
    const size_t skipped = close ? (size_t)(close - rest.at) : 0;
    const char *end = memchr(rest.at + skipped, cells->separator, rest.length - skipped);
    const size_t length = end ? (size_t)(end - rest.at) : rest.length;
    cells->rest = span_after(rest, end ? length + 1 : length);
    return close ? (Span){rest.at + 1, skipped - 1} : span_trim((Span){rest.at, length});
}

static bool is_blank(Span text) {
    Span word;
    return !span_next_word(&text, ",; \t\"", &word);
}

static bool is_heading(Span cell, const char *stem, size_t number) {
    char heading[32];
    snprintf(heading, sizeof heading, "%s%zu", stem, number);
    return span_is(cell, heading);
}

/* Further columns with headings of their own hold the user's notes. */
static bool read_headings(Cells cells, CaptureList *list, bool *has_notes, Error *error) {
    size_t outputs = 0;
    const bool has_file = span_is(next_cell(&cells), "file");
    Span cell = next_cell(&cells);
    for (; is_heading(cell, "CH", list->channels + 1); cell = next_cell(&cells))
        list->channels++;
    for (; is_heading(cell, "V", outputs + 1); cell = next_cell(&cells))
        outputs++;
    *has_notes = cell.length > 0;
    if (!has_file || !list->channels || !outputs)
        return FAIL(
            error,
            "the headings are not file, CH1, CH2, ..., V1, V2, ...; hopspice plan -o writes such a file");
    return outputs == list->n ||
           FAIL(error, "the plan is for %zu neurons, but the network has %zu", outputs, list->n);
}

static bool read_probes(Cells *cells, const CaptureList *list, size_t *neurons, Error *error) {
    for (size_t k = 0, number; k < list->channels; k++) {
        const Span cell = next_cell(cells);
        if (!number_parse_count(cell, &number) || number < 1 || number > list->n)
            return FAIL(error, "CH%zu: '%.*s' is no neuron; give a number from 1 to %zu", k + 1,
                        SPAN_SHOWN(cell), list->n);
        neurons[k] = number - 1;
        for (size_t other = 0; other < k; other++)
            if (neurons[other] == neurons[k])
                return FAIL(error, "CH%zu: neuron %zu is already on CH%zu", k + 1, number, other + 1);
    }
    return true;
}

static bool read_row(Cells cells, const char *path, const Transfer *transfer, bool has_notes,
                     CaptureList *list, Error *error) {
    const Span name = next_cell(&cells);
    if (!name.length)
        return FAIL(error, "the row names no file");
    if (list->count == MOST_CAPTURES)
        return FAIL(error, "a plan has at most %d captures", MOST_CAPTURES);
    char *file = span_copy(name, error);
    const PlannedCapture *capture =
        capture_list_add(list, file ? file_resolve(path, file, error) : NULL, error);
    free(file);
    if (!capture || !read_probes(&cells, list, capture->neurons, error))
        return false;
    for (size_t i = 0; i < list->n; i++) {
        const Span cell = next_cell(&cells);
        if (!number_parse(cell, memchr(cell.at, ',', cell.length) ? ',' : '.', &capture->outputs[i]) ||
            !(fabs(capture->outputs[i] - transfer_centre(transfer)) < transfer_swing(transfer)))
            return FAIL(
                error,
                "V%zu: '%.*s' is no output; give a number between %g and 1, in model units and not in volts",
                i + 1, SPAN_SHOWN(cell), transfer_centre(transfer) - transfer_swing(transfer));
    }
    return has_notes || is_blank(cells.rest) || FAIL(error, "the row has more cells than the headings");
}

bool capture_list_read(const char *path, const Network *network, CaptureList *list, Error *error) {
    Bytes text = {0};
    char separator = '\0';
    long number = 1;
    bool has_notes = false;
    *list = (CaptureList){.n = network->n};
    bool ok = decode_file(path, &text, error);
    for (Span rest = {text.data, text.length}, line; ok && span_next_line(&rest, &line); number++) {
        if (is_blank(line) || span_starts(span_trim(line), "#"))
            continue;
        if (separator) {
            ok = read_row((Cells){line, separator}, path, &network->transfer, has_notes, list, error);
        } else {
            separator = (char)(memchr(line.at, ';', line.length)   ? ';'
                               : memchr(line.at, ',', line.length) ? ','
                                                                   : '\t');
            ok = read_headings((Cells){line, separator}, list, &has_notes, error);
        }
        ok = ok || FAIL_AT(error, "%s:%ld", path, number);
    }
    free(text.data);
    return ok &&
           (list->count || FAIL(error, "%s: the plan has no captures; hopspice plan -o writes one", path));
}
