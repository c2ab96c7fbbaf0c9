/* CircuitJS takes a circuit from its address, packed as the JavaScript library lz-string does. That is LZW
 * with a dictionary that starts empty. A character's first use is a code for "new" and then its bits. The
 * bits go lowest first, six to a letter. Debian has no C library for it. */
#include "base/memory.h"
#include "export/editors/editor.h"

enum { CODE_BYTE, CODE_WIDE, CODE_END, FIRST_CODE, ASCII = 128 };

/* A phrase is an earlier one and one more character. */
typedef struct {
    size_t first_longer, next; /* phrases that begin with this one are a list; 0 ends it */
    char last;
    bool is_new; /* a single character that has not been written yet */
} Phrase;

typedef struct {
    FILE *stream;
    Phrase *phrases; /* by their codes; number 0 is the empty one */
    size_t count;
    unsigned letter, bits_in_letter;
    size_t code_bits, codes_to_next_bit;
} Packer;

static void write_bits(Packer *packer, size_t value, size_t count) {
    static const char LETTERS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";
    for (; count; count--, value >>= 1) {
        packer->letter = packer->letter << 1 | (value & 1);
        if (++packer->bits_in_letter == 6) {
            fputc(LETTERS[packer->letter], packer->stream);
            packer->letter = packer->bits_in_letter = 0;
        }
    }
}

static void count_code(Packer *packer) {
    if (--packer->codes_to_next_bit == 0)
        packer->codes_to_next_bit = (size_t)1 << packer->code_bits++;
}

static void write_phrase(Packer *packer, size_t code) {
    Phrase *phrase = &packer->phrases[code];
    write_bits(packer, phrase->is_new ? CODE_BYTE : code, packer->code_bits);
    if (phrase->is_new) {
        write_bits(packer, (unsigned char)phrase->last, 8);
        count_code(packer);
    }
    phrase->is_new = false;
    count_code(packer);
}

static size_t find_phrase(const Packer *packer, size_t start, char last) {
    size_t code = packer->phrases[start].first_longer;
    while (code && packer->phrases[code].last != last)
        code = packer->phrases[code].next;
    return code;
}

static void add_phrase(Packer *packer, size_t start, char last) {
    packer->phrases[packer->count] = (Phrase){0, packer->phrases[start].first_longer, last, start == 0};
    packer->phrases[start].first_longer = packer->count++;
}

/* The text is ASCII. */
static bool write_link(FILE *stream, const void *text, Error *error) {
    Packer packer = {stream, .count = FIRST_CODE, .code_bits = 2, .codes_to_next_bit = 2};
    size_t known = 0;
    if (!ALLOCATE(packer.phrases, FIRST_CODE + 2 * ASCII + strlen(text), error))
        return false;
    fputs("https://www.falstad.com/circuit/circuitjs.html?ctz=", stream);
    for (const char *at = text; *at; at++) {
        if (!find_phrase(&packer, 0, *at))
            add_phrase(&packer, 0, *at);
        if (!find_phrase(&packer, known, *at)) {
            write_phrase(&packer, known);
            add_phrase(&packer, known, *at);
            known = 0;
        }
        known = find_phrase(&packer, known, *at);
    }
    if (known)
        write_phrase(&packer, known);
    write_bits(&packer, CODE_END, packer.code_bits);
    write_bits(&packer, 0, 6 - packer.bits_in_letter);
    free(packer.phrases);
    return true;
}

char *circuitjs_link(const char *text, Error *error) {
    return text_written(write_link, text, error);
}
