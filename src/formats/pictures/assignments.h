/* Pictures as a program's source holds them:
 *     T = [1, 1, -1, 1]     T = np.array([[1, 1], [-1, 1]])     "T": [1, 1, -1, 1],     T = [1 1; -1 1];
 * Each gives a line for its name, and a line for each row. */
#pragma once

#include "formats/pictures/text_lines.h"

/* Whether the text's first line gives a name to brackets with numbers in them. */
bool assignment_detect(Span text);

/* Cuts the assignment off the text, up to the end of its last line. `number` follows the lines. */
bool assignment_read(Span *text, long *number, TextLines *lines, Error *error);

/* Refuses a line of other code that may change a picture above it, such as "T = -T" or "T[0] = 1". */
bool assignment_stays(Span line, const TextLines *lines, Error *error);
