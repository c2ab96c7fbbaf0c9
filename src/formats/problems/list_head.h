/* What stands above the entries of a list, and what it says of them. */
#pragma once

#include "formats/problems/list_row.h"
#include "formats/problems/problem.h"

typedef enum { COLUMN_FROM, COLUMN_TO, COLUMN_VALUE, LIST_COLUMNS } ListColumn;

typedef struct {
    long first_line; /* of the entries */

    long size_line; /* "NODES ENTRIES", or the "p" line of DIMACS and qbsolv; 0 if there is none */
    bool is_p_line;
    size_t n, entries; /* that it promises */

    long header_line;             /* of the columns' names, or 0 */
    bool header_is_telling;       /* by words such as "source", which are no matrix's labels */
    char delimiter;               /* of the header, or 0 */
    size_t columns[LIST_COLUMNS]; /* from 0 */
    bool has_value_column;        /* by the header */
    Span guessed_column;          /* of the values, if its name does not say so */
    size_t width;                 /* the most cells that an entry may have */

    bool named; /* the nodes have names. Otherwise "c" begins a comment, and "e" may begin an entry. */
} ListHead;

/* `problem` takes what is assumed. */
bool list_head_read(Span text, const ProblemRequest *request, ListHead *head, Problem *problem, Error *error);

/* The next entry, without DIMACS's "e". */
bool list_next_entry(Span *rest, const ListHead *head, ListRow *row);

/* list_header.c: finds a line that names the columns, and sets all that follows from it. */
bool list_header_read(Span text, const ProblemRequest *request, ListHead *head, Error *error);
