#include "formats/matrix/table.h"

#include "formats/matrix/scalars.h"
#include "formats/matrix/wrapped.h"

#include <stdlib.h>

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
    Source plain = *source;
    char *bare = NULL, *joined = NULL;
    const bool ok = scalars_strip(&plain.text, &bare, error) && wrapped_join(&plain, &joined, error) &&
                    (bracketed_detect(plain.text) ? bracketed_parse(&plain, want, &grid, error)
                                                  : delimited_parse(&plain, options, &grid, error)) &&
                    layout_extract(&grid, options, want, table, error);
    free(bare);
    free(joined);
    grid_free(&grid);
    return ok;
}
