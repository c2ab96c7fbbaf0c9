/* An allow-list of regular expressions, which ignore case. The text must have the shape
 *     LEAD  CALL...  array  CLOSING...  END
 * and no later line may use the array's name, except to show it or, in C, to read an element.
 * Anything else may be a calculation. */
#include "formats/matrix/calculation.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

/* Blanks, comments and continuations. */
#define GAP "(\\s|(#|%|//|!|\\\\|\\.\\.\\.)[^\n]*\n)*"
/* Any lines, and then the part of one that lies before a comment. "#1", "50%" and "(%)" begin none. */
#define ANY_CODE "(.*\n)?([^#%\n]|\"[^\"\n]*\"|#[0-9]|[0-9(]%)*"
/* The end of a line that leaves no operator or parenthesis open, or of the rule under a title. */
#define LINE_END "([^-+*/@\\^~&(=,#%.[:space:]]|--|\\*\\*|==)[. \t]*([#%][^\n]*)?\n"
/* "T =", "Out[1]=", "double T[2][2] =" and "T: list[float] =", but neither "T *=" nor "T(2, 2) =". */
#define TARGET "([^])=<>!#%&|*/+@\\^~[:space:]-]|Out\\[\\w+]|(:|\\w +\\w)(\\w|[. ])*[[(][^=:\n]*[])])\\s*="
/* Functions that leave the values as they are. */
#define CONSTRUCTOR                                                                                          \
    "(as|nd|Device|csr_)?array|(as|csr_|csc_|coo_)?matrix|mat|MatrixForm|(Float|Double)?tensor|constant|"    \
    "DataFrame|Series|sparse|full|single|double|float32|float64"

static const char LEAD[] = "^" ANY_CODE "(" LINE_END "|" TARGET "|:)";
static const char CALL[] = "^" GAP "((\\w+\\.)*(" CONSTRUCTOR ") *)?\\(";
/* "return np.array(", or a print-out after its caption. */
static const char CALL_AFTER_WORDS[] = "^" GAP "(\\w+[ .])+(" CONSTRUCTOR ")\\(";
/* Further arguments, with parentheses up to two deep, and the call's own parenthesis. */
static const char CLOSING[] = "^(\\s|#[^\n]*\n|\\\\\n)*(,([^()]|\\(([^()]|\\([^()]*\\))*\\))*)?(\\)|$)";
/* After a call, "% 2" and "% n" are Python's remainder rather than MATLAB's comment. */
static const char END_OF_CALL[] = "^\\s*([;,}#]|% *[a-z]{2}|\n\\s*([%!`a-z]|//))";
static const char END_OF_ASSIGNMENT[] = "^\\s*([;,}#%]|\n\\s*([!`a-z]|//))";
static const char END_OF_DATA[] = "^\\s*([;,}#%]|\n\\s*([!`]|//))";
static const char COMMENT_START[] = "^([^\"']*[#%]|\\s*(//|!))";
static const char SHOWING[] = "^\\s*(\\w+|(print|disp)\\( *\\w+\\);?)\\s*$";

/* "static double T[2][N] =", and the words before its name. */
static const char C_DECLARATION[] = "^\\s*(\\w+\\s+)+\\w+(\\[[^][]*])+\\s*=$";
static const char C_TYPE[] = "^\\s*(\\w+\\s+)+";
static const char C_CONSTANT[] = "^\\s*(\\w+\\s+)*const(expr)?\\s";
static const char C_SUBSCRIPT[] = "^ *\\[([^][]|\\[[^][]*])*]";
/* The next three describe the line up to the name. An & may take the address, or declare a reference. */
static const char C_IN_COMMENT[] = "^([^\"]*//|\\s*/\\*[^/]*$)";
static const char C_BEFORE_WRITE[] = "^((.*[^&])?&([^&]|$)|.*(\\+\\+|--|>>)[ (]*$)";
static const char C_BEFORE_READ[] = "^(.*([-+*/<>=]|return|if|abs)[ (]*|.*printf\\([^;]*, *)$";
/* These two describe what follows the subscripts. */
static const char C_AFTER_WRITE[] = "^(\\s|\\))*(([-+*/%&|^]|<<|>>)?=[^=]|\\+\\+|--)";
static const char C_AFTER_READ[] = "^\\s*[-+*/<>=!]";

enum { MOST_CALLS = 8 }; /* each costs the compilation of two patterns */

/* Without "]", so that the N of "T[N]" can be told from a name. */
#define NOT_IN_NAMES " \t\n!\"#$%&'()*+,-./:;<=>?@[\\^`{|}~"

/* Cuts the longest match of a pattern that begins with ^ off the text. An empty match counts as none. */
static bool skip(Span *text, const char *pattern) {
    regex_t regex;
    regmatch_t match = {0, (regoff_t)text->length};
    if (text->length >= INT_MAX || regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE) != 0)
        return false;
    const bool found = regexec(&regex, text->at, 1, &match, REG_STARTEND) == 0 && match.rm_eo > 0;
    regfree(&regex);
    *text = span_after(*text, found ? (size_t)match.rm_eo : 0);
    return found;
}

static bool matches(Span text, const char *pattern) {
    return skip(&text, pattern);
}

static const char *line_start(Span text, const char *at) {
    const char *newline = memrchr(text.at, '\n', (size_t)(at - text.at));
    return newline ? newline + 1 : text.at;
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

/* The first type among the arguments, such as int8 or bool, that cannot hold the values; or NULL. */
static const char *find_cast(Span arguments, const Grid *grid) {
    for (Span word; span_next_word(&arguments, NOT_IN_NAMES, &word);) {
        const bool is_bool = span_starts(word, "bool"), is_unsigned = is_bool || span_starts(word, "uint");
        const bool is_whole = is_unsigned || span_starts(word, "int") || span_is(word, "long");
        for (size_t k = 0; is_whole && k < grid->cells; k++) {
            const double value = grid->values[k];
            if (value != floor(value) || (is_unsigned && value < 0) || (is_bool && value > 1))
                return word.at;
        }
    }
    return NULL;
}

static bool is_name(Span word, Span name) {
    return word.length == name.length && memcmp(word.at, name.at, name.length) == 0;
}

/* The first line of the tail that does more than show the name; or NULL. */
static const char *find_use(Span tail, Span name) {
    for (Span line; span_next_line(&tail, &line);)
        for (Span rest = line, word; span_next_word(&rest, NOT_IN_NAMES "]", &word);)
            if (is_name(word, name)) {
                Span before = {line.at, (size_t)(word.at - line.at)};
                if (!skip(&before, COMMENT_START) && !skip(&line, SHOWING))
                    return span_trim(line).at;
                break;
            }
    return NULL;
}

/* One element, beside an operator or in a printf. A row or the whole array is a pointer, and a bare argument
 * may be a macro's, so either could be written through. */
static bool reads_element(Span before, Span after, size_t dimensions) {
    for (size_t k = 0; k < dimensions; k++)
        if (!skip(&after, C_SUBSCRIPT))
            return false;
    return !matches(before, C_BEFORE_WRITE) && !matches(after, C_AFTER_WRITE) &&
           (matches(before, C_BEFORE_READ) || matches(after, C_AFTER_READ));
}

/* The first line of the tail that may write to the declared array; or NULL. */
static const char *find_write_in_c(Span tail, Span declaration) {
    const char *end = tail.at + tail.length;
    size_t dimensions = 0;
    Span name;
    if (matches(declaration, C_CONSTANT))
        return NULL;
    for (size_t k = 0; k < declaration.length; k++)
        dimensions += declaration.at[k] == '[';
    skip(&declaration, C_TYPE);
    span_next_word(&declaration, NOT_IN_NAMES, &name);
    for (Span line; span_next_line(&tail, &line);)
        for (Span rest = line, word; span_next_word(&rest, NOT_IN_NAMES "]", &word);) {
            const Span before = {line.at, (size_t)(word.at - line.at)};
            const Span after = span_after((Span){word.at, (size_t)(end - word.at)}, word.length);
            if (is_name(word, name) && !matches(before, C_IN_COMMENT) &&
                !reads_element(before, after, dimensions))
                return span_trim(line).at;
        }
    return NULL;
}

/* The array's name is the first word on the left of its =, as in "T: list =", or the last. */
static const char *find_use_of_target(Span tail, Span target) {
    Span first, last;
    if (matches(target, C_DECLARATION))
        return find_write_in_c(tail, target);
    if (!span_next_word(&target, NOT_IN_NAMES, &first))
        return NULL;
    last = first;
    for (Span word; span_next_word(&target, NOT_IN_NAMES, &word);)
        last = word.at[word.length - 1] == ']' ? last : word;
    const char *use = find_use(tail, first);
    return use ? use : find_use(tail, last);
}

/* In MATLAB, "..." joins the next line to this one, and what follows it on its own line is a comment. Blanks
 * all that, so that the patterns see one statement. The dots of a caption, "Training... done", stay. */
static void join_continued_lines(char *text, size_t length) {
    bool in_comment = false, assigned = false;
    char previous = '\0'; /* the last character of the line that is not blank */
    for (size_t k = 0; k < length; k++) {
        const bool in_statement =
            text_is_one_of(previous, "-+*/\\^~&|<>(=,") || (assigned && isblank((unsigned char)text[k - 1]));
        const char *end = !in_comment && in_statement && span_starts((Span){text + k, length - k}, "...")
                              ? memchr(text + k, '\n', length - k)
                              : NULL;
        if (end)
            memset(text + k, ' ', (size_t)(end - text) - k + 1);
        in_comment = text[k] != '\n' && (in_comment || text_is_one_of(text[k], "#%"));
        assigned = text[k] != '\n' && (assigned || text[k] == '=');
        previous = (char)(isblank((unsigned char)text[k]) ? previous : text[k]);
    }
}

/* `joined` is the text before the array, with its continued lines joined. */
static bool check_code(const Source *source, Span joined, size_t end, const Grid *grid, Error *error) {
    Span head = joined, tail = span_after(source->text, end);
    const bool assigned = skip(&head, LEAD) && head.at[-1] == '=';
    const char *line = line_start(joined, head.at);
    const Span target = {line, assigned ? (size_t)(head.at - line) : 0};
    size_t calls = !assigned && skip(&head, CALL_AFTER_WORDS);
    while (calls < MOST_CALLS && skip(&head, CALL))
        calls++;
    skip(&head, "^" GAP);
    if (head.length) {
        const char *code = isalpha((unsigned char)*head.at) ? head.at : line_start(joined, head.at);
        return refuse(source, source->text.at + (code - joined.at), "may change", error);
    }
    for (size_t k = 0; k < calls && tail.length; k++)
        if (!skip(&tail, CLOSING))
            return refuse(source, span_trim(tail).at, "follows", error);
    const char *after = source->text.at + end;
    const char *culprit = find_cast((Span){after, (size_t)(tail.at - after)}, grid);
    const char *ending = calls ? END_OF_CALL : assigned ? END_OF_ASSIGNMENT : END_OF_DATA;
    const bool ends = !span_trim(tail).length || matches(tail, ending);
    if (!culprit)
        culprit = ends ? find_use_of_target(tail, target) : span_trim(tail).at;
    return !culprit || refuse(source, culprit, "follows", error);
}

bool calculation_is_absent(const Source *source, size_t start, size_t end, const Grid *grid, Error *error) {
    char *head = span_copy((Span){source->text.at, start}, error);
    if (head)
        join_continued_lines(head, start);
    const bool ok = head && check_code(source, (Span){head, start}, end, grid, error);
    free(head);
    return ok;
}
