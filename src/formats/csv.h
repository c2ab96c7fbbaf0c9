/* Text in CSV files. */
#pragma once

#include <stdio.h>

/* Writes a cell and its separator. Text that a spreadsheet would take for a formula gets an apostrophe. */
void csv_write_text(FILE *stream, const char *text, char separator);
