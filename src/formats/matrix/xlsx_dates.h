/* Which of a workbook's cell styles show a date or a time. Excel makes dates of 1.5 and 1/5, and saves them
 * as day numbers. */
#pragma once

#include "formats/xml.h"

typedef struct {
    bool *is_date;
    size_t count;
} DateStyles;

/* From the root of styles.xml, or NULL. The caller frees `is_date`. */
bool xlsx_find_dates(xmlNode *styles, DateStyles *dates, Error *error);

bool xlsx_is_date(const DateStyles *dates, const xmlNode *cell);
