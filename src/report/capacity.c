#include "report/capacity.h"

static void write_rows(FILE *stream, const Capacity *capacity, const char *format) {
    for (const CapacityRow *row = capacity->rows; row < capacity->rows + capacity->count; row++)
        fprintf(stream, format, row->load, row->patterns, row->error_rate, row->theory, row->overlap,
                row->recalled);
}

bool capacity_write_text(FILE *stream, const void *capacity, Error *error) {
    (void)error;
    fprintf(stream,
            "The Hebb rule with random patterns, in %zu two-state neurons\n"
            "                   bits that one update flips    after settling\n"
            "  load  patterns      measured      theory     overlap  recalled\n",
            ((const Capacity *)capacity)->neurons);
    write_rows(stream, capacity, "%6.3g %9zu %13.3g %11.3g %11.3f %9.2f\n");
    return true;
}

bool capacity_write_csv(FILE *stream, const void *capacity, Error *error) {
    (void)error;
    fputs("load,patterns,error_rate,theory,overlap,recalled\n", stream);
    write_rows(stream, capacity, "%.10g,%zu,%.6g,%.6g,%.6g,%.6g\n");
    return true;
}

json_t *capacity_json(const Capacity *capacity) {
    json_t *rows = json_array();
    for (const CapacityRow *row = capacity->rows; row < capacity->rows + capacity->count; row++)
        rows =
            json_appended(rows, json_pack("{s:f, s:I, s:f, s:f, s:f, s:f}", "load", row->load, "patterns",
                                          (json_int_t)row->patterns, "error_rate", row->error_rate, "theory",
                                          row->theory, "overlap", row->overlap, "recalled", row->recalled));
    return json_pack("{s:i, s:I, s:o}", "format", 1, "neurons", (json_int_t)capacity->neurons, "rows", rows);
}
