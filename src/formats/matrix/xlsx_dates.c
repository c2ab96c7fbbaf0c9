#include "formats/matrix/xlsx_dates.h"

#include "base/memory.h"
#include "base/number.h"

#include <string.h>

enum { FORMAT_IDS = 4096 }; /* Excel has a few hundred formats at most */

static size_t id_at(const xmlNode *node, const char *attribute) {
    const char *text = xml_attribute(node, attribute);
    size_t id;
    return text && number_parse_count(span_of(text), &id) ? id : 0;
}

/* Letters in quotes or brackets, or after an escape, are only shown. */
static bool code_shows_date(const char *code) {
    if (text_choice("General|Standard", code) >= 0)
        return false;
    for (; *code; code++) {
        if (strchr("dmyhDMYH", *code) || strncasecmp(code, "[h", 2) == 0 || strncasecmp(code, "[mm", 3) == 0)
            return true;
        if (*code == '"' || *code == '[')
            code = strchr(code + 1, *code == '[' ? ']' : '"');
        else if (strchr("\\_*", *code) && code[1])
            code++;
        if (!code)
            break;
    }
    return false;
}

bool xlsx_find_dates(xmlNode *styles, DateStyles *dates, Error *error) {
    bool is_date[FORMAT_IDS];
    xmlNode *formats = xml_child(styles, "cellXfs");
    for (size_t id = 0; id < FORMAT_IDS; id++) /* the built-in ones */
        is_date[id] = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                      (id >= 50 && id <= 58);
    XML_EACH_CHILD (format, xml_child(styles, "numFmts"))
        if (id_at(format, "numFmtId") < FORMAT_IDS && xml_attribute(format, "formatCode"))
            is_date[id_at(format, "numFmtId")] = code_shows_date(xml_attribute(format, "formatCode"));
    if (!ALLOCATE(dates->is_date, xmlChildElementCount(formats) + 1, error))
        return false;
    XML_EACH_CHILD (format, formats)
        dates->is_date[dates->count++] =
            id_at(format, "numFmtId") < FORMAT_IDS && is_date[id_at(format, "numFmtId")];
    return true;
}

bool xlsx_is_date(const DateStyles *dates, const xmlNode *cell) {
    const size_t style = id_at(cell, "s");
    return style < dates->count && dates->is_date[style];
}
