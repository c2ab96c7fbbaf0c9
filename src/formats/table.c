#include "formats/table.h"
#include "base/memory.h"

ReadOptions read_options(const Settings *settings) {
    return (ReadOptions){.decimal = "\0.,"[settings_choice(settings, OPT_DECIMAL)],
                         .select = settings_text(settings, OPT_SELECT),
                         .header = (Answer)settings_choice(settings, OPT_HEADER),
                         .index = (Answer)settings_choice(settings, OPT_INDEX)};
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

bool table_parse(const Source *source, const ReadOptions *options, Want want, Table *table, Error *error) {
    Grid grid = {.path = source->path};
    const bool ok = (bracketed_detect(source->text) ? bracketed_parse(source, &grid, error)
                                                    : delimited_parse(source, options, &grid, error)) &&
                    layout_extract(&grid, options, want, table, error);
    grid_free(&grid);
    return ok;
}
