#include "formats/matrix/calculation.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* Calls that leave the values as they are. */
static const char CONSTRUCTORS[] =
    "array|asarray|ndarray|matrix|asmatrix|mat|MatrixForm|tensor|FloatTensor|DoubleTensor|constant|"
    "DeviceArray|DataFrame|Series|sparse|full|single|double|float32|float64|csr_matrix|csc_matrix|coo_matrix|"
    "csr_array";

static bool is_in_name(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

static bool refuse(const Source *source, const char *at, const char *verb, Error *error) {
    long line = source->first_line;
    for (const char *k = source->text.at; k < at; k++)
        line += *k == '\n';
    Span rest = span_after(source->text, (size_t)(at - source->text.at)), shown = rest;
    span_next_line(&rest, &shown);
    return FAIL(error, "%s:%ld: '%.*s' %s the array; only plain numbers are read, nothing is calculated",
                source->path, line, SPAN_SHOWN(shown), verb);
}

static Span last_line(Span text) {
    const char *newline = memrchr(text.at, '\n', text.length);
    return span_after(text, newline ? (size_t)(newline - text.at) + 1 : 0);
}

/* Without the blanks, the comment lines and MATLAB's continuation at its end. */
static Span trim_end(Span text) {
    for (;;) {
        while (text.length && text_is_one_of(text.at[text.length - 1], " \t\n"))
            text.length--;
        if (is_comment_line(last_line(text)))
            text.length -= last_line(text).length;
        else if (text.length >= 3 && memcmp(text.at + text.length - 3, "...", 3) == 0)
            text.length -= 3;
        else
            return text;
    }
}

static Span cut_last_name(Span *text) {
    const size_t end = text->length;
    while (text->length && is_in_name(text->at[text->length - 1]))
        text->length--;
    return (Span){text->at + text->length, end - text->length};
}

static bool ends_with(Span text, const char *set) {
    return text.length && text_is_one_of(text.at[text.length - 1], set);
}

/* The statement that the array stands in. */
typedef struct {
    Span names[2]; /* the first and the last on the left of its =; empty without one */
    size_t calls;  /* open parentheses */
} Statement;

static Span first_name(Span text) {
    size_t length = 0;
    text = span_trim(text);
    while (length < text.length && is_in_name(text.at[length]))
        length++;
    return (Span){text.at, length};
}

/* A name, or else one character, of text that is not empty. */
static Span first_token(Span text) {
    return is_in_name(text.at[0]) ? first_name(text) : (Span){text.at, 1};
}

/* "T(2:3, 2:3)" is a part of T. "Out[1]" and "double T[2][2]" are not. */
static bool is_indexed(Span target) {
    const Span name = first_name(target), after = span_trim(span_after(span_trim(target), name.length));
    return ends_with(target, ")]") && !span_is(name, "Out") &&
           (span_starts(after, "(") || span_starts(after, "["));
}

/* Backwards through "name = np.array(". */
static bool check_head(const Source *source, Span head, Statement *statement, Error *error) {
    for (head = trim_end(head); ends_with(head, "("); head = trim_end(head)) {
        char function[41];
        statement->calls++;
        head.length--;
        const Span word = cut_last_name(&head);
        snprintf(function, sizeof function, "%.*s", SPAN_SHOWN(word));
        if (word.length && text_choice(CONSTRUCTORS, function) < 0)
            return refuse(source, word.at, "may change", error);
        while (ends_with(head, "."))
            head.length--, cut_last_name(&head);
    }
    const bool assigned = ends_with(head, "=");
    head.length -= assigned;
    const bool ruled = head.length > 1 && head.at[head.length - 1] == head.at[head.length - 2] &&
                       head.at[head.length] == '\n'; /* a title's ---- or ** */
    if ((ends_with(head, statement->calls ? "*/+-@\\^~," : "*/+-@\\^~") && !ruled) ||
        (assigned && is_indexed(last_line(trim_end(head)))))
        return refuse(source, last_line(head).at, "may change", error);
    if (assigned) {
        head = trim_end(head);
        statement->names[0] = first_name(last_line(head));
        statement->names[1] = cut_last_name(&head);
    }
    return true;
}

/* Also over Python's comments and continuations. */
static Span skip_blanks(Span text) {
    Span line;
    for (text = span_trim(text); span_starts(text, "#") || span_starts(text, "\\\n"); text = span_trim(text))
        span_next_line(&text, &line);
    return text;
}

/* A type such as int8 or bool that cannot hold the values. */
static bool casts(Span name, const Grid *grid) {
    const bool is_bool = span_starts(name, "bool"), is_unsigned = is_bool || span_starts(name, "uint");
    for (size_t k = 0; (is_unsigned || span_starts(name, "int") || span_is(name, "long")) && k < grid->cells;
         k++)
        if (grid->values[k] != floor(grid->values[k]) || (is_unsigned && grid->values[k] < 0) ||
            (is_bool && grid->values[k] > 1))
            return true;
    return false;
}

/* Forwards through ", dtype=float)". Returns what does not belong there, or NULL. */
static const char *skip_arguments(Span *tail, size_t calls, const Grid *grid) {
    for (; calls && tail->length; calls--) {
        *tail = skip_blanks(*tail);
        if (tail->length && !text_is_one_of(tail->at[0], ",)"))
            return tail->at;
        for (size_t depth = 1; depth && tail->length;) {
            const Span name = first_token(*tail);
            if (casts(name, grid))
                return name.at;
            depth = depth + (name.at[0] == '(') - (name.at[0] == ')');
            *tail = span_after(*tail, name.length);
        }
    }
    return NULL;
}

static bool only_shows(Span line) {
    line = span_trim(line);
    const Span call = first_name(line), rest = span_after(line, call.length);
    if (!span_starts(rest, "(") || !(span_is(call, "print") || span_is(call, "disp")))
        return !rest.length;
    const Span shown = span_trim(span_after(rest, 1)), end = span_after(shown, first_name(shown).length);
    return span_is(end, ")") || span_is(end, ");");
}

static bool mentions(Span line, const Statement *statement) {
    for (bool quotes = false; line.length && (quotes || !text_is_one_of(line.at[0], "#%"));) {
        const Span word = first_token(line);
        for (size_t k = 0; k < 2; k++)
            if (word.length == statement->names[k].length &&
                memcmp(word.at, statement->names[k].at, word.length) == 0)
                return true;
        quotes |= text_is_one_of(word.at[0], "\"'");
        line = span_after(line, word.length);
    }
    return false;
}

/* After the call comes the statement's end, a comment, more JSON, or the next line of a program. */
static bool ends_statement(Span tail, const Statement *statement) {
    const Span next = span_trim(tail);
    if (!next.length)
        return true;
    const Span operand = span_trim(span_after(next, 1));
    if (next.at[0] == '%' && statement->calls && operand.length && isdigit((unsigned char)operand.at[0]))
        return false;
    if (memchr(tail.at, '\n', (size_t)(next.at - tail.at)) &&
        (is_comment_line(next) ||
         ((statement->calls || statement->names[0].length) && isalpha((unsigned char)next.at[0]))))
        return true;
    return text_is_one_of(next.at[0], statement->calls ? ";,#%" : ";,}#%");
}

bool calculation_is_absent(const Source *source, size_t start, size_t end, const Grid *grid, Error *error) {
    Statement statement = {{{"", 0}, {"", 0}}, 0};
    Span tail = span_after(source->text, end);
    if (!check_head(source, (Span){source->text.at, start}, &statement, error))
        return false;
    const char *culprit = skip_arguments(&tail, statement.calls, grid);
    if (culprit || !ends_statement(tail, &statement))
        return refuse(source, culprit ? culprit : span_trim(tail).at, "follows", error);
    for (Span line; span_next_line(&tail, &line);)
        if (!is_comment_line(line) && !only_shows(line) && mentions(line, &statement))
            return refuse(source, span_trim(line).at, "follows", error);
    return true;
}
