#include "netlist/dialects/plain.h"

#include <ctype.h>
#include <string.h>

/* Brackets become _, as in KiCad's own netlists, and any other odd byte becomes _ and its code. */
bool name_make_plain(Span name, char plain[LONGEST_PLAIN_NAME + 1]) {
    static const char LTSPICE_MARK[] = "\u00A7"; /* between a part's letter and its name in the schematic */
    size_t length = 0, k = 0;
    for (; k < name.length && length + 4 <= LONGEST_PLAIN_NAME; k++) {
        const char c = name.at[k];
        if (k == 1 && span_starts(span_after(name, k), LTSPICE_MARK))
            k += strlen(LTSPICE_MARK) - 1;
        else if (isalnum((unsigned char)c) || text_is_one_of(c, "_+-/.:<>[]!") || (c == '#' && length > 1))
            plain[length++] = c;
        else if (text_is_one_of(c, "()$"))
            plain[length++] = '_';
        else if (c != '"')
            length += (size_t)sprintf(plain + length, "_%02x", (unsigned char)c);
    }
    if (span_is(name, "time") || span_is(name, "temper")) /* ngspice takes these for its own */
        plain[length++] = '_';
    plain[length] = '\0';
    return k == name.length;
}
