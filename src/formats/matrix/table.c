#include "formats/matrix/table.h"

#include "base/memory.h"

#include <string.h>

ReadOptions read_options(const Options *options) {
    static const char marks[] = {[DECIMAL_AUTO] = 0, [DECIMAL_POINT] = '.', [DECIMAL_COMMA] = ','};
    static const Answer answers[] = {
        [PRESENCE_AUTO] = ANSWER_AUTO, [PRESENCE_YES] = ANSWER_YES, [PRESENCE_NO] = ANSWER_NO};
    return (ReadOptions){.decimal = marks[options->decimal],
                         .select = options->select,
                         .header = answers[options->header],
                         .index = answers[options->index]};
}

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

bool table_has_shape(Want want, size_t rows, size_t columns) {
    const bool is_line = rows == 1 || columns == 1;
    switch (want.kind) {
    case WANT_SQUARE:
        return rows == columns;
    case WANT_VECTOR:
        return is_line && (rows * columns == want.length || rows * columns == 1);
    case WANT_ROWS:
        return rows == want.length;
    default:
        return rows && columns &&
               (rows == want.length || columns == want.length ||
                (rows <= want.length && rows * columns == want.length));
    }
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

bool table_parse(const Source *source, const ReadOptions *options, Want want, Table *table, Error *error) {
    Grid grid = {.path = source->path};
    const bool ok = (bracketed_detect(source->text) ? bracketed_parse(source, &grid, error)
                                                    : delimited_parse(source, options, &grid, error)) &&
                    layout_extract(&grid, options, want, table, error);
    grid_free(&grid);
    return ok;
}
