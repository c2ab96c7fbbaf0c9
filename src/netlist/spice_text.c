#include "netlist/spice_text.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "base/templates.h"
#include "formats/decode.h"
#include "netlist/dialects/origin.h"
#include "netlist/includes.h"
#include "netlist/lines.h"
#include "netlist/schematics/listing.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_INCLUDES = 1000 };

typedef struct {
    SpiceText *text;
    SpiceKind kind;
    const Monitor *monitor;
    int depth; /* of a template's subcircuits */
    bool has_warned_of_commands;
} Reader;

/* One file being read. */
typedef struct {
    SpiceCard like;      /* what its cards have in common */
    const char *content; /* stands in for the file, unless it is NULL */
    Span section;        /* the .lib section that is wanted, or empty */
    int nesting;
    Lines lines;
    bool skipping, in_control;
    bool is_passage; /* of a schematic, in which all its lines are one */
} File;

/* Takes over the card's text. */
static bool keep(Reader *reader, SpiceCard *card, Error *error) {
    SpiceText *text = reader->text;
    if (!RESERVE(text->cards, text->capacity, text->count + 1, error))
        return false;
    text->cards[text->count++] = *card;
    card->text = NULL;
    return true;
}

static bool take_into_template(Reader *reader, SpiceCard *card, Error *error) {
    const Span head = spice_word(card, 0);
    if (card->text[1] == '#' || !(head.at[0] == '*' || isalpha((unsigned char)head.at[0]) ||
                                  spice_word_is_among(head, ".ic|.nodeset|.model|.subckt|.ends")))
        return FAIL(
            error,
            "%s:%ld: a template holds only elements, comments, .ic, .nodeset, .model and .subckt; remove "
            "this line",
            card->path, card->line);
    reader->depth += span_is(head, ".subckt");
    card->depth = reader->depth;
    reader->depth -= span_is(head, ".ends") && reader->depth > 0;
    return spice_card_is_harmless(card, error) && keep(reader, card, error);
}

/* Qucs-S asks for its analysis by a command. That becomes a .tran, since its uic decides the start. */
static bool take_command(Reader *reader, File *file, SpiceCard *card, Error *error) {
    const Span head = spice_word(card, 0);
    if (!reader->has_warned_of_commands)
        monitor_warn(reader->monitor, "%s:%ld: %s; hopspice never runs a file's commands", card->path,
                     card->line,
                     head.at[0] == '*' ? "this and any other *# lines are left out"
                                       : "this .control block is left out");
    reader->has_warned_of_commands = true;
    file->in_control = (file->in_control || head.at[0] == '.') && !span_starts(head, ".endc");
    if (!span_is(head, "tran"))
        return true;
    char *command = card->text;
    card->text = text_format(error, ".%s", command), card->is_ours = true;
    free(command);
    return card->text && keep(reader, card, error);
}

/* ".lib name" opens a section where an .endl follows; elsewhere it is PSpice's way to include a file. */
static bool opens_section(const File *file, const SpiceCard *card) {
    return !spice_word(card, 2).length && !strpbrk(card->text + 1, "./\"") &&
           strcasestr(file->lines.rest.at, ".endl");
}

/* A library may do without the file, if the chosen model does. */
static bool do_without(Reader *reader, SpiceCard *card, Span name, Error *error) {
    char *missing = reader->text->missing;
    const size_t used = strlen(missing);
    snprintf(missing + used, sizeof reader->text->missing - used, "%s%.*s", used ? ", " : "",
             SPAN_SHOWN(include_base_name(name)));
    if (reader->kind == SPICE_LIBRARY)
        return keep(reader, card, error);
    if (!include_is_standard(name))
        return FAIL(error, "%s:%ld: there is no file '%.*s'; put it beside %s", card->path, card->line,
                    (int)(name.length < 200 ? name.length : 200), name.at, file_base_name(card->path));
    monitor_warn(reader->monitor,
                 "%s:%ld: %.*s comes with the program that wrote this deck; it is not here, and is left out",
                 card->path, card->line, SPAN_SHOWN(include_base_name(name)));
    return true;
}

static bool was_read(const SpiceText *text, const char *path) {
    for (size_t k = 0; k < text->path_count; k++)
        if (file_is_same(text->paths[k], path))
            return true;
    return false;
}

static bool read_file(Reader *reader, const char *path, File file, Error *error);

// NOLINTBEGIN(misc-no-recursion): includes nest, at most MAX_NESTING deep.
static bool include(Reader *reader, const File *outer, SpiceCard *card, Error *error) {
    File file = {.like = outer->like, .nesting = outer->nesting + 1};
    const Span name = include_name(card, &file.section);
    const bool is_library = span_is(spice_word(card, 0), ".lib") && !file.section.length;
    char *path;
    bool is_moved;
    struct stat facts; /* a pipe or a terminal would be waited on for ever */
    if (!include_find(card->path, name, &path, &is_moved, error))
        return false;
    if (!path)
        return do_without(reader, card, name, error);
    if (is_moved)
        monitor_warn(reader->monitor, "%s:%ld: this folder is not here, so %s is read in its place",
                     card->path, card->line, path);
    file.like.is_included = true;
    file.like.defines_only |= is_library && outer->like.tool != TOOL_NGSPICE;
    const bool ok = (stat(path, &facts) != 0 || S_ISREG(facts.st_mode) ||
                     FAIL(error, "%s: only a plain file can be included", path)) &&
                    ((is_library && was_read(reader->text, path)) || read_file(reader, path, file, error));
    free(path);
    return ok || (outer->nesting == 0 && FAIL_AT(error, "%s:%ld", card->path, card->line));
}

/* Takes over the card's text if it keeps the card. */
static bool take(Reader *reader, File *file, SpiceCard *card, Error *error) {
    const Span head = spice_word(card, 0);
    const bool is_library = span_is(head, ".lib");
    if (file->in_control || span_starts(head, ".control") || span_starts(head, "*#"))
        return take_command(reader, file, card, error);
    if (!file->section.length && (span_is(head, ".endl") || (is_library && opens_section(file, card))))
        return true; /* a file that is read whole is read with its sections */
    if (file->skipping || span_is(head, ".endl")) {
        file->skipping =
            !(is_library && !spice_word(card, 2).length && span_equal(spice_word(card, 1), file->section));
        return true;
    }
    if (span_starts(head, ".inc") || is_library)
        return include(reader, file, card, error);
    if (span_is(span_of(card->text), ".end") && reader->kind == SPICE_DECK && file->nesting == 0)
        file->lines.rest.length = 0;
    return !file->lines.rest.length && span_is(head, ".end") && reader->kind == SPICE_DECK
               ? true
               : keep(reader, card, error);
}

static bool read_cards(Reader *reader, File *file, Error *error) {
    const bool is_template = reader->kind == SPICE_TEMPLATE;
    bool ok = true;
    for (bool more = true; ok && more;) {
        SpiceCard card = file->like;
        ok = lines_next_statement(&file->lines, is_template, &card, error);
        more = card.text != NULL;
        card.line = file->is_passage ? file->like.line : card.line;
        ok = ok && (!more || (is_template ? take_into_template(reader, &card, error)
                                          : take(reader, file, &card, error)));
        free(card.text);
    }
    return ok;
}

/* Old files end at a Ctrl-Z, and anything may follow it. In UTF-16 a NUL comes long before. */
static bool load(const char *path, const char *content, bool may_be_schematic, Bytes *bytes, Error *error) {
    if (content)
        *bytes = (Bytes){text_copy(content, error), strlen(content)};
    if (content ? !bytes->data : !file_read(path, bytes, error))
        return false;
    char *end = strchr(bytes->data, 0x1A);
    if (!(may_be_schematic && listing_knows(bytes->data)) && !origin_is_spice(bytes->data, path, error))
        return false;
    if (end) {
        *end = '\0';
        bytes->length = (size_t)(end - bytes->data);
    }
    return decode_text(bytes, path, error) &&
           ((may_be_schematic && listing_knows(bytes->data)) || origin_is_spice(bytes->data, path, error));
}

static void drop_title(const Reader *reader, File *file) {
    Span title;
    if (span_next_line(&file->lines.rest, &title) && origin_title_is_statement(title))
        monitor_warn(reader->monitor,
                     "%s:1: SPICE takes the first line for the title, so '%.*s' is no part of the circuit; "
                     "put a title above it",
                     file->like.path, SPAN_SHOWN(span_trim(title)));
    file->lines.next_line++;
}

static void keep_head(SpiceHead *head, const char *text) {
    const char *opening = strstr(text, "\n" HEADER_OPENING), *start = text;
    head->line = 1;
    for (; opening && opening - text > (long)sizeof head->text / 2 && start <= opening; start++)
        head->line += *start == '\n';
    snprintf(head->text, sizeof head->text, "%s", start);
}

static bool read_schematic(Reader *reader, const File *whole, char *text, Error *error) {
    Listing listing = {reader->text, reader->monitor, .error = error};
    bool ok =
        listing_read(&listing, text, whole->like.path) &&
        (listing.has_ground || !listing.count ||
         FAIL(error, "%s: it has no ground; put a ground symbol on the node that all volts are measured from",
              whole->like.path));
    for (size_t k = 0; ok && k < listing.count; k++) {
        const Passage *passage = &listing.passages[k];
        File file = {{.path = passage->source.path,
                      .line = passage->source.line,
                      .tool = listing.tool,
                      .has_added_letter = passage->has_added_letter},
                     .lines = {span_of(passage->text), 1},
                     .is_passage = true};
        if (!reader->text->head.line && strstr(passage->text, HEADER_OPENING))
            keep_head(&reader->text->head, passage->text), reader->text->head.line = passage->source.line;
        ok = read_cards(reader, &file, error);
    }
    listing_free(&listing);
    return ok;
}

static bool read_file(Reader *reader, const char *path, File file, Error *error) {
    SpiceText *text = reader->text;
    const bool is_top_of_deck = reader->kind == SPICE_DECK && file.nesting == 0;
    if (file.nesting > MAX_NESTING || text->path_count > MAX_INCLUDES || text->bytes > MAX_FILE_BYTES)
        return FAIL(error, "%s: the includes are too many or nest too deeply; does a file include itself?",
                    path);
    if (!RESERVE(text->paths, text->path_capacity, text->path_count + 1, error))
        return false;
    Bytes bytes = {0};
    file.like.path = text->paths[text->path_count++] = text_copy(path, error);
    bool ok = file.like.path && load(path, file.content, is_top_of_deck, &bytes, error);
    if (ok && is_top_of_deck && listing_knows(bytes.data)) {
        ok = read_schematic(reader, &file, bytes.data, error);
    } else if (ok) {
        if (text->path_count == 1)
            keep_head(&text->head, bytes.data);
        text->bytes += bytes.length;
        if (reader->kind != SPICE_TEMPLATE && !file.like.is_ours)
            file.like.tool = origin_tool(bytes.data, file.like.tool);
        file.lines = (Lines){{bytes.data, bytes.length}, 1}, file.skipping = file.section.length > 0;
        if (is_top_of_deck)
            drop_title(reader, &file);
        ok = read_cards(reader, &file, error);
    }
    free(bytes.data);
    return ok;
}
// NOLINTEND(misc-no-recursion)

bool spice_text_read(const char *path, const char *content, SpiceKind kind, const Monitor *monitor,
                     SpiceText *text, Error *error) {
    *text = (SpiceText){0};
    Reader reader = {text, kind, .monitor = monitor};
    const Tool usual = kind == SPICE_LIBRARY ? TOOL_PSPICE : TOOL_NGSPICE; /* vendors write for PSpice */
    return read_file(&reader, path, (File){{.tool = usual}, .content = content}, error) &&
           (reader.depth == 0 || FAIL(error, "%s: a .subckt has no .ends; the file may be cut short", path));
}

bool spice_text_add_stand_ins(SpiceText *text, Error *error) {
    static const char NAME[] = "stand-ins.lib";
    return read_file(&(Reader){text, .kind = SPICE_LIBRARY}, NAME,
                     (File){{.is_ours = true, .is_included = true}, .content = template_built_in(NAME)},
                     error);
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
