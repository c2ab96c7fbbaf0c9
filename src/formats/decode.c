#include "formats/decode.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

static bool starts_with(const Bytes *bytes, const char *mark, size_t length) {
    return bytes->length >= length && memcmp(bytes->data, mark, length) == 0;
}

/* The length of the run at `at` that is ASCII and holds no CR or Ctrl-Z. */
static size_t plain_run(const char *at, size_t available) {
    enum { BLOCK = 32 };
    size_t length = 0;
    for (; length + BLOCK <= available; length += BLOCK) {
        unsigned char special = 0;
#pragma omp simd reduction(| : special)
        for (size_t k = length; k < length + BLOCK; k++)
            special |= (unsigned char)(((unsigned char)at[k] >= 0x80) | (at[k] == '\r') | (at[k] == 0x1A));
        if (special)
            break;
    }
    while (length < available && (unsigned char)at[length] < 0x80 && at[length] != '\r' && at[length] != 0x1A)
        length++;
    return length;
}

static bool is_utf8(const Bytes *bytes) {
    for (size_t at = 0, length; at < bytes->length; at += length) {
        length = plain_run(bytes->data + at, bytes->length - at);
        length = length ? length : text_character_length(bytes->data + at, bytes->length - at);
        if (!length)
            return false;
    }
    return true;
}

/* NULL for UTF-8. */
static const char *encoding_of(const Bytes *bytes) {
    if (starts_with(bytes, "\xFF\xFE\0\0", 4) || starts_with(bytes, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    if (starts_with(bytes, "\xFF\xFE", 2) || starts_with(bytes, "\xFE\xFF", 2))
        return "UTF-16";
    if (bytes->length >= 2 && bytes->length % 2 == 0 && !bytes->data[0] != !bytes->data[1])
        return bytes->data[0] ? "UTF-16LE" : "UTF-16BE";
    return is_utf8(bytes) ? NULL : "WINDOWS-1252";
}

static bool convert(Bytes *bytes, const char *encoding, const char *path, Error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(error, "%s: this system cannot read %s; save the file as UTF-8", path, encoding);
    size_t unread = bytes->length, room = 3 * bytes->length;
    char *converted = memory_array(room + 1, 1, error), *in = bytes->data, *out = converted;
    bool ok = converted != NULL;
    while (ok && iconv(converter, &in, &unread, &out, &room) == (size_t)-1) {
        if (errno != EILSEQ || encoding[0] != 'W') {
            ok = FAIL(error, "%s: byte %zu is not valid %s; the file is damaged or is not text", path,
                      bytes->length - unread + 1, encoding);
        } else { /* a letter of another code page: it can only be part of a label */
            *out++ = '?';
            room--, in++, unread--;
        }
    }
    iconv_close(converter);
    free(bytes->data);
    *bytes = (Bytes){converted, ok ? (size_t)(out - converted) : 0};
    return ok;
}

/* The length of a sequence to replace at `at`, or 0. */
static size_t special_at(const char *at, const char **replacement) {
    static const char *const specials[][2] = {
        {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\x1A", ""},    {"\uFEFF", ""},  {"\u200B", ""},
        {"\u2212", "-"},  {"\u2013", "-"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u3000", " "},
        {"\uFF08", "("},  {"\uFF09", ")"}, {"\uFF3B", "["}, {"\uFF3D", "]"}};
    for (size_t k = 0; k < COUNT_OF(specials); k++) {
        const size_t length = strlen(specials[k][0]);
        if (strncmp(at, specials[k][0], length) == 0) {
            *replacement = specials[k][1];
            return length;
        }
    }
    return 0;
}

static void normalise(Bytes *bytes) {
    char *out = bytes->data;
    for (const char *at = bytes->data, *end = at + bytes->length; at < end;) {
        const size_t plain = plain_run(at, (size_t)(end - at));
        if (out != at)
            memmove(out, at, plain);
        out += plain, at += plain;
        if (at == end)
            break;
        const unsigned char byte = (unsigned char)*at;
        const char *replacement = "";
        const size_t length = byte == '\r' || byte == 0x1A || byte >= 0xC2 ? special_at(at, &replacement) : 0;
        if (!length)
            *out++ = *at++;
        else if (*replacement)
            *out++ = *replacement;
        at += length;
    }
    *out = '\0';
    bytes->length = (size_t)(out - bytes->data);
}

bool decode_text(Bytes *bytes, const char *path, Error *error) {
    const char *encoding = encoding_of(bytes);
    const char *remedy = starts_with(bytes, "\x1F\x8B", 2) ? "; unpack it with gunzip"
                         : starts_with(bytes, "Octave-1", 8) || starts_with(bytes, "\x89HDF", 4)
                             ? "; save it as .mat with -v7, or as .npy"
                             : "";
    if (encoding && !convert(bytes, encoding, path, error))
        return false;
    if (memchr(bytes->data, '\0', bytes->length))
        return FAIL(error, "%s: this is a binary file of no format that hopspice reads here%s", path, remedy);
    normalise(bytes);
    return true;
}

bool decode_file(const char *path, Bytes *text, Error *error) {
    return file_read(path, text, error) && decode_text(text, path, error);
}
