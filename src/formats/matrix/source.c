#include "formats/matrix/source.h"

#include "base/memory.h"

#include <string.h>

bool is_comment_line(Span line) {
    static const char *const spreadsheet_errors[] = {"#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
    static const char *const markers[] = {"#", "%", "//", "!", "```"};
    line = span_trim(line);
    for (size_t k = 0; k < COUNT_OF(spreadsheet_errors); k++)
        if (span_starts(line, spreadsheet_errors[k]))
            return false;
    for (size_t k = 0; k < COUNT_OF(markers); k++)
        if (span_starts(line, markers[k]))
            return true;
    return false;
}

/* Cuts the last line off, and gives its last value without the sign. */
static Span cut_last_value(Span *text) {
    const char *end = text->at + text->length, *start = end, *newline = memrchr(text->at, '\n', text->length);
    while (start > text->at && !strchr(",; \t\n", start[-1]))
        start--;
    text->length = newline ? (size_t)(newline - text->at) : 0;
    const Span value = {start, (size_t)(end - start)};
    return span_after(value, span_starts(value, "-"));
}

bool table_ends_whole(Span text, const char *path, Error *error) {
    enum { LONG_VALUE = 12 }; /* as only programs write them */
    if (!text.length || text.at[text.length - 1] == '\n')
        return true;
    const Span last = cut_last_value(&text), above = cut_last_value(&text),
               further = text.length ? cut_last_value(&text) : above;
    const bool fixed_width = above.length >= LONG_VALUE && further.length == above.length &&
                             (above.at[above.length - 4] | 0x20) == 'e';
    return !fixed_width || !last.length || last.length >= above.length ||
           FAIL(error,
                "%s: the file seems cut short in its last value, '%.*s'; if it is whole, end that line", path,
                SPAN_SHOWN(last));
}
