#include "formats/matrix/npy.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/matrix/stored_readers.h"

#include <math.h>
#include <string.h>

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

static bool read_shape(Span text, NpyHeader *header) {
    const char *end = span_starts(text, "(") ? memchr(text.at, ')', text.length) : NULL;
    size_t count = 0;
    header->rows = header->columns = 1;
    for (Span rest = {text.at, end ? (size_t)(end - text.at) : 0}, word; span_next_word(&rest, "(, L", &word);
         count++)
        if (count == 2 || !number_parse_count(word, count ? &header->columns : &header->rows))
            return false;
    return end != NULL;
}

bool npy_read_header(Span bytes, NpyHeader *header, Error *error) {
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
    *header = (NpyHeader){type.at[1], (size_t)(type.at[2] - '0'), .start = 8 + field + length,
                          .big_endian = type.at[0] == '>',
                          .by_columns = span_starts(value_of(dictionary, "fortran_order"), "True")};
    return read_shape(value_of(dictionary, "shape"), header) ||
           FAIL(error, "the array must have one or two dimensions; reshape it, for pictures to a row each");
}

static double number_at(const char *at, const NpyHeader *header) {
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

/* By rows. */
static bool read_values(Span bytes, const NpyHeader *header, double **values, Error *error) {
    const size_t rows = header->rows, columns = header->columns;
    if (bytes.length - header->start < rows * columns * header->width)
        return FAIL(error, "the array is cut short");
    if (!ALLOCATE(*values, rows * columns, error))
        return false;
    const bool is_as_ours = header->kind == 'f' && header->width == sizeof(double) && !header->by_columns &&
                            header->big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    if (is_as_ours)
        memcpy(*values, bytes.at + header->start, rows * columns * sizeof(double));
    for (size_t row = 0; !is_as_ours && row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            const size_t place = header->by_columns ? column * rows + row : row * columns + column;
            (*values)[row * columns + column] =
                number_at(bytes.at + header->start + header->width * place, header);
        }
    }
    return true;
}

bool npy_read_list(Span bytes, Table *list, Error *error) {
    NpyHeader header;
    if (!npy_read_header(bytes, &header, error))
        return false;
    if (header.columns != 1 || header.rows > MAX_WEIGHTS)
        return FAIL(error, "a list is not flat, or has more than the limit of %d values", MAX_WEIGHTS);
    *list = (Table){header.rows, 1, NULL};
    return read_values(bytes, &header, &list->values, error);
}

bool npy_detect(const Bytes *bytes) {
    return span_starts((Span){bytes->data, bytes->length}, "\x93NUMPY");
}

bool npy_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    const Span file = {bytes->data, bytes->length};
    NpyHeader header;
    return npy_read_header(file, &header, error) &&
           stored_set_shape(request, header.rows, header.columns, header.rows * header.columns, stored,
                            error) &&
           read_values(file, &header, &stored->table.values, error);
}
