#include "formats/matrix/table.h"

ReadOptions read_options(const Options *options) {
    static const char marks[] = {[DECIMAL_AUTO] = 0, [DECIMAL_POINT] = '.', [DECIMAL_COMMA] = ','};
    static const Answer answers[] = {
        [PRESENCE_AUTO] = ANSWER_AUTO, [PRESENCE_YES] = ANSWER_YES, [PRESENCE_NO] = ANSWER_NO};
    return (ReadOptions){.decimal = marks[options->decimal],
                         .select = options->select,
                         .header = answers[options->header],
                         .index = answers[options->index]};
}

bool table_parse(const Source *source, const ReadOptions *options, Want want, Table *table, Error *error) {
    Grid grid = {.path = source->path};
    const bool ok = (bracketed_detect(source->text) ? bracketed_parse(source, &grid, error)
                                                    : delimited_parse(source, options, &grid, error)) &&
                    layout_extract(&grid, options, want, table, error);
    grid_free(&grid);
    return ok;
}
