#include "formats/pictures/assignments.h"

#include "base/memory.h"
#include "formats/matrix/source.h"

#include <ctype.h>
#include <string.h>

static const char NOT_IN_NAMES[] = " \t\"'{}[]().,;=+-*/";

/* The length of the text's start that is made of characters of `set`, or else free of them. */
static size_t run_length(Span text, const char *set, bool of_set) {
    size_t length = 0;
    while (length < text.length && text_is_one_of(text.at[length], set) == of_set)
        length++;
    return length;
}

static Span skip_any(Span text, const char *set) {
    return span_after(text, run_length(text, set, true));
}

typedef struct {
    Span target; /* what stands before the = or : */
    Span call;   /* between that and the first bracket */
    Span array;  /* from that bracket to the text's end */
} Head;

static bool find_head(Span text, Head *head) {
    const size_t mark = run_length(text, "=:\n", false);
    if (mark == text.length || text.at[mark] == '\n')
        return false;
    const Span value = span_after(text, mark + 1);
    const size_t bracket = run_length(value, "[{\n", false);
    *head = (Head){{text.at, mark}, span_trim((Span){value.at, bracket}), span_after(value, bracket)};
    const Span first = skip_any(skip_any(head->array, "[{ \t\n"), "+-");
    /* A bracket right after a word is a subscript. */
    return run_length(head->array, "[{", true) && !isalnum((unsigned char)head->array.at[-1]) &&
           first.length && isdigit((unsigned char)first.at[0]) && !is_comment_line(head->target);
}

bool assignment_detect(Span text) {
    Head head;
    return find_head(text, &head);
}

/* What is quoted, or else the last word: "int T[9]" is T. */
static Span name_of(Span target) {
    const Span quoted = span_after(target, run_length(target, "\"'", false));
    if (quoted.length)
        return (Span){quoted.at + 1, run_length(span_after(quoted, 1), "\"'", false)};
    Span name = span_of("");
    target.length = run_length(target, "[", false);
    for (Span word; span_next_word(&target, NOT_IN_NAMES, &word);)
        name = word;
    return name;
}

static bool keeps_values(Span call) {
    static const char *const calls[] = {"array(", "asarray(", "matrix(", "tensor("};
    const size_t dot = run_length(call, ".", false);
    if (dot < call.length && run_length(call, NOT_IN_NAMES, false) == dot)
        call = span_after(call, dot + 1);
    for (size_t k = 0; k < COUNT_OF(calls); k++)
        if (span_is(call, calls[k]))
            return true;
    return !call.length;
}

/* After the array there may be a type that holds -1, a new shape, which keeps the order, and a comment. */
static bool ends_plainly(Span tail) {
    static const char *const harmless[] = {"dtype",  "np",    "numpy",   "torch",   "int",     "int8",
                                           "int16",  "int32", "int64",   "float",   "float32", "float64",
                                           "astype", "ravel", "flatten", "reshape", "-1"};
    bool reshaped = false;
    tail.length = run_length(tail, "#%", false);
    for (Span word; span_next_word(&tail, " \t().,;=}", &word);) {
        size_t k = 0;
        while (k < COUNT_OF(harmless) && !span_is(word, harmless[k]))
            k++;
        reshaped |= span_is(word, "reshape");
        if (isalpha((unsigned char)word.at[0])
                ? k == COUNT_OF(harmless)
                : !reshaped || (k == COUNT_OF(harmless) && skip_any(word, "0123456789").length))
            return false;
    }
    return true;
}

static bool refuse_code(Span code, Error *error) {
    return FAIL(error, "'%.*s' may change a picture; only plain numbers are read, nothing is calculated",
                SPAN_SHOWN(span_trim(code)));
}

/* A bracket, a semicolon or a line's end ends a row. Two closing brackets end a picture. */
static bool read_rows(Span *text, long *number, TextLines *lines, Error *error) {
    char previous = '\0'; /* the last bracket, if no row has followed it */
    for (size_t depth = 0; text->length;) {
        Span row = {text->at, run_length(*text, "[]{};#%\n", false)};
        *text = span_after(*text, row.length);
        if (run_length(*text, "#%", true))
            *text = span_after(*text, run_length(*text, "\n", false));
        row = span_trim(row);
        if (row.length >= 3 && span_is(span_after(row, row.length - 3), "...") &&
            !memchr(row.at, ',', row.length))
            row.length -= 3; /* MATLAB's continuation */
        if (skip_any(row, ", \t").length) {
            previous = '\0';
            if (!text_lines_add(lines, (TextLine){.kind = LINE_PIXELS, .text = row, .number = *number},
                                error))
                return false;
        }
        if (!text->length)
            break;
        const char mark = text->at[0];
        *text = span_after(*text, 1);
        *number += mark == '\n';
        depth += text_is_one_of(mark, "[{");
        if (text_is_one_of(mark, "]}") && (!--depth || text_is_one_of(previous, "]}")) &&
            !text_lines_add(lines, (TextLine){.kind = LINE_BLANK, .text = {"", 0}, .number = *number}, error))
            return false;
        if (!depth)
            return true;
        previous = (char)(text_is_one_of(mark, "[]{}") ? mark : previous);
    }
    return FAIL(error, "a bracket is never closed; the file may be cut short");
}

bool assignment_read(Span *text, long *number, TextLines *lines, Error *error) {
    Head head;
    if (!find_head(*text, &head) || !keeps_values(head.call) ||
        run_length(head.target, "+-*/", false) < run_length(head.target, "\"'", false))
        return refuse_code((Span){text->at, run_length(*text, "\n", false)}, error);
    const TextLine name = {.kind = LINE_NAME, .text = name_of(head.target), .number = *number};
    Span tail = span_of("");
    *text = head.array;
    lines->assigned = true;
    if (!text_lines_add(lines, name, error) || !read_rows(text, number, lines, error))
        return false;
    span_next_line(text, &tail);
    return ends_plainly(tail) || refuse_code(tail, error);
}

bool assignment_stays(Span line, const TextLines *lines, Error *error) {
    Span rest = line, first;
    if (!lines->assigned || is_comment_line(line) || run_length(line, "=(", false) == line.length ||
        !span_next_word(&rest, NOT_IN_NAMES, &first))
        return true;
    for (size_t k = 0; k < lines->count; k++)
        if (lines->items[k].kind == LINE_NAME && span_equal(lines->items[k].text, first))
            return refuse_code(line, error);
    return true;
}
