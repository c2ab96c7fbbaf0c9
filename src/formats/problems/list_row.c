#include "formats/problems/list_row.h"

#include "base/number.h"

#include <string.h>

static const char SEPARATORS[] = " \t,;";

/* The offset of the first character of `set` outside quotes and brackets, or the length. An apostrophe is a
 * quote only within brackets, since names have them too. */
static size_t find_outside(Span text, const char *set) {
    size_t depth = 0;
    char quote = '\0';
    for (size_t k = 0; k < text.length; k++) {
        const char c = text.at[k];
        if (c >= '0' && c <= '9')
            continue;
        if (quote) {
            k += c == '\\' && depth;
            quote = (char)(c == quote ? '\0' : quote);
        } else if (c == '"' || (c == '\'' && depth)) {
            quote = c;
        } else if (!depth && text_is_one_of(c, set)) {
            return k;
        } else {
            depth += c == '(' || c == '[' || c == '{';
            depth -= depth && (c == ')' || c == ']' || c == '}');
        }
    }
    return text.length;
}

static bool has_outside(Span text, char c) {
    return find_outside(text, (const char[]){c, '\0'}) < text.length;
}

static Span cut_cell(Span *rest, const char *separators) {
    const Span cell = {rest->at, find_outside(*rest, separators)};
    *rest = span_after(*rest, cell.length + (cell.length < rest->length));
    return span_trim(cell);
}

static Span unquoted(Span cell, const char *quotes) {
    const bool is_quoted =
        cell.length > 1 && text_is_one_of(cell.at[0], quotes) && cell.at[cell.length - 1] == cell.at[0];
    return is_quoted ? span_trim((Span){cell.at + 1, cell.length - 2}) : cell;
}

static Span content_of(Span line) {
    for (size_t at = 0; at < line.length; at++) {
        at += find_outside(span_after(line, at), "#%/!`");
        if (at < line.length && (!at || text_is_one_of(line.at[at - 1], SEPARATORS)) &&
            is_comment_line(span_after(line, at)))
            line.length = at;
    }
    while (line.length && text_is_one_of(line.at[line.length - 1], SEPARATORS))
        line.length--;
    /* A spreadsheet quotes a whole line that was pasted into one cell. */
    const Span inside = unquoted(line, "\"");
    return memchr(inside.at, '"', inside.length) ? line : inside;
}

bool list_cell_is_number(Span cell) {
    double value;
    return number_parse(cell, '.', &value) || number_parse(cell, ',', &value);
}

static void split_at(const char *separators, bool keep_empty, ListRow *row) {
    row->count = 0;
    row->delimiter = separators[0];
    for (Span rest = row->text; rest.length;) {
        const Span cell = unquoted(cut_cell(&rest, separators), "\"");
        if ((cell.length || keep_empty) && row->count++ < MOST_CELLS)
            row->cells[row->count - 1] = cell;
    }
}

/* Between numbers any separators will do, but a comma is a decimal mark unless it parts the first two. Names
 * may hold blanks where something else parts them. */
static void split_as_shown(ListRow *row) {
    split_at(SEPARATORS, false, row);
    if (!memchr(row->text.at, ',', row->text.length) && row->count < 3)
        return;
    const Span *cells = row->cells;
    if (row->count > 1 && list_cell_is_number(cells[0]) && list_cell_is_number(cells[1])) {
        if (row->count > 3 && !memchr(cells[0].at, ',', (size_t)(cells[1].at - cells[0].at)))
            split_at(" \t;", false, row);
        return;
    }
    if (has_outside(row->text, ';') || has_outside(span_trim(row->text), '\t')) {
        split_at(has_outside(row->text, ';') ? ";" : "\t", false, row);
    } else if (has_outside(row->text, ',')) {
        split_at(" ", false, row);
        if (row->count != 3 || !list_cell_is_number(cells[2]) || has_outside(cells[0], ',') ||
            has_outside(cells[1], ','))
            split_at(",", false, row);
    }
}

void list_split_row(Span text, char delimiter, ListRow *row) {
    row->text = text;
    if (delimiter && delimiter != ' ' && has_outside(text, delimiter))
        split_at((const char[]){delimiter, '\0'}, true, row);
    else
        split_as_shown(row);
}

bool list_next_row(Span *rest, char delimiter, ListRow *row) {
    for (Span line; span_next_line(rest, &line);) {
        row->number++;
        list_split_row(content_of(line), delimiter, row);
        if (row->count && !is_comment_line(row->text))
            return true;
    }
    return false;
}

bool list_cut_brackets(Span *text, Span *inside) {
    const Span rest = span_after(*text, 1);
    *inside = (Span){rest.at, find_outside(rest, ")]\n")};
    if (inside->length == rest.length || memchr(rest.at, '\n', inside->length + 1))
        return false;
    *text = span_after(rest, inside->length + 1);
    return true;
}

bool list_next_attribute(Span *dictionary, Span *key, Span *value) {
    /* The first character is the opening brace, or the comma after the last item. */
    Span rest = span_trim(span_after(*dictionary, dictionary->length > 0));
    size_t colon = 0, end = 0;
    for (char quote = '\0'; end < rest.length && (quote || !text_is_one_of(rest.at[end], ",}")); end++) {
        const char c = rest.at[end];
        if (quote) {
            end += c == '\\' && end + 1 < rest.length;
            quote = (char)(c == quote ? '\0' : quote);
        } else if (c == '\'' || c == '"') {
            quote = c;
        } else if (text_is_one_of(c, "([{")) {
            end += find_outside(span_after(rest, end), ",}") - 1;
        } else if (c == ':' && !colon) {
            colon = end;
        }
    }
    if (!colon)
        return false;
    *key = unquoted(span_trim((Span){rest.at, colon}), "'\"");
    *value = unquoted(span_trim((Span){rest.at + colon + 1, end - colon - 1}), "'\"");
    *dictionary = span_after(rest, end);
    return true;
}
