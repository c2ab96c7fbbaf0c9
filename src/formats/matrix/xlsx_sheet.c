#include "formats/matrix/xlsx_sheet.h"

#include "base/number.h"
#include "formats/decode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* "B2" or "$B$2". Returns what follows it, or NULL. */
static const char *parse_place(const char *text, Place *place) {
    *place = (Place){0};
    for (text += *text == '$'; isalpha((unsigned char)*text) && place->column < 1000; text++)
        place->column = 26 * place->column + (size_t)(toupper((unsigned char)*text) - 'A' + 1);
    for (text += *text == '$'; isdigit((unsigned char)*text) && place->row < 1000000; text++)
        place->row = 10 * place->row + (size_t)(*text - '0');
    return place->row && place->column ? text : NULL;
}

void xlsx_parse_selection(const char *text, char *sheet, size_t size, Workbook *book) {
    const char *mark = strrchr(text, '!');
    Place first, last;
    const char *colon = parse_place(mark ? mark + 1 : text, &first),
               *end = colon && *colon == ':' ? parse_place(colon + 1, &last) : NULL;
    Span name = span_of(text);
    if (end && !*end)
        book->first = (Place){MIN(first.row, last.row), MIN(first.column, last.column)},
        book->last = (Place){MAX(first.row, last.row), MAX(first.column, last.column)},
        name.length = mark ? (size_t)(mark - text) : 0;
    if (name.length > 2 && name.at[0] == '\'')
        name = (Span){name.at + 1, name.length - 2};
    snprintf(sheet, size, "%.*s", (int)name.length, name.at);
}

static bool has_content(xmlNode *cell) {
    return xmlFirstElementChild(cell) != NULL;
}

/* The first column that holds anything within the range, or 0. */
static size_t leftmost_column(xmlNode *data, const Workbook *book) {
    size_t leftmost = 0;
    XML_EACH_CHILD (row, data) {
        Place place = {1, 0};
        XML_EACH_CHILD (cell, row) {
            place.column++;
            if (xml_attribute(cell, "r"))
                parse_place(xml_attribute(cell, "r"), &place);
            if (has_content(cell) && place.column >= book->first.column &&
                (!leftmost || place.column < leftmost))
                leftmost = place.column;
        }
    }
    return leftmost;
}

/* Text goes the way of a CSV file's cell: a decimal comma, a Unicode minus, a space that does not break. */
static bool add_text(Sheet *sheet, const char *text, Error *error) {
    Bytes plain = {text_copy(text, error), strlen(text)};
    bool ok = plain.data && decode_text(&plain, sheet->grid.path, error);
    if (ok) {
        const Span cell = span_trim((Span){plain.data, plain.length});
        double value = 0;
        const CellKind kind = cell_parse(&sheet->cells, cell, false, &value);
        sheet->counts.texts += kind == CELL_TEXT;
        sheet->counts.numbers += kind != CELL_TEXT && kind != CELL_EMPTY;
        ok = grid_add(&sheet->grid, kind, value, cell, error);
    }
    free(plain.data);
    return ok;
}

/* Excel's own numbers have a decimal point in every language. What is none goes into the grid as text. */
static bool add_number(Sheet *sheet, Span cell, Error *error) {
    double value = 0;
    const CellKind kind = number_parse(cell, '.', &value) ? grid_number_kind(cell) : CELL_TEXT;
    sheet->counts.numbers++;
    return grid_add(&sheet->grid, kind, value, cell, error);
}

static bool add_cell(const Workbook *book, Sheet *sheet, xmlNode *cell, Error *error) {
    const char *type = xml_attribute(cell, "t") ? xml_attribute(cell, "t") : "n";
    const xmlNode *inline_text = xml_child(cell, "is");
    char *text = (char *)xmlNodeGetContent(inline_text ? inline_text : xml_child(cell, "v"));
    size_t index;
    if (text && strcmp(type, "s") == 0) {
        const bool known = number_parse_count(span_of(text), &index) && index < book->string_count;
        xmlFree(text);
        text = known ? (char *)xmlNodeGetContent(book->strings[index]) : NULL;
    }
    bool ok;
    if (text && (inline_text || text_choice("s|str|inlineStr", type) >= 0))
        ok = add_text(sheet, text, error);
    else if (!text || !text[0])
        ok = add_number(sheet, span_of("a formula without its value"), error);
    else if (strcmp(type, "n") == 0 && xlsx_is_date(&book->dates, cell))
        ok = add_number(sheet, span_of("a date"), error);
    else
        ok = add_number(sheet, span_trim(span_of(text)), error);
    xmlFree(text);
    return ok;
}

bool xlsx_read_sheet(xmlNode *data, const Workbook *book, Sheet *sheet, Error *error) {
    const size_t left = leftmost_column(data, book);
    Place place = {0, 0};
    XML_EACH_CHILD (row, data) {
        const size_t numbers_above = sheet->counts.numbers;
        size_t next = left;
        place = (Place){place.row + 1, 0};
        XML_EACH_CHILD (cell, row) {
            place.column++;
            if (xml_attribute(cell, "r") && !parse_place(xml_attribute(cell, "r"), &place))
                return FAIL(error, "a cell's address is damaged");
            if (has_content(cell) && left > book->first.column && place.column - 1 == book->last.column &&
                place.row >= book->first.row && place.row <= book->last.row)
                return FAIL(error,
                            "the range begins with an empty column and ends inside the table; shift it");
            if (!has_content(cell) || place.row < book->first.row || place.row > book->last.row ||
                place.column < next || place.column > book->last.column)
                continue;
            for (; next++ < place.column;)
                if (!grid_add(&sheet->grid, CELL_EMPTY, 0, span_of(""), error))
                    return false;
            sheet->cells.line = (long)place.row;
            if (!add_cell(book, sheet, cell, error))
                return false;
        }
        const size_t numbers = sheet->counts.numbers - numbers_above;
        sheet->counts.rows_with_numbers += numbers > 0;
        sheet->counts.most_in_a_row = MAX(sheet->counts.most_in_a_row, numbers);
        if (!grid_end_row(&sheet->grid, (long)place.row, error))
            return false;
    }
    return true;
}
