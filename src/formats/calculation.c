#include "formats/calculation.h"

#include <ctype.h>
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

/* Backwards through "name = np.array(". Gives that name, or an empty one, and whether there was a call. */
static bool check_head(const Source *source, Span head, Span *name, bool *called, Error *error) {
    for (head = trim_end(head); ends_with(head, "("); head = trim_end(head)) {
        char function[41];
        *called = true;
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
    if (ends_with(head, *called ? "*/+-@\\^~," : "*/+-@\\^~") && !ruled)
        return refuse(source, last_line(head).at, "may change", error);
    head = trim_end(head);
    *name = assigned ? cut_last_name(&head) : span_of("");
    return true;
}

/* A later mention of its name, or an operator after the call. */
static const char *find_use(Span line, Span name, bool called) {
    for (size_t k = 0; k < line.length && !text_is_one_of(line.at[k], "#%"); k++) {
        const Span rest = span_after(line, k), next = span_trim(span_after(rest, 1));
        if (called && rest.at[0] == ')' && next.length && text_is_one_of(next.at[0], ".*/+-@'["))
            return next.at;
        if (name.length && rest.length >= name.length && memcmp(rest.at, name.at, name.length) == 0 &&
            !(k && is_in_name(line.at[k - 1])) &&
            !(rest.length > name.length && is_in_name(rest.at[name.length])))
            return rest.at;
    }
    return NULL;
}

bool calculation_is_absent(const Source *source, size_t start, size_t end, Error *error) {
    Span name, tail = span_trim(span_after(source->text, end));
    bool called = false;
    if (!check_head(source, (Span){source->text.at, start}, &name, &called, error))
        return false;
    if (tail.length && !text_is_one_of(tail.at[0], ";,)}#%"))
        return refuse(source, tail.at, "follows", error);
    for (Span line; span_next_line(&tail, &line);) {
        const char *use = is_comment_line(line) ? NULL : find_use(line, name, called);
        if (use)
            return refuse(source, use, "follows", error);
    }
    return true;
}
