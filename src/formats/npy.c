/* NumPy's .npy and .npz, of real numbers. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/archive.h"
#include "formats/stored.h"

#include <math.h>
#include <string.h>

enum { LONGEST_HEADER = 4096 };

typedef struct {
    char kind; /* f, i, u or b */
    size_t width, rows, columns, start;
    bool big_endian, by_columns;
} Header;

static uint64_t unsigned_at(const char *at, size_t width, bool big_endian) {
    uint64_t bits = 0;
    for (size_t k = 0; k < width; k++)
        bits = bits << 8 | (unsigned char)at[big_endian ? k : width - 1 - k];
    return bits;
}

static Span value_of(Span dictionary, const char *key) {
    const char *at = memmem(dictionary.at, dictionary.length, key, strlen(key));
    Span rest = span_after(dictionary, at ? (size_t)(at - dictionary.at) + strlen(key) : dictionary.length);
    while (rest.length && strchr("'\": ", rest.at[0]))
        rest = span_after(rest, 1);
    return rest;
}

static bool read_shape(Span text, Header *header) {
    const char *end = span_starts(text, "(") ? memchr(text.at, ')', text.length) : NULL;
    size_t count = 0;
    header->rows = header->columns = 1;
    for (Span rest = {text.at, end ? (size_t)(end - text.at) : 0}, word; span_next_word(&rest, "(, L", &word);
         count++)
        if (count == 2 || !number_parse_count(word, count ? &header->columns : &header->rows))
            return false;
    return end != NULL;
}

static bool read_header(Span bytes, Header *header, Error *error) {
    const size_t field = bytes.length >= 12 && bytes.at[6] > 1 ? 4 : 2;
    const size_t length = bytes.length >= 12 ? unsigned_at(bytes.at + 8, field, false) : 0;
    if (!span_starts(bytes, "\x93NUMPY") || !length || length > bytes.length - 8 - field)
        return FAIL(error, "the array's header is cut short");
    const Span dictionary = {bytes.at + 8 + field, length}, type = value_of(dictionary, "descr");
    const bool simple = type.length > 3 && strchr("<>|=", type.at[0]) && type.at[1] &&
                        strchr("fiub", type.at[1]) && type.at[2] &&
                        strchr(type.at[1] == 'f' ? "248" : "1248", type.at[2]) && strchr("'\"", type.at[3]);
    if (!simple)
        return FAIL(error, "the array does not hold plain real numbers; save it with astype(float)");
    *header = (Header){type.at[1], (size_t)(type.at[2] - '0'), .start = 8 + field + length,
                       .big_endian = type.at[0] == '>',
                       .by_columns = span_starts(value_of(dictionary, "fortran_order"), "True")};
    return read_shape(value_of(dictionary, "shape"), header) ||
           FAIL(error, "the array must have one or two dimensions");
}

static double number_at(const char *at, const Header *header) {
    const uint64_t bits = unsigned_at(at, header->width, header->big_endian),
                   sign = UINT64_C(1) << (8 * header->width - 1);
    if (header->kind != 'f')
        return header->kind == 'i' && (bits & sign) ? -(double)((~bits & (sign - 1)) + 1) : (double)bits;
    if (header->width == 2) {
        const int exponent = (int)(bits >> 10 & 31);
        const double size = exponent == 31 ? INFINITY
                                           : ldexp((double)(bits & 1023) + (exponent ? 1024 : 0),
                                                   (exponent ? exponent : 1) - 25);
        return bits & sign ? -size : size;
    }
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return header->width == 8 ? wide.value : narrow.value;
}

bool npy_read(Span bytes, const Request *request, Stored *stored, Error *error) {
    Header header;
    if (!read_header(bytes, &header, error) ||
        !stored_set_shape(request, header.rows, header.columns, header.rows * header.columns, stored, error))
        return false;
    const size_t count = header.rows * header.columns;
    if (bytes.length - header.start < count * header.width)
        return FAIL(error, "the array is cut short");
    if (!ALLOCATE(stored->table.values, count, error))
        return false;
    for (size_t row = 0; row < header.rows; row++)
        for (size_t column = 0; column < header.columns; column++)
            stored->table.values[row * header.columns + column] =
                number_at(bytes.at + header.start +
                              header.width * (header.by_columns ? column * header.rows + row
                                                                : row * header.columns + column),
                          &header);
    return true;
}

bool npz_read(const Archive *archive, const Request *request, Stored *stored, Error *error) {
    Choice choice = {.wanted = request->options->select};
    Bytes bytes = {0};
    if (archive_has(archive, "indptr.npy") || archive_has(archive, "format.npy"))
        return FAIL(error, "this is a sparse matrix of SciPy's; save it with scipy.io.mmwrite");
    for (size_t k = 0; archive_name(archive, k); k++) {
        const char *file = archive_name(archive, k);
        char name[200];
        Header header;
        snprintf(name, sizeof name, "%.*s", (int)strlen(file) - 4, file);
        const bool suits = archive_read(archive, file, LONGEST_HEADER, &bytes, error) &&
                           read_header((Span){bytes.data, bytes.length}, &header, error) &&
                           shape_suits(request->want, header.rows, header.columns);
        free(bytes.data);
        choice_offer(&choice, k, name, suits);
    }
    bytes = (Bytes){0};
    const bool ok = choice_settle(&choice, "NumPy array", error) &&
                    archive_read(archive, archive_name(archive, choice.index), 0, &bytes, error) &&
                    npy_read((Span){bytes.data, bytes.length}, request, stored, error);
    free(bytes.data);
    return ok;
}
