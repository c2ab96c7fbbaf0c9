#include "formats/matrix/wrapped.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "base/number.h"

#include <string.h>

enum {
    WIDEST_SCREEN = 1000,          /* a longer line was not wrapped, which spares large files the search */
    MOST_LINES = 10 * MAX_NEURONS, /* nor was a longer file */
};

typedef struct {
    Span text; /* without pandas' backslash */
    long number;
    size_t words;
} Line;

/* Each block is a heading and `height` rows. */
typedef struct {
    const Source *source;
    Line *lines; /* those that are not blank */
    size_t count, capacity;
    size_t top; /* the first block's heading */
    size_t height;
    bool labelled;
} Blocks;

static Span first_word(Span text) {
    Span word;
    span_next_word(&text, " \t", &word);
    return word;
}

/* pandas' "[20 rows x 20 columns]" */
static bool is_size_footer(Span line) {
    static const char END[] = " columns]";
    return span_starts(line, "[") && line.length > strlen(END) &&
           span_is(span_after(line, line.length - strlen(END)), END);
}

/* Leaves no lines if the text is no print-out. */
static bool list_lines(Blocks *blocks, Error *error) {
    long number = blocks->source->first_line;
    for (Span rest = blocks->source->text, text, word; span_next_line(&rest, &text); number++) {
        if (text.length > WIDEST_SCREEN || blocks->count == MOST_LINES) {
            blocks->count = 0;
            break;
        }
        text = span_trim(text);
        /* ">>" is MATLAB's prompt. */
        if (!text.length || is_comment_line(text) || span_is(text, ">>"))
            continue;
        text.length -= text.at[text.length - 1] == '\\';
        Line line = {text, number, 0};
        while (span_next_word(&text, " \t", &word))
            line.words++;
        if (!RESERVE(blocks->lines, blocks->capacity, blocks->count + 1, error))
            return false;
        blocks->lines[blocks->count++] = line;
    }
    return true;
}

/* "Columns 1 through 8", "Columns 9 and 10:", "Column 11", or Scilab's "column 1 to 8". */
static bool parse_heading(Span text, size_t *first, size_t *last) {
    Span words[5];
    size_t count = 0;
    while (count < COUNT_OF(words) && span_next_word(&text, " \t:", &words[count]))
        count++;
    return (count == 2 || (count == 4 && (span_is(words[2], "through") || span_is(words[2], "and") ||
                                          span_is(words[2], "to")))) &&
           (span_is(words[0], "Columns") || span_is(words[0], "Column")) &&
           number_parse_count(words[1], first) && number_parse_count(words[count - 1], last) &&
           *first <= *last;
}

/* A lone "Column 1" is the title of a vector. */
static bool find_headings(Blocks *blocks) {
    size_t found = 0, first, last = 0, widest = 0;
    for (size_t k = 0; k < blocks->count && found < 2; k++) {
        if (!parse_heading(blocks->lines[k].text, &first, &last)) {
            blocks->height += found;
        } else if (!found++) {
            blocks->top = k;
            widest = last - first + 1;
        }
    }
    return found > 1 || widest > 1;
}

static bool check_headings(const Blocks *blocks, Error *error) {
    const char *path = blocks->source->path;
    size_t first = 0, last = 0;
    for (size_t k = blocks->top; k < blocks->count; k++) {
        const Line *line = &blocks->lines[k];
        const size_t next = last + 1;
        const bool is_heading = parse_heading(line->text, &first, &last);
        if (is_heading != ((k - blocks->top) % (blocks->height + 1) == 0))
            return FAIL(error,
                        "%s:%ld: the first block of columns has %zu rows, but this one has %s; copy "
                        "the whole print-out, and nothing after it",
                        path, line->number, blocks->height, is_heading ? "fewer" : "more");
        if (is_heading && first != next)
            return FAIL(error,
                        "%s:%ld: column %zu should come next, not %zu; copy the whole print-out of "
                        "one matrix",
                        path, line->number, next, first);
        if (!is_heading && line->words != last - first + 1)
            return FAIL(error, "%s:%ld: this row has %zu value%s under the heading of columns %zu to %zu",
                        path, line->number, line->words, text_plural(line->words), first, last);
    }
    return (blocks->height && (blocks->count - blocks->top) % (blocks->height + 1) == 0) ||
           FAIL(error, "%s:%ld: the last block of columns is cut short; copy the whole print-out", path,
                blocks->lines[blocks->count - 1].number);
}

/* Whether the block at `top` has the last block's row labels, under column labels of its own. */
static bool continues_below(const Blocks *blocks, size_t top) {
    const Line *block = &blocks->lines[top], *last = &blocks->lines[blocks->count - blocks->height - 1];
    for (size_t row = 1; row <= blocks->height; row++)
        if (block[row].words != block->words + 1 ||
            !span_equal(first_word(block[row].text), first_word(last[row].text)))
            return false;
    return !span_equal(first_word(block->text), first_word(block[blocks->height + 1].text));
}

/* From the end upwards, since titles may stand above. A line of column labels has one word less than a row.
 */
static bool find_labelled_blocks(Blocks *blocks) {
    size_t top = blocks->count - 1;
    const size_t words = blocks->lines[top].words;
    while (top && blocks->lines[top].words == words)
        top--;
    blocks->height = blocks->count - 1 - top;
    blocks->top = top;
    blocks->labelled = true;
    if (words < 2 || blocks->lines[top].words + 1 != words)
        return false;
    while (blocks->top > blocks->height && continues_below(blocks, blocks->top - blocks->height - 1))
        blocks->top -= blocks->height + 1;
    return blocks->top < top;
}

static bool write_joined(FILE *stream, const void *subject, Error *error) {
    const Blocks *blocks = subject;
    const Line *lines = blocks->lines;
    const char *start = blocks->source->text.at;
    (void)error;
    fwrite(start, 1, (size_t)(lines[blocks->top].text.at - start), stream);
    long number = lines[blocks->top].number;
    for (size_t row = !blocks->labelled; row <= blocks->height; row++) {
        for (; number < lines[blocks->top + row].number; number++)
            fputc('\n', stream);
        for (size_t top = blocks->top; top < blocks->count; top += blocks->height + 1) {
            Span text = lines[top + row].text, label;
            if (blocks->labelled && row && top > blocks->top)
                span_next_word(&text, " \t", &label);
            fprintf(stream, " %.*s", (int)text.length, text.at);
        }
    }
    fputc('\n', stream);
    return true;
}

static void cut_size_footer(Span *text) {
    const Span trimmed = span_trim(*text);
    const char *newline = memrchr(trimmed.at, '\n', trimmed.length);
    if (newline && is_size_footer(span_after(trimmed, (size_t)(newline - trimmed.at) + 1)))
        text->length = (size_t)(newline - text->at) + 1;
}

bool wrapped_join(Source *source, char **owned, Error *error) {
    Blocks blocks = {.source = source};
    cut_size_footer(&source->text);
    bool ok = list_lines(&blocks, error);
    const bool headed = ok && find_headings(&blocks);
    if (headed || (ok && blocks.count && find_labelled_blocks(&blocks))) {
        ok = (!headed || check_headings(&blocks, error)) &&
             (*owned = text_written(write_joined, &blocks, error));
        source->text = ok ? span_of(*owned) : source->text;
    }
    free(blocks.lines);
    return ok;
}
