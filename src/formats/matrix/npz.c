/* NumPy's .npz: named arrays, or the parts of one sparse matrix of SciPy's. */
#include "base/memory.h"
#include "formats/archive.h"
#include "formats/matrix/choice.h"
#include "formats/matrix/npy.h"
#include "formats/matrix/stored_readers.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { LONGEST_HEADER = 4096 };

typedef enum { BY_ROWS, BY_COLUMNS, COORDINATES } Compression;

static const struct {
    const char *name;
    Compression compression;
} COMPRESSIONS[] = {{"csr", BY_ROWS}, {"csc", BY_COLUMNS}, {"coo", COORDINATES}};

/* For COORDINATES, `major` is each entry's row. Else it is where each row's or column's entries begin. */
enum { SHAPE, VALUES, MINOR, MAJOR, PARTS };

static bool read_compression(const Archive *archive, Compression *compression, Error *error) {
    Bytes bytes;
    char name[8] = "";
    const bool ok = archive_read(archive, "format.npy", LONGEST_HEADER, &bytes, error);
    const char *at = ok && bytes.length > 10 ? memchr(bytes.data + 10, '\n', bytes.length - 10) : NULL;
    for (size_t length = 0; at && ++at < bytes.data + bytes.length && length + 1 < sizeof name;)
        if (*at) /* the letters may be four bytes wide */
            name[length++] = *at;
    free(bytes.data);
    for (size_t k = 0; ok && k < COUNT_OF(COMPRESSIONS); k++)
        if (span_is(span_of(name), COMPRESSIONS[k].name)) {
            *compression = COMPRESSIONS[k].compression;
            return true;
        }
    return ok && FAIL(error, "this sparse matrix is not CSR, CSC or COO; save it with tocsr()");
}

static bool is_below(double index, size_t bound) {
    return index >= 0 && index < (double)bound && index == floor(index);
}

static bool list_entries(const Table *parts, Compression compression, Stored *stored, Error *error) {
    const size_t count = parts[VALUES].rows,
                 lines = compression == BY_COLUMNS ? stored->table.columns : stored->table.rows;
    const double *majors = parts[MAJOR].values;
    bool sound = parts[MINOR].rows == count &&
                 parts[MAJOR].rows == (compression == COORDINATES ? count : lines + 1) &&
                 (compression == COORDINATES || (majors[0] == 0 && majors[lines] == (double)count));
    for (size_t k = 0, line = 0; sound && k < count; k++) {
        while (compression != COORDINATES && majors[line + 1] <= (double)k)
            line++;
        const double major = compression == COORDINATES ? majors[k] : (double)line,
                     minor = parts[MINOR].values[k];
        const double row = compression == BY_COLUMNS ? minor : major,
                     column = compression == BY_COLUMNS ? major : minor;
        sound = is_below(row, stored->table.rows) && is_below(column, stored->table.columns);
        if (sound &&
            !weight_list_add(&stored->list, (size_t)row, (size_t)column, parts[VALUES].values[k], error))
            return false;
    }
    return sound || FAIL(error, "the sparse matrix is damaged");
}

static bool set_shape(const Table *shape, const Request *request, Stored *stored, Error *error) {
    if (shape->rows != 2 || !is_below(shape->values[0], SIZE_MAX / 2) ||
        !is_below(shape->values[1], SIZE_MAX / 2))
        return FAIL(error, "the sparse matrix must have two dimensions");
    return stored_set_shape(request, (size_t)shape->values[0], (size_t)shape->values[1], 0, stored, error);
}

static bool read_sparse(const Archive *archive, const Request *request, Stored *stored, Error *error) {
    static const char *const names[][PARTS] = {{"shape.npy", "data.npy", "indices.npy", "indptr.npy"},
                                               {"shape.npy", "data.npy", "col.npy", "row.npy"}};
    Table parts[PARTS] = {{0}};
    Compression compression;
    bool ok = read_compression(archive, &compression, error);
    for (size_t k = 0; ok && k < PARTS; k++) {
        Bytes bytes;
        ok = archive_read(archive, names[compression == COORDINATES][k], 0, &bytes, error) &&
             npy_read_list((Span){bytes.data, bytes.length}, &parts[k], error) &&
             (k != SHAPE || set_shape(&parts[SHAPE], request, stored, error));
        free(bytes.data);
    }
    ok = ok && list_entries(parts, compression, stored, error);
    for (size_t k = 0; k < PARTS; k++)
        free(parts[k].values);
    return ok;
}

bool npz_read(const Archive *archive, const Request *request, Stored *stored, Error *error) {
    Choice choice = {.wanted = request->options->select};
    Bytes bytes = {0};
    if (archive_has(archive, "format.npy") && archive_has(archive, "shape.npy"))
        return read_sparse(archive, request, stored, error);
    for (size_t k = 0; archive_name(archive, k); k++) {
        const char *file = archive_name(archive, k);
        char name[200];
        NpyHeader header;
        const char *dot = strrchr(file, '.');
        snprintf(name, sizeof name, "%.*s", dot && strcmp(dot, ".npy") == 0 ? (int)(dot - file) : INT_MAX,
                 file);
        const bool suits = archive_read(archive, file, LONGEST_HEADER, &bytes, error) &&
                           npy_read_header((Span){bytes.data, bytes.length}, &header, error) &&
                           shape_suits(request->want, header.rows, header.columns);
        free(bytes.data);
        choice_offer(&choice, k, name, suits);
    }
    bytes = (Bytes){0};
    const bool ok = choice_settle(&choice, "NumPy array", error) &&
                    archive_read(archive, archive_name(archive, choice.index), 0, &bytes, error) &&
                    npy_read(&bytes, request, stored, error);
    free(bytes.data);
    return ok;
}
