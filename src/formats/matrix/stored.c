#include "formats/matrix/stored.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "formats/archive.h"
#include "formats/decode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    FORMAT_OTHER,
    FORMAT_MARKET,
    FORMAT_OCTAVE,
    FORMAT_NPY,
    FORMAT_ZIP,
    FORMAT_MAT,
    FORMAT_XML
} Format;

static Format format_of(const Bytes *bytes) {
    const Span all = {bytes->data, bytes->length};
    const bool has_mat_mark =
        all.length >= 128 && (memcmp(all.at + 126, "IM", 2) == 0 || memcmp(all.at + 126, "MI", 2) == 0);
    return span_starts(span_trim(all), "%%MatrixMarket") ? FORMAT_MARKET
           : octave_detect(all)                          ? FORMAT_OCTAVE
           : span_starts(all, "\x93NUMPY")               ? FORMAT_NPY
           : span_starts(all, "PK\3\4")                  ? FORMAT_ZIP
           : has_mat_mark && memchr(all.at + 124, 0, 2)  ? FORMAT_MAT
           : xml_detect(bytes)                           ? FORMAT_XML
                                                         : FORMAT_OTHER;
}

bool stored_or_decoded(Bytes *bytes, const char *path, bool *is_stored, Error *error) {
    const Format format = format_of(bytes);
    const bool is_text = format == FORMAT_OTHER || format == FORMAT_MARKET || format == FORMAT_OCTAVE;
    const bool ok = !is_text || decode_text(bytes, path, error);
    *is_stored = ok && format_of(bytes) != FORMAT_OTHER;
    return ok;
}

bool shape_suits(Want want, size_t rows, size_t columns) {
    return table_has_shape(want, rows, columns) &&
           (rows > 1 || columns > 1 || (want.kind != WANT_SQUARE && want.length == 1));
}

bool stored_set_shape(const Request *request, size_t rows, size_t columns, size_t entries, Stored *stored,
                      Error *error) {
    stored->table.rows = rows, stored->table.columns = columns;
    if (table_has_shape(request->want, rows, columns))
        return weights_check_size(rows > columns ? rows : columns, entries, error);
    if (request->want.kind == WANT_SQUARE)
        return FAIL(error, "the matrix has %zu row%s and %zu column%s; weights must be square", rows,
                    text_plural(rows), columns, text_plural(columns));
    if (request->want.kind == WANT_PICTURES)
        return FAIL(error, "the array has %zu rows and %zu columns, but a picture has %zu pixels", rows,
                    columns, request->want.length);
    return FAIL(error, "the array has %zu rows and %zu columns, but there are %zu neurons", rows, columns,
                request->want.length);
}

static bool read_zip(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    Archive *archive = archive_open(bytes, error);
    const bool ok = archive && (archive_has(archive, "xl/workbook.xml") ? xlsx_read : npz_read)(
                                   archive, request, stored, error);
    archive_close(archive);
    return ok;
}

static bool read_xml(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    xmlDoc *xml = xml_parse(bytes, request->path, error);
    const bool ok = xml && graphml_read(xmlDocGetRootElement(xml), request, stored, error);
    xmlFreeDoc(xml);
    return ok;
}

static bool is_finite(const Stored *stored, Error *error) {
    const Table *table = &stored->table;
    for (size_t k = 0; k < (table->values ? table->rows * table->columns : stored->list.count); k++) {
        const WeightEntry entry = table->values
                                      ? (WeightEntry){(uint32_t)(k / table->columns),
                                                      (uint32_t)(k % table->columns), table->values[k]}
                                      : stored->list.items[k];
        if (!isfinite(entry.value))
            return FAIL(error, "the entry (%u,%u) is %g, not a finite number", entry.row + 1,
                        entry.column + 1, entry.value);
    }
    return true;
}

bool stored_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    const Format format = format_of(bytes);
    const Span all = {bytes->data, bytes->length};
    *stored = (Stored){0};
    const bool ok = (format == FORMAT_MARKET   ? market_read(all, request, stored, error)
                     : format == FORMAT_OCTAVE ? octave_read(all, request, stored, error)
                     : format == FORMAT_NPY    ? npy_read(all, request, stored, error)
                     : format == FORMAT_MAT    ? mat_read(all, request, stored, error)
                     : format == FORMAT_ZIP    ? read_zip(bytes, request, stored, error)
                                               : read_xml(bytes, request, stored, error)) &&
                    is_finite(stored, error);
    const size_t length = strlen(request->path);
    return ok || ((strncmp(error->message, request->path, length) != 0 || error->message[length] != ':') &&
                  FAIL_AT(error, "%s", request->path));
}

bool stored_make_dense(Stored *stored, Error *error) {
    Table *table = &stored->table;
    if (table->values)
        return true;
    if (!weights_check_size(1, table->rows * table->columns, error) ||
        !ALLOCATE(table->values, table->rows * table->columns, error))
        return false;
    for (size_t k = 0; k < stored->list.count; k++)
        table->values[stored->list.items[k].row * table->columns + stored->list.items[k].column] +=
            stored->list.items[k].value;
    return true;
}

void stored_free(Stored *stored) {
    free(stored->table.values);
    free(stored->list.items);
}
