/* The cells of one sheet of a workbook. */
#pragma once

#include "formats/matrix/cells.h"
#include "formats/matrix/xlsx_dates.h"

typedef struct {
    size_t row, column; /* from 1 */
} Place;

/* What the sheets share. */
typedef struct {
    Place first, last; /* the range to read */
    xmlNode **strings;
    size_t string_count, string_capacity;
    DateStyles dates;
} Workbook;

/* Dates and formulas without a value count among the numbers here: they are what spoils a matrix. */
typedef struct {
    size_t numbers, texts;
    size_t rows_with_numbers, most_in_a_row;
} CellCounts;

typedef struct {
    Grid grid;
    CellReader cells; /* for numbers that are stored as text */
    CellCounts counts;
} Sheet;

/* SHEET, RANGE or SHEET!RANGE. Sets the workbook's range, and the sheet's name, which may be empty. */
void xlsx_parse_selection(const char *text, char *sheet, size_t size, Workbook *book);

/* `data` is the sheetData element, or NULL. */
bool xlsx_read_sheet(xmlNode *data, const Workbook *book, Sheet *sheet, Error *error);
