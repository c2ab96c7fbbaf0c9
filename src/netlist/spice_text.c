#include "netlist/spice_text.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "formats/decode.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_INCLUDES = 1000 };

static const char DEFINITIONS[] =
    ".subckt|.ends|.macro|.eom|.model|.param|.params|.func|.if|.elseif|.else|.endif|.global";
static const char INSIDE_OR_IN_DECK[] = ".ic|.nodeset";
static const char IN_DECK[] = ".tran|.option|.options|.opt|.temp";
static const char IN_TEMPLATE[] = ".ic|.nodeset|.model|.subckt|.ends";
static const char OF_NO_CONSEQUENCE[] =
    ".print|.plot|.save|.probe|.meas|.measure|.four|.width|.title|.backanno|.op";

/* Code models that start programs or load machine code, in later versions of ngspice. */
static const char *const FOREIGN_CODE[] = {"d_process", "d_cosim"};

typedef struct {
    SpiceText *text;
    SpiceKind kind;
    const Monitor *monitor;
    int depth;
    const char *content; /* of the first file, or NULL */
} Reader;

/* One file being read. */
typedef struct {
    const char *path;
    Span rest;
    long next_line;
    Span section; /* the .lib section that is wanted, or empty */
    bool skipping, in_control;
} File;

/* The + that continues a template's line is no word. */
static bool next_word(const SpiceCard *card, Span *rest, Span *word) {
    while (span_next_word(rest, " \t\n", word)) {
        *word = span_after(*word, word->at > card->text && word->at[-1] == '\n');
        if (word->length)
            return true;
    }
    return false;
}

Span spice_word(const SpiceCard *card, size_t index) {
    Span rest = span_of(card->text), word;
    for (size_t k = 0; next_word(card, &rest, &word); k++)
        if (k == index)
            break;
    return word;
}

size_t spice_plain_words(const SpiceCard *card) {
    size_t count = 0;
    for (Span rest = span_of(card->text), word; next_word(card, &rest, &word); count++) {
        if (word.at[0] == '=')
            return count ? count - 1 : 0;
        if (memchr(word.at, '=', word.length) || span_starts(word, "params:") ||
            span_starts(word, "optional:"))
            break;
    }
    return count;
}

static Span without_comment(Span line) {
    line = span_trim(line);
    if (line.length && strchr("*;#$", line.at[0]))
        return (Span){line.at, 0};
    bool quoted = false;
    const bool is_path = span_starts(line, ".inc") || span_starts(line, ".lib");
    for (size_t k = 1; k < line.length; k++) {
        quoted ^= line.at[k] == '"';
        const bool after_blank = isblank((unsigned char)line.at[k - 1]);
        if (!quoted && (line.at[k] == ';' || (line.at[k] == '$' && after_blank) ||
                        (!is_path && span_starts(span_after(line, k), "//"))))
            line.length = k;
    }
    return span_trim(line);
}

static bool is_continued_later(Span rest) {
    for (Span line; span_next_line(&rest, &line);)
        if (without_comment(line).length)
            return without_comment(line).at[0] == '+';
    return false;
}

/* Joins the next statement into `card`, whose text stays NULL at the end of the file. `as_written` keeps the
 * line breaks, and makes a card of each comment between statements. */
static bool next_statement(File *file, bool as_written, SpiceCard *card, Error *error) {
    size_t length = 0, capacity = 0;
    bool continued = false;
    for (Span rest = file->rest, line; span_next_line(&rest, &line); file->rest = rest, file->next_line++) {
        line = span_trim(line);
        const bool stays_whole = span_starts(line, "*#") || (as_written && span_starts(line, "*") &&
                                                             !(card->text && is_continued_later(rest)));
        line = stays_whole ? line : without_comment(line);
        if (!line.length)
            continue;
        if (card->text && line.at[0] != '+' && !continued)
            break;
        if (!card->text)
            card->line = file->next_line;
        if (!RESERVE(card->text, capacity, length + line.length + 2, error) || !card->text)
            return false;
        const bool breaks = as_written && length && line.at[0] == '+' && card->text[0] != '*';
        if (length)
            card->text[length++] = breaks ? '\n' : ' ';
        line = span_after(line, length && line.at[0] == '+' && !breaks);
        continued =
            !stays_whole && line.length >= 2 && span_starts(span_after(line, line.length - 2), "\\\\");
        line.length -= continued ? 2 : 0;
        *(char *)mempcpy(card->text + length, line.at, line.length) = '\0';
        text_make_plain(card->text + length);
        length += strlen(card->text + length);
    }
    return true;
}

bool spice_word_is_among(Span word, const char *list) {
    char copy[16];
    snprintf(copy, sizeof copy, "%.*s", SPAN_SHOWN(word));
    return text_choice(list, copy) >= 0;
}

/* ngspice disables a line by writing '*' over its first character, so '#' must not be the second. */
static bool check_card(const SpiceCard *card, Error *error) {
    if ((card->text[0] != '.' && !isalpha((unsigned char)card->text[0])) || card->text[1] == '#')
        return FAIL(error, "%s:%ld: '%.30s' is not a SPICE statement; encrypted models cannot be used",
                    card->path, card->line, card->text);
    for (size_t k = 0; k < COUNT_OF(FOREIGN_CODE); k++)
        if (strcasestr(card->text, FOREIGN_CODE[k]))
            return FAIL(error, "%s:%ld: %s would run another program, which hopspice never does", card->path,
                        card->line, FOREIGN_CODE[k]);
    return true;
}

static bool is_wanted(Reader *reader, SpiceCard *card) {
    const Span head = spice_word(card, 0);
    const bool in_deck = reader->kind != SPICE_LIBRARY;
    reader->depth += spice_word_is_among(head, ".subckt|.macro");
    card->depth = reader->depth;
    reader->depth -= spice_word_is_among(head, ".ends|.eom") && reader->depth > 0;
    if (head.at[0] != '.' || spice_word_is_among(head, INSIDE_OR_IN_DECK))
        return in_deck || card->depth > 0;
    if (spice_word_is_among(head, DEFINITIONS) || span_starts(head, ".if(") ||
        span_starts(head, ".elseif(") || (in_deck && spice_word_is_among(head, IN_DECK)))
        return true;
    if (!spice_word_is_among(head, OF_NO_CONSEQUENCE))
        monitor_warn(reader->monitor, "%s:%ld: %.*s is left out", card->path, card->line, SPAN_SHOWN(head));
    return false;
}

static bool read_file(Reader *reader, const char *path, Span section, int nesting, Error *error);

/* The path of an include, with or without quotes, and what follows it. */
static Span included_path(const SpiceCard *card, Span *after) {
    const Span head = spice_word(card, 0);
    Span rest = span_trim(span_after(span_of(card->text), head.length)), path = rest;
    if (span_starts(rest, "\"") || span_starts(rest, "'"))
        span_next_word(&rest, rest.at[0] == '"' ? "\"" : "'", &path);
    else if (span_is(head, ".lib"))
        span_next_word(&rest, " ", &path);
    else
        rest.length = 0;
    *after = span_trim(span_after(rest, rest.length > 0));
    return path;
}

/* ".lib name" opens a section where an .endl follows; elsewhere it is PSpice's way to include a file. */
static bool opens_section(const File *file, const SpiceCard *card) {
    return !spice_word(card, 2).length && !strpbrk(card->text + 1, "./\"") &&
           strcasestr(file->rest.at, ".endl");
}

// NOLINTBEGIN(misc-no-recursion): includes nest, at most MAX_NESTING deep.
static bool include(Reader *reader, const SpiceCard *card, int nesting, Error *error) {
    Span section;
    char *name = span_copy(included_path(card, &section), error);
    for (char *slash = name; slash && (slash = strchr(slash, '\\'));)
        *slash = '/';
    char *path = name ? file_resolve(card->path, name, error) : NULL;
    struct stat facts; /* a pipe or a terminal would be waited on for ever */
    const bool ok = path &&
                    (stat(path, &facts) != 0 || S_ISREG(facts.st_mode) ||
                     FAIL(error, "%s: only a plain file can be included", path)) &&
                    read_file(reader, path, section, nesting + 1, error);
    free(name);
    free(path);
    return ok || (nesting == 0 && FAIL_AT(error, "%s:%ld", card->path, card->line));
}

/* Takes over the card's text if it keeps the card. */
static bool take(Reader *reader, File *file, SpiceCard *card, int nesting, Error *error) {
    const Span head = spice_word(card, 0);
    const bool is_library = span_is(head, ".lib");
    if (file->in_control || span_starts(head, ".control") || span_starts(head, "*#")) {
        if (!file->in_control)
            monitor_warn(reader->monitor, "%s:%ld: %s is left out; hopspice never runs a file's commands",
                         card->path, card->line, head.at[0] == '*' ? "this *# line" : "this .control block");
        file->in_control = (file->in_control || head.at[0] == '.') && !span_starts(head, ".endc");
    } else if (!file->section.length &&
               (span_is(head, ".endl") || (is_library && opens_section(file, card)))) {
        return true; /* a file that is read whole is read with its sections */
    } else if (file->skipping || span_is(head, ".endl")) {
        const Span name = spice_word(card, 1);
        file->skipping = !(is_library && name.length == file->section.length && !spice_word(card, 2).length &&
                           strncasecmp(name.at, file->section.at, name.length) == 0);
    } else if (span_starts(head, ".inc") || is_library) {
        return include(reader, card, nesting, error);
    } else if (span_is(head, ".end")) {
        file->rest.length = reader->kind == SPICE_DECK && nesting == 0 ? 0 : file->rest.length;
    } else if (head.at[0] != '*' && !check_card(card, error)) {
        return false;
    } else if (is_wanted(reader, card)) {
        SpiceText *text = reader->text;
        if (!RESERVE(text->cards, text->capacity, text->count + 1, error))
            return false;
        text->cards[text->count++] = *card;
        card->text = NULL;
    }
    return true;
}

static bool suits_a_template(const SpiceCard *card, Error *error) {
    const char first = card->text[0];
    return (card->text[1] != '#' && (first == '*' || isalpha((unsigned char)first) ||
                                     spice_word_is_among(spice_word(card, 0), IN_TEMPLATE))) ||
           FAIL(error,
                "%s:%ld: a template holds only elements, comments, .ic, .nodeset, .model and .subckt; remove "
                "this line",
                card->path, card->line);
}

static bool read_cards(Reader *reader, File *file, int nesting, Error *error) {
    for (bool more = true; more;) {
        SpiceCard card = {.path = file->path};
        const bool is_template = reader->kind == SPICE_TEMPLATE;
        bool ok = next_statement(file, is_template, &card, error);
        more = card.text != NULL;
        ok = ok && (!more || !is_template || suits_a_template(&card, error));
        ok = ok && (!more || take(reader, file, &card, nesting, error));
        free(card.text);
        if (!ok)
            return false;
    }
    return true;
}

static bool read_file(Reader *reader, const char *path, Span section, int nesting, Error *error) {
    SpiceText *text = reader->text;
    if (nesting > MAX_NESTING || text->path_count > MAX_INCLUDES || text->bytes > MAX_FILE_BYTES)
        return FAIL(error, "%s: the includes are too many or nest too deeply; does a file include itself?",
                    path);
    if (!RESERVE(text->paths, text->path_capacity, text->path_count + 1, error))
        return false;
    Bytes bytes = {0};
    File file = {.path = text->paths[text->path_count++] = text_copy(path, error),
                 .next_line = 1,
                 .section = section,
                 .skipping = section.length > 0};
    if (reader->content && nesting == 0)
        bytes = (Bytes){text_copy(reader->content, error), strlen(reader->content)};
    bool ok =
        file.path && (reader->content && nesting == 0 ? bytes.data != NULL : file_read(path, &bytes, error));
    /* Old files end at a Ctrl-Z, and anything may follow it. In UTF-16 a NUL comes long before. */
    char *end = ok ? strchr(bytes.data, 0x1A) : NULL;
    if (end) {
        *end = '\0';
        bytes.length = (size_t)(end - bytes.data);
    }
    ok = ok && decode_text(&bytes, path, error);
    if (ok && nesting == 0)
        snprintf(text->head, sizeof text->head, "%s", bytes.data);
    text->bytes += bytes.length;
    file.rest = (Span){bytes.data, bytes.length};
    Span title;
    if (ok && reader->kind == SPICE_DECK && nesting == 0 && span_next_line(&file.rest, &title))
        file.next_line++;
    ok = ok && read_cards(reader, &file, nesting, error);
    free(bytes.data);
    return ok;
}
// NOLINTEND(misc-no-recursion)

bool spice_text_read(const char *path, const char *content, SpiceKind kind, const Monitor *monitor,
                     SpiceText *text, Error *error) {
    *text = (SpiceText){0};
    Reader reader = {text, kind, monitor, 0, content};
    return read_file(&reader, path, span_of(""), 0, error) &&
           (reader.depth == 0 || FAIL(error, "%s: a .subckt has no .ends; the file may be cut short", path));
}

void spice_text_free(SpiceText *text) {
    for (size_t k = 0; k < text->count; k++)
        free(text->cards[k].text);
    for (size_t k = 0; k < text->path_count; k++)
        free(text->paths[k]);
    free(text->cards);
    free(text->paths);
    *text = (SpiceText){0};
}

bool spice_needs_pspice(const SpiceText *text) {
    static const char *const markers[] = {"vswitch", "iswitch", "limit(", "if(",
                                          "t_abs",   "pwr(",    "pwrs(",  "stp("};
    for (size_t k = 0; k < text->count; k++)
        for (size_t m = 0; m < COUNT_OF(markers); m++)
            if (strcasestr(text->cards[k].text, markers[m]) &&
                !span_starts(span_of(text->cards[k].text), ".if"))
                return true;
    return false;
}

bool spice_card_starts(const SpiceCard *card, const char *head) {
    return span_starts(span_of(card->text), head);
}
