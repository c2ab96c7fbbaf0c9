/* Excel's .xlsx. A sheet's cells go the way of a text file's, so titles and labels are found alike. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/archive.h"
#include "formats/matrix/choice.h"
#include "formats/matrix/stored_readers.h"
#include "formats/matrix/xlsx_dates.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

typedef struct {
    size_t row, column; /* from 1 */
} Place;

typedef struct {
    Place first, last;
    xmlNode **strings; /* the workbook's shared ones */
    size_t string_count, string_capacity;
    DateStyles dates;
    Grid grid;
} SheetReader;

static xmlDoc *load_part(const Archive *archive, const char *name, Error *error) {
    Bytes bytes;
    xmlDoc *part = archive_read(archive, name, 0, &bytes, error) ? xml_parse(&bytes, name, error) : NULL;
    free(bytes.data);
    return part;
}

/* "B2" or "$B$2". Returns what follows it, or NULL. */
static const char *parse_place(const char *text, Place *place) {
    *place = (Place){0};
    for (text += *text == '$'; isalpha((unsigned char)*text) && place->column < 1000; text++)
        place->column = 26 * place->column + (size_t)(toupper((unsigned char)*text) - 'A' + 1);
    for (text += *text == '$'; isdigit((unsigned char)*text) && place->row < 1000000; text++)
        place->row = 10 * place->row + (size_t)(*text - '0');
    return place->row && place->column ? text : NULL;
}

/* SHEET, RANGE or SHEET!RANGE. */
static void parse_selection(const char *text, char *sheet, size_t size, SheetReader *reader) {
    const char *mark = strrchr(text, '!');
    Place first, last;
    const char *colon = parse_place(mark ? mark + 1 : text, &first),
               *end = colon && *colon == ':' ? parse_place(colon + 1, &last) : NULL;
    Span name = span_of(text);
    if (end && !*end)
        reader->first = (Place){MIN(first.row, last.row), MIN(first.column, last.column)},
        reader->last = (Place){MAX(first.row, last.row), MAX(first.column, last.column)},
        name.length = mark ? (size_t)(mark - text) : 0;
    if (name.length > 2 && name.at[0] == '\'')
        name = (Span){name.at + 1, name.length - 2};
    snprintf(sheet, size, "%.*s", (int)name.length, name.at);
}

static xmlDoc *load_sheet(const Archive *archive, xmlNode *relations, const xmlNode *sheet, Error *error) {
    const char *id = xml_attribute(sheet, "id");
    XML_EACH_CHILD (relation, relations) {
        const char *own = xml_attribute(relation, "Id"), *target = xml_attribute(relation, "Target");
        char name[200];
        if (!id || !own || !target || strcmp(own, id) != 0)
            continue;
        snprintf(name, sizeof name, "%s%s", target[0] == '/' ? "" : "xl/", target + (target[0] == '/'));
        return load_part(archive, name, error);
    }
    error_set(error, HS_BAD_INPUT, "the workbook has lost a sheet");
    return NULL;
}

static bool has_content(xmlNode *cell) {
    return xmlFirstElementChild(cell) != NULL;
}

/* The first column that holds anything within the range, or 0. */
static size_t leftmost_column(xmlNode *data, const SheetReader *reader) {
    size_t leftmost = 0;
    XML_EACH_CHILD (row, data) {
        Place place = {1, 0};
        XML_EACH_CHILD (cell, row) {
            place.column++;
            if (xml_attribute(cell, "r"))
                parse_place(xml_attribute(cell, "r"), &place);
            if (has_content(cell) && place.column >= reader->first.column &&
                (!leftmost || place.column < leftmost))
                leftmost = place.column;
        }
    }
    return leftmost;
}

static xmlNode *data_of(xmlDoc *sheet) {
    return xml_child(xmlDocGetRootElement(sheet), "sheetData");
}

static xmlDoc *choose_sheet(const Archive *archive, const char *wanted, const SheetReader *reader,
                            Error *error) {
    xmlDoc *book = load_part(archive, "xl/workbook.xml", error), *chosen = NULL;
    xmlDoc *relations = book ? load_part(archive, "xl/_rels/workbook.xml.rels", error) : NULL;
    Choice choice = {.wanted = wanted};
    bool ok = relations != NULL;
    XML_EACH_CHILD (entry, xml_child(xmlDocGetRootElement(book), "sheets")) {
        xmlDoc *sheet = ok ? load_sheet(archive, xmlDocGetRootElement(relations), entry, error) : NULL;
        ok = sheet != NULL;
        choice_offer(&choice, 0, xml_attribute(entry, "name") ? xml_attribute(entry, "name") : "",
                     leftmost_column(data_of(sheet), reader) > 0);
        if (choice.found && !chosen)
            chosen = sheet;
        else
            xmlFreeDoc(sheet);
    }
    xmlFreeDoc(book);
    xmlFreeDoc(relations);
    if (ok && choice_settle(&choice, "sheet", error))
        return chosen;
    xmlFreeDoc(chosen);
    return NULL;
}

/* A formula that was never calculated has no value, and counts as text. */
static bool add_cell(SheetReader *reader, xmlNode *cell, Error *error) {
    const char *type = xml_attribute(cell, "t");
    const xmlNode *inline_text = xml_child(cell, "is");
    char *text = (char *)xmlNodeGetContent(inline_text ? inline_text : xml_child(cell, "v"));
    size_t index;
    double value = 0;
    if (text && type && strcmp(type, "s") == 0) {
        const bool known = number_parse_count(span_of(text), &index) && index < reader->string_count;
        xmlFree(text);
        text = known ? (char *)xmlNodeGetContent(reader->strings[index]) : NULL;
    }
    const bool is_date = (!type || strcmp(type, "n") == 0) && xlsx_is_date(&reader->dates, cell);
    const Span span = span_trim(span_of(!text || !(text[0] || type) ? "a formula without its value"
                                        : is_date                   ? "a date"
                                                                    : text));
    const CellKind kind = !span.length                      ? CELL_EMPTY
                          : number_parse(span, '.', &value) ? grid_number_kind(span)
                                                            : CELL_TEXT;
    const bool ok = grid_add(&reader->grid, kind, value, span, error);
    xmlFree(text);
    return ok;
}

static bool read_cells(xmlNode *data, SheetReader *reader, Error *error) {
    const size_t left = leftmost_column(data, reader);
    Place place = {0, 0};
    XML_EACH_CHILD (row, data) {
        size_t next = left;
        place = (Place){place.row + 1, 0};
        XML_EACH_CHILD (cell, row) {
            place.column++;
            if (xml_attribute(cell, "r") && !parse_place(xml_attribute(cell, "r"), &place))
                return FAIL(error, "a cell's address is damaged");
            if (has_content(cell) && left > reader->first.column && place.column - 1 == reader->last.column &&
                place.row >= reader->first.row && place.row <= reader->last.row)
                return FAIL(error,
                            "the range begins with an empty column and ends inside the table; shift it");
            if (!has_content(cell) || place.row < reader->first.row || place.row > reader->last.row ||
                place.column < next || place.column > reader->last.column)
                continue;
            for (; next++ < place.column;)
                if (!grid_add(&reader->grid, CELL_EMPTY, 0, span_of(""), error))
                    return false;
            if (!add_cell(reader, cell, error))
                return false;
        }
        if (!grid_end_row(&reader->grid, (long)place.row, error))
            return false;
    }
    return true;
}

bool xlsx_read(const Archive *archive, const Request *request, Stored *stored, Error *error) {
    static const char STRINGS[] = "xl/sharedStrings.xml", STYLES[] = "xl/styles.xml";
    SheetReader reader = {{1, 1}, {SIZE_MAX, SIZE_MAX}, .grid = {.path = request->path}};
    char name[200] = "";
    if (request->options->select)
        parse_selection(request->options->select, name, sizeof name, &reader);
    xmlDoc *sheet = choose_sheet(archive, name[0] ? name : NULL, &reader, error), *strings = NULL,
           *styles = NULL;
    bool ok = sheet && (!archive_has(archive, STRINGS) || (strings = load_part(archive, STRINGS, error))) &&
              (!archive_has(archive, STYLES) || (styles = load_part(archive, STYLES, error))) &&
              xlsx_find_dates(xmlDocGetRootElement(styles), &reader.dates, error);
    XML_EACH_CHILD (string, xmlDocGetRootElement(strings)) {
        ok = ok && (reader.string_count < reader.string_capacity ||
                    memory_grow(&reader.strings, &reader.string_capacity, reader.string_count + 1,
                                sizeof(void *), error));
        if (ok)
            reader.strings[reader.string_count++] = string;
    }
    ok = ok && read_cells(data_of(sheet), &reader, error) &&
         layout_extract(&reader.grid, request->options, request->want, &stored->table, error);
    grid_free(&reader.grid);
    free(reader.strings);
    xmlFreeDoc(sheet);
    xmlFreeDoc(strings);
    xmlFreeDoc(styles);
    free(reader.dates.is_date);
    return ok;
}
