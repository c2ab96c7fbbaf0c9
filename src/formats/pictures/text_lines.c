#include "formats/pictures/text_lines.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/pictures/assignments.h"

#include <ctype.h>
#include <string.h>

static const char ON[] = "#*OoXx@1+\u2588\u25A0\u25CF", OFF[] = "._-0\u00B7\u25A1\u25CB\u2591";
static const char SEPARATORS[] = " \t,;\"[]";

/* Cuts off one character: 1 for on, -1 for off, 0 for a blank, 2 for anything else. */
static int next_glyph(Span *rest) {
    char glyph[5] = "";
    const size_t length = text_character_length(rest->at, rest->length);
    memcpy(glyph, rest->at, length);
    *rest = span_after(*rest, length ? length : 1);
    return !length ? 2 : strstr(" \t", glyph) ? 0 : strstr(ON, glyph) ? 1 : strstr(OFF, glyph) ? -1 : 2;
}

static bool has_glyph(Span text, int glyph) {
    while (text.length)
        if (next_glyph(&text) == glyph)
            return true;
    return false;
}

/* Several numbers, each 1, 0 or -1. Groups such as 01000 are single pixels side by side. */
static bool is_numeric(Span line) {
    size_t count = 0;
    double value;
    for (Span word; span_next_word(&line, SEPARATORS, &word); count++)
        if (!number_parse(word, '.', &value) || (value != 0 && value != 1 && value != -1) ||
            (word.length > 1 && word.at[0] == '0' && word.at[1] != '.'))
            return false;
    return count > 1;
}

/* Two or three whole numbers, not all spelt with 0 and 1 alone, or apart from the rest. */
static bool read_size_line(Span line, Span rest, TextLines *lines) {
    size_t sizes[4] = {0}, count = 0;
    Span word, next = {"", 0};
    span_next_line(&rest, &next);
    bool other_digit = false;
    for (; count < 4 && span_next_word(&line, " \t,;x", &word); count++) {
        if (!number_parse_count(word, &sizes[count]) || word.at[0] == '0')
            return false;
        other_digit |= strspn(word.at, "01") < word.length;
    }
    if (count < 2 || count > 3 || sizes[0] * sizes[1] < 2 ||
        !(other_digit || !span_trim(next).length || has_glyph(next, 1) != is_numeric(next)))
        return false;
    memcpy(lines->stated, sizes, sizeof lines->stated);
    return true;
}

/* X, O, 0 and 1 are names too, also as "# X", above a picture that is drawn with other characters. */
static bool is_name_by_contrast(const TextLines *lines, size_t index) {
    Span text = span_trim(lines->items[index].text);
    text = span_starts(text, "# ") ? span_trim(span_after(text, 1)) : text;
    if ((index && lines->items[index - 1].kind == LINE_PIXELS) || text.length > 2 ||
        !isalnum((unsigned char)text.at[0]))
        return false;
    size_t below = index + 1;
    for (; below < lines->count && lines->items[below].kind == LINE_PIXELS; below++) {
        const Span row = lines->items[below].text;
        if (memchr(row.at, text.at[0], row.length) &&
            !(has_glyph(row, -1) && span_trim(row).length > text.length))
            return false;
    }
    return below > index + 1;
}

static bool add_pixel(TextLines *lines, TextLine *line, bool on, Error *error) {
    if (!RESERVE(lines->pixels, lines->pixel_capacity, lines->pixel_count + 1, error))
        return false;
    lines->pixels[lines->pixel_count++] = on ? 1 : -1;
    line->count++;
    return true;
}

/* Two separators with nothing between them, or one at the start, before the row's last number. */
static bool has_empty_cell(Span row) {
    bool filled = false, gap = false;
    for (size_t k = 0; k < row.length; k++) {
        const bool separates = row.at[k] == ',' || row.at[k] == ';', fills = !strchr(SEPARATORS, row.at[k]);
        if (gap && fills)
            return true;
        gap |= separates && !filled;
        filled = fills || (filled && !separates);
    }
    return false;
}

static bool read_pixels(TextLines *lines, TextLine *line, Error *error) {
    Span rest = line->text, word;
    double value;
    line->first = lines->pixel_count;
    if (lines->numeric && has_empty_cell(rest))
        return FAIL(error, "this row has an empty cell; write 0 for a pixel that is off, and leave out any "
                           "header and index");
    while (lines->numeric && span_next_word(&rest, SEPARATORS, &word)) {
        if (!number_parse(word, '.', &value) || (value != 0 && value != 1 && value != -1))
            return FAIL(error,
                        "'%.*s' is not 1, 0 or -1; the file must hold pixels alone, with no header or index",
                        SPAN_SHOWN(word));
        if (!add_pixel(lines, line, value > 0, error))
            return false;
    }
    while (!lines->numeric && span_trim(rest).length) {
        const int glyph = next_glyph(&rest);
        if ((glyph || lines->spaces_are_off) && !add_pixel(lines, line, glyph > 0, error))
            return false;
    }
    return true;
}

static LineKind kind_of(Span text) {
    Span rest = text, word;
    double value;
    if (!span_next_word(&rest, SEPARATORS, &word))
        return LINE_BLANK;
    /* A row of numbers with a wrong one among them is still a row, and is refused as such. */
    const bool starts_numeric = number_parse(word, '.', &value) && span_next_word(&rest, SEPARATORS, &word) &&
                                number_parse(word, '.', &value);
    return starts_numeric || !has_glyph(text, 2) ? LINE_PIXELS : LINE_NAME;
}

bool text_lines_add(TextLines *lines, TextLine line, Error *error) {
    if (lines->count == MAX_WEIGHTS / 10)
        return FAIL(error, "the file has too many lines for pictures");
    if (!RESERVE(lines->items, lines->capacity, lines->count + 1, error))
        return false;
    lines->items[lines->count++] = line;
    return true;
}

static bool split_lines(Span text, const char *path, TextLines *lines, Error *error) {
    bool first = true;
    for (long number = 1; text.length; number++) {
        if (assignment_detect(text)) {
            first = false;
            if (!assignment_read(&text, &number, lines, error))
                return FAIL_AT(error, "%s:%ld", path, number);
            continue;
        }
        Span line;
        span_next_line(&text, &line);
        const LineKind kind = kind_of(line);
        if (kind != LINE_BLANK && first && read_size_line(line, text, lines)) {
            first = false;
            continue;
        }
        first &= kind != LINE_PIXELS;
        if (!assignment_stays(line, lines, error) ||
            !text_lines_add(lines, (TextLine){kind, line, number, 0, 0}, error))
            return FAIL_AT(error, "%s:%ld", path, number);
    }
    return true;
}

bool text_lines_scan(Span text, const char *path, TextLines *lines, Error *error) {
    *lines = (TextLines){.spaces_are_off = true};
    if (!split_lines(text, path, lines, error))
        return false;
    bool drawn = false;
    for (size_t k = 0; k < lines->count; k++) {
        TextLine *line = &lines->items[k];
        if (line->kind == LINE_PIXELS && !lines->assigned && is_name_by_contrast(lines, k))
            line->kind = LINE_NAME;
        if (line->kind != LINE_PIXELS)
            continue;
        lines->numeric |= is_numeric(line->text) || has_glyph(line->text, 2);
        drawn |= has_glyph(line->text, -1);
    }
    lines->numeric = lines->assigned || (lines->numeric && (drawn || lines->stated[0] == 0));
    lines->spaces_are_off = !lines->numeric && !drawn;
    for (size_t k = 0; k < lines->count; k++)
        if (lines->items[k].kind == LINE_PIXELS && !read_pixels(lines, &lines->items[k], error))
            return FAIL_AT(error, "%s:%ld", path, lines->items[k].number);
    return true;
}

void text_lines_free(TextLines *lines) {
    free(lines->items);
    free(lines->pixels);
    *lines = (TextLines){0};
}
