#include "formats/pictures/text_lines.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>

static const char ON[] = "#*OoXx@1+\u2588\u25A0\u25CF", OFF[] = "._-0\u00B7\u25A1\u25CB\u2591";
static const char SEPARATORS[] = " \t,;\"[]";

/* Cuts off one character: 1 for on, -1 for off, 0 for a blank, 2 for anything else. */
static int next_symbol(Span *rest) {
    char symbol[5] = "";
    const size_t length = text_character_length(rest->at, rest->length);
    memcpy(symbol, rest->at, length);
    *rest = span_after(*rest, length ? length : 1);
    return !length ? 2 : strstr(" \t", symbol) ? 0 : strstr(ON, symbol) ? 1 : strstr(OFF, symbol) ? -1 : 2;
}

static bool has_symbol(Span text, int symbol) {
    while (text.length)
        if (next_symbol(&text) == symbol)
            return true;
    return false;
}

/* Several numbers, each 1, 0 or -1. Groups such as 01000 are a drawing's. */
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
static bool read_size_line(Span line, Span rest, Drawing *drawing) {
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
        !(other_digit || !span_trim(next).length || has_symbol(next, 1) != is_numeric(next)))
        return false;
    memcpy(drawing->stated, sizes, sizeof drawing->stated);
    return true;
}

/* X, O, 0 and 1 are names too, also as "# X", above a picture that is drawn with other characters. */
static bool is_name_by_contrast(const Drawing *drawing, size_t index) {
    Span text = span_trim(drawing->lines[index].text);
    text = span_starts(text, "# ") ? span_trim(span_after(text, 1)) : text;
    if ((index && drawing->lines[index - 1].kind == LINE_PIXELS) || text.length > 2 ||
        !isalnum((unsigned char)text.at[0]))
        return false;
    size_t below = index + 1;
    for (; below < drawing->count && drawing->lines[below].kind == LINE_PIXELS; below++) {
        const Span row = drawing->lines[below].text;
        if (memchr(row.at, text.at[0], row.length) &&
            !(has_symbol(row, -1) && span_trim(row).length > text.length))
            return false;
    }
    return below > index + 1;
}

static bool add_pixel(Drawing *drawing, DrawingLine *line, bool on, Error *error) {
    if (!RESERVE(drawing->pixels, drawing->pixel_capacity, drawing->pixel_count + 1, error))
        return false;
    drawing->pixels[drawing->pixel_count++] = on ? 1 : -1;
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

static bool read_pixels(Drawing *drawing, DrawingLine *line, Error *error) {
    Span rest = line->text, word;
    double value;
    line->first = drawing->pixel_count;
    if (drawing->numeric && has_empty_cell(rest))
        return FAIL(error, "this row has an empty cell; write 0 for a pixel that is off, and leave out any "
                           "header and index");
    while (drawing->numeric && span_next_word(&rest, SEPARATORS, &word)) {
        if (!number_parse(word, '.', &value) || (value != 0 && value != 1 && value != -1))
            return FAIL(error,
                        "'%.*s' is not 1, 0 or -1; the file must hold pixels alone, with no header or index",
                        SPAN_SHOWN(word));
        if (!add_pixel(drawing, line, value > 0, error))
            return false;
    }
    while (!drawing->numeric && span_trim(rest).length) {
        const int symbol = next_symbol(&rest);
        if ((symbol || drawing->spaces_are_off) && !add_pixel(drawing, line, symbol > 0, error))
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
    return starts_numeric || !has_symbol(text, 2) ? LINE_PIXELS : LINE_NAME;
}

static bool split_lines(Span text, const char *path, Drawing *drawing, Error *error) {
    bool first = true;
    long number = 1;
    for (Span line; span_next_line(&text, &line); number++) {
        const LineKind kind = kind_of(line);
        if (kind != LINE_BLANK && first && read_size_line(line, text, drawing)) {
            first = false;
            continue;
        }
        first &= kind != LINE_PIXELS;
        if (drawing->count == MAX_WEIGHTS / 10)
            return FAIL(error, "%s: the file has too many lines for pictures", path);
        if (!RESERVE(drawing->lines, drawing->capacity, drawing->count + 1, error))
            return false;
        drawing->lines[drawing->count++] = (DrawingLine){kind, line, number, 0, 0};
    }
    return true;
}

bool drawing_scan(Span text, const char *path, Drawing *drawing, Error *error) {
    *drawing = (Drawing){.spaces_are_off = true};
    if (!split_lines(text, path, drawing, error))
        return false;
    bool drawn = false;
    for (size_t k = 0; k < drawing->count; k++) {
        DrawingLine *line = &drawing->lines[k];
        if (line->kind == LINE_PIXELS && is_name_by_contrast(drawing, k))
            line->kind = LINE_NAME;
        if (line->kind != LINE_PIXELS)
            continue;
        drawing->numeric |= is_numeric(line->text) || has_symbol(line->text, 2);
        drawn |= has_symbol(line->text, -1);
    }
    drawing->numeric &= drawn || drawing->stated[0] == 0;
    drawing->spaces_are_off = !drawing->numeric && !drawn;
    for (size_t k = 0; k < drawing->count; k++)
        if (drawing->lines[k].kind == LINE_PIXELS && !read_pixels(drawing, &drawing->lines[k], error))
            return FAIL_AT(error, "%s:%ld", path, drawing->lines[k].number);
    return true;
}

void drawing_free(Drawing *drawing) {
    free(drawing->lines);
    free(drawing->pixels);
    *drawing = (Drawing){0};
}
