/* Netpbm's bitmaps (PBM) and grey maps (PGM), plain or binary. */
#include "formats/pictures/readers.h"

#include <ctype.h>
#include <string.h>

/* The next whole number of a Netpbm file; in a plain bitmap each digit is one. */
static bool next_number(Span *rest, bool one_digit, size_t *value) {
    for (bool comment = false;
         rest->length && (comment || isspace((unsigned char)*rest->at) || *rest->at == '#');) {
        comment = (comment || *rest->at == '#') && *rest->at != '\n' && *rest->at != '\r';
        *rest = span_after(*rest, 1);
    }
    size_t digits = 0;
    for (*value = 0; rest->length && isdigit((unsigned char)*rest->at) && digits < (one_digit ? 1 : 12);
         digits++) {
        *value = 10 * *value + (size_t)(*rest->at - '0');
        *rest = span_after(*rest, 1);
    }
    return digits > 0;
}

static bool is_row_of_digits(const char *text) {
    text += strspn(text, " \r\n");
    const size_t length = strspn(text, "01");
    return length > 2 && (text[length] == '\n' || text[length] == '\r');
}

/* "P1" above a picture of digits is its name.
 * Its rows would read as a size of many noughts and ones, or of one pixel. */
bool netpbm_detect(const Bytes *bytes) {
    if (bytes->length < 4 || bytes->data[0] != 'P' || !bytes->data[1] || !strchr("123456", bytes->data[1]))
        return false;
    Span rest = {bytes->data + 2, bytes->length - 2};
    size_t columns, rows;
    return isspace((unsigned char)*rest.at) && next_number(&rest, false, &columns) &&
           next_number(&rest, false, &rows) && columns * rows > 1 && !strstr(bytes->data, "\n\nP2") &&
           !(bytes->data[1] == '1' && is_row_of_digits(bytes->data + 2));
}

bool netpbm_read(const Bytes *bytes, Span name, Patterns *patterns, Error *error) {
    const char kind = bytes->data[1];
    const bool grey = kind == '2' || kind == '5', binary = kind > '3';
    Span rest = {bytes->data + 2, bytes->length - 2};
    size_t columns, rows, white = 1;
    if (kind == '3' || kind == '6')
        return FAIL(error, "this is a colour PPM; save it as PNG, PGM or PBM");
    if (!next_number(&rest, false, &columns) || !next_number(&rest, false, &rows) ||
        (grey && !next_number(&rest, false, &white)))
        return FAIL(error, "the image's header is damaged");
    int8_t *bits = pictures_fit(patterns, rows, columns, error) ? patterns_add(patterns, name, error) : NULL;
    if (!bits)
        return false;
    const size_t depth = white > 255 ? 2 : 1, stride = grey ? depth * columns : (columns + 7) / 8;
    if (binary && rest.length < 1 + rows * stride)
        return FAIL(error, "the image is cut short");
    const unsigned char *data = (const unsigned char *)rest.at + 1;
    for (size_t k = 0, value; k < rows * columns; k++) {
        const size_t column = k % columns, row = k / columns * stride;
        if (binary && grey)
            value =
                depth == 2 ? 256U * data[row + 2 * column] + data[row + 2 * column + 1] : data[row + column];
        else if (binary)
            value = data[row + column / 8] >> (7 - column % 8) & 1;
        else if (!next_number(&rest, !grey, &value) || value > white)
            return FAIL(error, "pixel %zu of %zu is missing or out of range", k + 1, rows * columns);
        bits[k] = (grey ? 2 * value < white : value == 1) ? 1 : -1;
    }
    size_t surplus;
    return binary || !next_number(&rest, true, &surplus) ||
           FAIL(error, "there are more than the %zu pixels that the header promises", rows * columns);
}
