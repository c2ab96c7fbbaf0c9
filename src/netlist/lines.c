#include "netlist/lines.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

/* To ngspice a $ begins a comment. PSpice and LTspice name nodes $N_0001 and $G_VCC. */
static bool opens_dollar_comment(Span text) {
    return span_starts(text, "$") &&
           !(text.length > 2 && isalpha((unsigned char)text.at[1]) && text.at[2] == '_');
}

static Span without_comment(Span line) {
    line = span_trim(line);
    if (line.length && strchr("*;#$", line.at[0]))
        return (Span){line.at, 0};
    bool quoted = false;
    const bool is_path = span_starts(line, ".inc") || span_starts(line, ".lib");
    for (size_t k = 1; k < line.length; k++) {
        if (!text_is_one_of(line.at[k], "\";$/"))
            continue;
        quoted ^= line.at[k] == '"';
        const bool after_blank = isblank((unsigned char)line.at[k - 1]);
        if (!quoted && (line.at[k] == ';' || (after_blank && opens_dollar_comment(span_after(line, k))) ||
                        (!is_path && span_starts(span_after(line, k), "//"))))
            line.length = k;
    }
    return span_trim(line);
}

static bool is_continued_later(Span rest) {
    for (Span line; span_next_line(&rest, &line);)
        if (without_comment(line).length)
            return without_comment(line).at[0] == '+';
    return false;
}

bool lines_next_statement(Lines *lines, bool as_written, SpiceCard *card, Error *error) {
    size_t length = 0, capacity = 0;
    bool continued = false;
    for (Span rest = lines->rest, line; span_next_line(&rest, &line);
         lines->rest = rest, lines->next_line++) {
        line = span_trim(line);
        const bool stays_whole =
            (span_starts(line, "*#") && (as_written || !card->text || !is_continued_later(rest))) ||
            (as_written && span_starts(line, "*") && !(card->text && is_continued_later(rest)));
        line = stays_whole ? line : without_comment(line);
        if (!line.length)
            continue;
        if (card->text && line.at[0] != '+' && !continued)
            break;
        if (!card->text)
            card->line = lines->next_line;
        if (!RESERVE(card->text, capacity, length + line.length + 2, error) || !card->text)
            return false;
        const bool breaks = as_written && length && line.at[0] == '+' && card->text[0] != '*';
        if (length)
            card->text[length++] = breaks ? '\n' : ' ';
        line = span_after(line, length && line.at[0] == '+' && !breaks);
        continued =
            !stays_whole && line.length >= 2 && span_starts(span_after(line, line.length - 2), "\\\\");
        line.length -= continued ? 2 : 0;
        *(char *)mempcpy(card->text + length, line.at, line.length) = '\0';
        text_make_plain(card->text + length);
        length += strlen(card->text + length);
    }
    return true;
}
