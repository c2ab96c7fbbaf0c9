/* Excel's .xlsx. A sheet's cells go the way of a text file's, so titles and labels are found alike. */
#include "base/memory.h"
#include "formats/archive.h"
#include "formats/matrix/choice.h"
#include "formats/matrix/stored_readers.h"
#include "formats/matrix/xlsx_sheet.h"

#include <string.h>

static xmlDoc *load_part(const Archive *archive, const char *name, Error *error) {
    Bytes bytes;
    xmlDoc *part = archive_read(archive, name, 0, &bytes, error) ? xml_parse(&bytes, name, error) : NULL;
    free(bytes.data);
    return part;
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

/* Whether the sheet may be meant to hold what is wanted. It need not be readable: if a typo put a sheet out
 * of the running, another would be taken in silence. Notes are mostly text, with a number here and there. */
static bool may_hold(Want want, CellCounts counts) {
    if (want.kind == WANT_SQUARE)
        return counts.rows_with_numbers > 1 && counts.most_in_a_row > 1;
    if (want.kind == WANT_VECTOR && counts.numbers > 2 * want.length + 2) /* more than it and its labels */
        return false;
    return counts.numbers && (counts.numbers >= counts.texts || counts.numbers + 1 >= want.length);
}

/* The sheets that may hold what is wanted; and, for want of any, those that hold anything. */
enum { LIKELY, FILLED, RANKS };

typedef struct {
    Choice choice;
    Sheet sheet; /* the one that the choice has found */
} Candidates;

/* `ranks` take over the sheet's grid. */
static void offer(Candidates *ranks, const char *name, Want want, Sheet *sheet) {
    const bool likely = ranks[LIKELY].choice.wanted || may_hold(want, sheet->counts);
    Candidates *rank = &ranks[likely ? LIKELY : FILLED];
    const bool had_one = rank->choice.found;
    choice_offer(&rank->choice, 0, name, rank->choice.wanted || sheet->grid.row_count);
    if (rank->choice.found && !had_one)
        rank->sheet = *sheet;
    else
        grid_free(&sheet->grid);
}

static bool read_sheets(const Archive *archive, const Request *request, const Workbook *book,
                        Candidates *ranks, Error *error) {
    const char *wanted = ranks[LIKELY].choice.wanted;
    xmlDoc *index = load_part(archive, "xl/workbook.xml", error);
    xmlDoc *relations = index ? load_part(archive, "xl/_rels/workbook.xml.rels", error) : NULL;
    bool ok = relations != NULL;
    XML_EACH_CHILD (entry, xml_child(xmlDocGetRootElement(index), "sheets")) {
        const char *name = xml_attribute(entry, "name") ? xml_attribute(entry, "name") : "";
        Sheet sheet = {.grid = {.path = request->path}, .cells = {.options = request->options}};
        if (ok && (!wanted || strcmp(name, wanted) == 0)) {
            xmlDoc *part = load_sheet(archive, xmlDocGetRootElement(relations), entry, error);
            ok = part &&
                 xlsx_read_sheet(xml_child(xmlDocGetRootElement(part), "sheetData"), book, &sheet, error);
            xmlFreeDoc(part);
        }
        offer(ranks, name, request->want, &sheet);
    }
    xmlFreeDoc(index);
    xmlFreeDoc(relations);
    return ok;
}

static bool list_strings(xmlDoc *strings, Workbook *book, Error *error) {
    XML_EACH_CHILD (string, xmlDocGetRootElement(strings)) {
        if (!RESERVE(book->strings, book->string_capacity, book->string_count + 1, error))
            return false;
        book->strings[book->string_count++] = string;
    }
    return true;
}

bool xlsx_read(const Archive *archive, const Request *request, Stored *stored, Error *error) {
    static const char STRINGS[] = "xl/sharedStrings.xml", STYLES[] = "xl/styles.xml";
    Workbook book = {.first = {1, 1}, .last = {SIZE_MAX, SIZE_MAX}};
    char name[200] = "";
    if (request->options->select)
        xlsx_parse_selection(request->options->select, name, sizeof name, &book);
    Candidates ranks[RANKS] = {[LIKELY] = {.choice = {.wanted = name[0] ? name : NULL}}};
    xmlDoc *strings = NULL, *styles = NULL;
    bool ok = (!archive_has(archive, STRINGS) || (strings = load_part(archive, STRINGS, error))) &&
              (!archive_has(archive, STYLES) || (styles = load_part(archive, STYLES, error))) &&
              xlsx_find_dates(xmlDocGetRootElement(styles), &book.dates, error) &&
              list_strings(strings, &book, error) && read_sheets(archive, request, &book, ranks, error);
    Candidates *best = &ranks[name[0] || ranks[LIKELY].choice.found ? LIKELY : FILLED];
    ok = ok && choice_settle(&best->choice, "sheet", error) &&
         cells_check_marks(&best->sheet.cells, ',', request->path, error) &&
         layout_extract(&best->sheet.grid, request->options, request->want, &stored->table, error);
    for (size_t k = 0; k < RANKS; k++)
        grid_free(&ranks[k].sheet.grid);
    free(book.strings);
    free(book.dates.is_date);
    xmlFreeDoc(strings);
    xmlFreeDoc(styles);
    return ok;
}
