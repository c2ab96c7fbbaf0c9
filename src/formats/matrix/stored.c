#include "formats/matrix/stored.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "formats/archive.h"
#include "formats/decode.h"
#include "formats/matrix/foreign.h"
#include "formats/matrix/stored_readers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_zip(const Bytes *bytes) {
    return span_starts((Span){bytes->data, bytes->length}, "PK\3\4");
}

static bool read_zip(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    Archive *archive = archive_open(bytes, error);
    const bool ok =
        archive && foreign_archive_is_absent(archive, error) &&
        (archive_has(archive, "xl/workbook.xml") ? xlsx_read : npz_read)(archive, request, stored, error);
    archive_close(archive);
    return ok;
}

static bool read_xml(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    xmlDoc *xml = xml_parse(bytes, request->path, error);
    const bool ok = xml && graphml_read(xmlDocGetRootElement(xml), request, stored, error);
    xmlFreeDoc(xml);
    return ok;
}

typedef struct {
    bool (*detect)(const Bytes *bytes);
    bool (*read)(const Bytes *bytes, const Request *request, Stored *stored, Error *error);
    bool needs_decoding; /* XML is text too, but libxml2 decodes it */
} StoredFormat;

static const StoredFormat FORMATS[] = {
    {market_detect, market_read, .needs_decoding = true},
    {octave_detect, octave_read, .needs_decoding = true},
    {npy_detect, npy_read, .needs_decoding = false},
    {is_zip, read_zip, .needs_decoding = false},
    {mat_detect, mat_read, .needs_decoding = false},
    {xml_detect, read_xml, .needs_decoding = false},
};

/* The first format that detects the bytes, or NULL. */
static const StoredFormat *format_of(const Bytes *bytes) {
    for (size_t k = 0; k < COUNT_OF(FORMATS); k++)
        if (FORMATS[k].detect(bytes))
            return &FORMATS[k];
    return NULL;
}

bool stored_or_decoded(Bytes *bytes, const char *path, bool *is_stored, Error *error) {
    const StoredFormat *format = format_of(bytes);
    const bool ok = (format && !format->needs_decoding) ||
                    (foreign_file_is_absent(bytes, path, error) && decode_text(bytes, path, error));
    *is_stored = ok && format_of(bytes); /* text in UTF-16 shows its format only now */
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
    const StoredFormat *format = format_of(bytes);
    *stored = (Stored){0};
    if (!format)
        return FAIL(error, "%s: this is no format of stored matrices that hopspice reads", request->path);
    const bool ok = format->read(bytes, request, stored, error) && is_finite(stored, error);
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
