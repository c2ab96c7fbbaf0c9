#include "base/text_utf8.h"

#include <stdbool.h>
#include <string.h>

size_t text_character_length(const char *at, size_t available) {
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned char)at[0];
    if (lead < 0x80)
        return 1;
    const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || length > available)
        return 0;
    unsigned code = lead & (0x7FU >> length);
    for (size_t k = 1; k < length; k++) {
        if (((unsigned char)at[k] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)at[k] & 0x3FU);
    }
    const bool reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return code >= smallest[length] && code <= 0x10FFFF && !reserved ? length : 0;
}

void text_make_plain(char *text) {
    for (size_t left = strlen(text); left;) {
        size_t length = (unsigned char)*text < 0x80 ? 1 : text_character_length(text, left);
        if (!length) {
            *text = '?';
            length = 1;
        } else if ((unsigned char)*text < ' ' || *text == 0x7F) {
            *text = ' ';
        }
        text += length;
        left -= length;
    }
}
