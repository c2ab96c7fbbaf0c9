#include "formats/matrix/cells.h"

#include "base/number.h"

#include <ctype.h>
#include <string.h>

/* 1,234 and 12.345.678 */
static bool could_be_thousands(Span cell, char mark) {
    cell = span_after(cell, cell.at[0] == '-' || cell.at[0] == '+');
    for (size_t k = 0; k < cell.length; k++)
        if ((cell.length - k) % 4 == 0 ? cell.at[k] != mark : !isdigit((unsigned char)cell.at[k]))
            return false;
    return cell.length > 4 && cell.length % 4 != 0 && cell.at[0] != '0';
}

/* Where the decimal mark is known, the other mark may group thousands. */
static bool parse_grouped(Span cell, char decimal, double *value) {
    const char group = decimal == '.' ? ',' : '.', *mark = memchr(cell.at, decimal, cell.length);
    const Span whole = {cell.at, mark ? (size_t)(mark - cell.at) : cell.length};
    char plain[64];
    size_t length = 0;
    if (!whole.length || cell.length > sizeof plain || !could_be_thousands(whole, group))
        return false;
    for (size_t k = 0; k < cell.length; k++)
        if (cell.at[k] != group || k > whole.length)
            plain[length++] = cell.at[k];
    return number_parse((Span){plain, length}, decimal, value);
}

static bool parse_number(CellReader *reader, Span cell, bool in_title, double *value) {
    const char decimal = reader->options->decimal;
    if (decimal)
        return number_parse(cell, decimal, value) || parse_grouped(cell, decimal, value);
    for (size_t k = 0; k < 2; k++) {
        const char mark = ".,"[k];
        MarkUse *use = &reader->marks[k];
        if (!number_parse(cell, mark, value) &&
            !(memchr(cell.at, mark, cell.length) && parse_grouped(cell, mark, value)))
            continue;
        if (!use->certain && !in_title && memchr(cell.at, mark, cell.length)) {
            if (!use->first[0]) {
                snprintf(use->first, sizeof use->first, "%.*s", SPAN_SHOWN(cell));
                use->line = reader->line;
            }
            use->certain = !could_be_thousands(cell, mark);
        }
        return true;
    }
    return false;
}

CellKind cell_parse(CellReader *reader, Span cell, bool in_title, double *value) {
    if (!cell.length)
        return CELL_EMPTY;
    const bool is_number = parse_number(reader, cell, in_title, value) ||
                           (reader->options->of_vector && number_parse_quantity(cell, value));
    return is_number ? grid_number_kind(cell) : CELL_TEXT;
}

bool cells_check_marks(const CellReader *reader, char unusual, const char *path, Error *error) {
    const MarkUse *point = &reader->marks[0], *comma = &reader->marks[1];
    const char *remedy =
        reader->options->of_vector ? "FILE#point or FILE#comma" : "--decimal point or --decimal comma";
    if (point->first[0] && comma->first[0])
        return FAIL(error,
                    "%s:%ld: '%s' has a comma, but '%s' on line %ld has a point; say which is the "
                    "decimal mark with %s",
                    path, comma->line, comma->first, point->first, point->line, remedy);
    const MarkUse *use = unusual == '.' ? point : comma;
    if (use->first[0] && !use->certain)
        return FAIL(error, "%s:%ld: '%s' could hold decimals or thousands; name the decimal mark with %s",
                    path, use->line, use->first, remedy);
    return true;
}
