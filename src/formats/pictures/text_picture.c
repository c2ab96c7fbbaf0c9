/* Grouping the lines of a text into pictures. */
#include "formats/pictures/readers.h"
#include "formats/pictures/text_lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const TextLines *lines;
    const char *path;
    Patterns *patterns;
    bool sized; /* the size is stated, by the user or by the file */
    size_t widest;
    size_t at; /* the next line */
} Grouper;

static LineKind kind_at(const Grouper *grouper, size_t index) {
    return index < grouper->lines->count ? grouper->lines->items[index].kind : LINE_BLANK;
}

/* Without a comment's mark before it, or a colon after it. */
static Span bare_name(Span text) {
    text = span_trim(text);
    while (text.length > 1 && strchr("#%/\"[ ", text.at[0]))
        text = span_after(text, 1);
    while (text.length > 1 && strchr(":,;\"] ", text.at[text.length - 1]))
        text.length--;
    return text;
}

/* Moves to the next row of pixels. `earliest` is the first line that could be a blank top row. */
static bool skip_to_pixels(Grouper *grouper, Span *name, size_t *earliest, Error *error) {
    *name = span_of("");
    *earliest = grouper->at + (grouper->at > 0 || grouper->lines->stated[0]);
    for (; grouper->at < grouper->lines->count && kind_at(grouper, grouper->at) != LINE_PIXELS;
         grouper->at++) {
        const TextLine *line = &grouper->lines->items[grouper->at];
        if (line->kind != LINE_NAME)
            continue;
        /* As wide as the row beside it, and mostly drawn alike: a row with a slip in it. */
        const TextLine *beside = kind_at(grouper, grouper->at + 1) == LINE_PIXELS ? line + 1
                                 : grouper->at && line[-1].kind == LINE_PIXELS    ? line - 1
                                                                                  : NULL;
        size_t alike = 0;
        for (size_t k = 0; beside && k < line->text.length; k++)
            alike += memchr(beside->text.at, line->text.at[k], beside->text.length) != NULL;
        if (beside && line->text.length == beside->text.length && alike > 1 && 2 * alike > line->text.length)
            return FAIL(
                error,
                "%s:%ld: '%.*s' has a character that is neither on (# * O X 1) nor off (. 0 - or a space)",
                grouper->path, line->number, SPAN_SHOWN(line->text));
        *name = bare_name(line->text);
        *earliest = grouper->at + 1;
    }
    return true;
}

static bool copy_rows(Grouper *grouper, size_t top, Span name, Error *error) {
    const TextLines *lines = grouper->lines;
    const size_t columns = grouper->patterns->columns;
    int8_t *bits = patterns_add(grouper->patterns, name, error);
    for (size_t row = 0; bits && row < grouper->patterns->rows && top + row < lines->count; row++) {
        const TextLine *line = &lines->items[top + row];
        if (line->kind == LINE_NAME)
            break;
        if (line->count > columns || (line->count < columns && !lines->spaces_are_off))
            return FAIL(error, "%s:%ld: this row has %zu pixels, but the picture is %zu wide", grouper->path,
                        line->number, line->count, columns);
        if (line->count)
            memcpy(bits + row * columns, lines->pixels + line->first, line->count);
        grouper->at = top + row + 1;
    }
    return bits != NULL;
}

/* Where every pixel is written out and the size is known, line ends do not matter. */
static bool take_stream(Grouper *grouper, Span name, Error *error) {
    const TextLines *lines = grouper->lines;
    const TextLine *first = &lines->items[grouper->at];
    const size_t size = grouper->patterns->rows * grouper->patterns->columns;
    size_t count = 0;
    for (; kind_at(grouper, grouper->at) == LINE_PIXELS; grouper->at++) {
        const TextLine *line = &lines->items[grouper->at];
        if (line->count != first->count &&
            (line->count > first->count || kind_at(grouper, grouper->at + 1) == LINE_PIXELS))
            return FAIL(error, "%s:%ld: this row has %zu pixels, but the one on line %ld has %zu",
                        grouper->path, line->number, line->count, first->number, first->count);
        count += line->count;
    }
    if (!size || count % size)
        return FAIL(error, "%s:%ld: these %zu pixels do not make whole pictures of %zu by %zu", grouper->path,
                    first->number, count, grouper->patterns->rows, grouper->patterns->columns);
    for (size_t done = 0; done < count; done += size) {
        int8_t *bits = patterns_add(grouper->patterns, count == size ? name : span_of(""), error);
        if (!bits)
            return false;
        memcpy(bits, lines->pixels + first->first + done, size);
    }
    return true;
}

/* A lone X or O at the start of a line, above a picture that is drawn with the same letter. */
static bool may_be_name(const Grouper *grouper, size_t rows) {
    const TextLine *line = &grouper->lines->items[grouper->at];
    return grouper->lines->spaces_are_off && rows > 2 && line->count == 1 &&
           isalpha((unsigned char)line->text.at[0]) && line[1].count > 1;
}

static bool take_picture(Grouper *grouper, Span name, size_t earliest, Error *error) {
    const TextLines *lines = grouper->lines;
    const TextLine *first = &lines->items[grouper->at];
    if (grouper->sized && !lines->spaces_are_off)
        return take_stream(grouper, name, error);
    size_t top = grouper->at, rows = 0;
    while (kind_at(grouper, top + rows) == LINE_PIXELS)
        rows++;
    if (!name.length && may_be_name(grouper, rows) && !grouper->sized)
        return FAIL(error,
                    "%s:%ld: this '%c' could be a name or a pixel; write a name as '%c:', or give the size "
                    "with --shape",
                    grouper->path, first->number, first->text.at[0], first->text.at[0]);
    if (!name.length && may_be_name(grouper, rows) && rows == grouper->patterns->rows + 1)
        return copy_rows(grouper, top + 1, span_trim(first->text), error);
    if (grouper->sized) { /* blank lines above count as its top rows, as far as the picture then still ends */
        top = earliest < top && top - earliest < grouper->patterns->rows ? earliest : top;
        while (top < grouper->at && kind_at(grouper, top + grouper->patterns->rows) == LINE_PIXELS)
            top++;
        return copy_rows(grouper, top, name, error);
    }
    const size_t columns = lines->spaces_are_off ? grouper->widest : first->count;
    if (lines->numeric && rows > 1 && columns > 3 * rows && rows * columns == lines->pixel_count)
        return FAIL(error,
                    "%s:%ld: these %zu rows of %zu could be one picture or one each; give the size of one "
                    "with --shape",
                    grouper->path, first->number, rows, columns);
    if (!pictures_fit(grouper->patterns, rows, columns, error)) {
        const Error cause = *error;
        return FAIL(error, "%s:%ld: %s%s", grouper->path, first->number, cause.message,
                    lines->spaces_are_off ? "; with blank rows or columns, give --shape" : "");
    }
    return copy_rows(grouper, top, name, error);
}

static bool group(Grouper *grouper, Span file_name, Error *error) {
    const TextLines *lines = grouper->lines;
    Patterns *patterns = grouper->patterns;
    const size_t before = patterns->count;
    bool named = false;
    for (size_t earliest;;) {
        Span name;
        if (!skip_to_pixels(grouper, &name, &earliest, error))
            return false;
        if (grouper->at >= lines->count)
            break;
        named |= name.length > 0;
        if (!take_picture(grouper, name, earliest, error))
            return false;
    }
    const size_t count = patterns->count - before;
    if (!count)
        return FAIL(error, "%s:1: there is no picture here; draw with # and ., or give rows of 1 and 0",
                    grouper->path);
    if (lines->stated[2] && lines->stated[2] != count)
        return FAIL(error, "%s:1: the size line promises %zu pictures, but there are %zu", grouper->path,
                    lines->stated[2], count);
    if (count > 1 || named)
        return true;
    free(patterns->items[before].name);
    patterns->items[before].name = span_copy(file_name, error);
    if (patterns->items[before].name)
        text_make_plain(patterns->items[before].name);
    return patterns->items[before].name != NULL;
}

bool text_picture_read(Span text, const char *path, Span name, bool size_is_stated, Patterns *patterns,
                       Error *error) {
    TextLines lines;
    bool ok = text_lines_scan(text, path, &lines, error);
    Grouper grouper = {&lines, path, patterns, size_is_stated || lines.stated[0], patterns->columns, 0};
    if (ok && lines.stated[0])
        ok = pictures_fit(patterns, lines.stated[0], lines.stated[1], error) || FAIL_AT(error, "%s:1", path);
    for (size_t k = 0; ok && k < lines.count; k++)
        grouper.widest = lines.items[k].count > grouper.widest ? lines.items[k].count : grouper.widest;
    ok = ok && group(&grouper, name, error);
    text_lines_free(&lines);
    return ok;
}
