/* LTspice's schematics. A block's own schematic becomes a subcircuit. */
#include "base/memory.h"
#include "netlist/includes.h"
#include "netlist/schematics/ltspice_symbols.h"
#include "netlist/schematics/nets.h"

#include <ctype.h>

/* A symbol, and where it was found. */
typedef struct {
    LtspiceSymbol symbol;
    const char *name, *path; /* the path is NULL for a standard one */
} Kind;

typedef struct {
    Listing *listing;
    Lexicon kind_names;
    Kind **kinds;
    size_t kind_capacity;
} Library;

typedef struct {
    Kind *kind;
    Span attributes[ATTRIBUTE_COUNT];
    Spot origin;
    Turn turn;
    Source source;
    size_t first_pin; /* among the joints */
} Placed;

typedef struct {
    Library *library;
    Nets nets;
    Placed *parts;
    size_t part_count, part_capacity;
    Lexicon references;
    Source source; /* of the line being read */
} Sheet;

/* As in LTspice, a file beside the schematic counts before a standard symbol. */
static Kind *find_kind(Library *library, Source source, Span name) {
    Listing *listing = library->listing;
    const size_t known = library->kind_names.count;
    size_t number = 0;
    if (!listing_check(listing, RESERVE(library->kinds, library->kind_capacity, known + 1, listing->error) &&
                                    lexicon_add(&library->kind_names, name, &number, listing->error)))
        return NULL;
    if (number < known)
        return library->kinds[number];
    const Span base = include_base_name(name);
    Kind *kind = library->kinds[number] = listing_allocate(listing, 1, sizeof *kind);
    if (!kind)
        return NULL;
    kind->name = listing_word(listing, base);
    const char *text = listing_open_beside(
        listing, source, span_of(listing_format(listing, "%.*s.asy", SPAN_WHOLE(name))), &kind->path);
    if (text)
        listing_check(listing,
                      ltspice_symbol_parse(span_of(text), kind->path, &kind->symbol, listing->error));
    else if (!ltspice_symbol_standard(base, &kind->symbol))
        listing_refuse(
            listing, source,
            "hopspice does not know the symbol %.*s; put %.*s.asy beside this file, and its model too",
            SPAN_SHOWN(base), SPAN_SHOWN(base));
    return listing->failed ? NULL : kind;
}

/* The symbol's name may hold blanks, so the line is read from its end. */
static void read_symbol(Sheet *sheet, Span line) {
    Listing *listing = sheet->library->listing;
    Span name = span_trim(line), word;
    for (int words = 0; words < 3; words++) {
        while (name.length && !isblank((unsigned char)name.at[name.length - 1]))
            name.length--;
        name = span_trim(name);
    }
    Placed part = {.source = sheet->source};
    line = span_after(span_trim(line), name.length);
    const int orientation =
        name.length && ltspice_take_spot(&line, &part.origin) && span_next_word(&line, " \t", &word)
            ? text_choice(LTSPICE_ORIENTATIONS, listing_word(listing, word))
            : -1;
    if (orientation < 0)
        listing_refuse(listing, sheet->source,
                       "this line should read SYMBOL name x y R0; the file may be damaged");
    part.kind = listing->failed ? NULL : find_kind(sheet->library, sheet->source, name);
    if (!part.kind || !listing_check(listing, RESERVE(sheet->parts, sheet->part_capacity,
                                                      sheet->part_count + 1, listing->error)))
        return;
    part.turn = ltspice_turn((unsigned)orientation);
    memcpy(part.attributes, part.kind->symbol.attributes, sizeof part.attributes);
    sheet->parts[sheet->part_count++] = part;
}

static bool is_bus(Span name) {
    const char *open = memchr(name.at, '[', name.length);
    return open && memchr(open, ':', name.length - (size_t)(open - name.at));
}

/* A block's ports keep their names, and a name that begins with $G_ is the same net in all blocks. */
static void read_flag(Sheet *sheet, Span line, const Kind *block) {
    Listing *listing = sheet->library->listing;
    Joint flag = {.taps = true, .rank = RANK_LOCAL, .source = sheet->source};
    if (!ltspice_take_spot(&line, &flag.at) || !(line = span_trim(line)).length)
        listing_refuse(listing, sheet->source,
                       "this line should read FLAG x y name; the file may be damaged");
    if (is_bus(line))
        listing_refuse(listing, sheet->source,
                       "%.*s is a bus, which hopspice does not read; give each wire a label of its own",
                       SPAN_SHOWN(line));
    for (size_t k = 0; block && k < block->symbol.pin_count; k++)
        flag.rank = span_equal(line, block->symbol.pins[k].name) ? RANK_POWER : flag.rank;
    flag.name = listing_word(listing, line);
    if (spice_word_is_among(line, "0|gnd"))
        flag.name = "0", flag.rank = RANK_GROUND;
    if (span_starts(line, "$G_"))
        flag.rank = RANK_GLOBAL;
    nets_join_by_key(&sheet->nets, nets_add(&sheet->nets, flag), flag.name);
}

/* "TEXT x y Left 2 !directives", in which a backslash and an n end a line. Early versions give no size. */
static void read_text(Sheet *sheet, Span line) {
    Listing *listing = sheet->library->listing;
    size_t start = 0, length = 0;
    while (start < line.length && !text_is_one_of(line.at[start], "!;"))
        start++;
    char *text =
        start < line.length && line.at[start] == '!' ? listing_allocate(listing, line.length, 1) : NULL;
    for (size_t k = start + 1; text && k < line.length; k++) {
        const bool is_escape =
            line.at[k] == '\\' && k + 1 < line.length && text_is_one_of(line.at[k + 1], "n\\");
        k += is_escape;
        text[length++] = (char)(is_escape && line.at[k] == 'n' ? '\n' : line.at[k]);
    }
    if (text)
        listing_add(listing, sheet->source, text);
}

static void read_line(Sheet *sheet, Span line, const Kind *block) {
    static const char DRAWING[] = "Version|SHEET|WINDOW|IOPIN|LINE|RECTANGLE|CIRCLE|ARC|DATAFLAG";
    Listing *listing = sheet->library->listing;
    Joint end = {.taps = true, .source = sheet->source};
    Span word;
    Spot other_end;
    if (!span_next_word(&line, " \t", &word) || spice_word_is_among(word, DRAWING))
        return;
    if (span_is(word, "WIRE") && ltspice_take_spot(&line, &end.at) && ltspice_take_spot(&line, &other_end))
        nets_add_wire(&sheet->nets, end, other_end);
    else if (span_is(word, "FLAG"))
        read_flag(sheet, line, block);
    else if (span_is(word, "SYMBOL"))
        read_symbol(sheet, line);
    else if (span_is(word, "SYMATTR") && sheet->part_count)
        ltspice_take_attribute(line, sheet->parts[sheet->part_count - 1].attributes);
    else if (span_is(word, "TEXT"))
        read_text(sheet, line);
    else if (span_is(word, "BUSTAP"))
        listing_refuse(listing, sheet->source,
                       "hopspice does not read buses; give each wire a label of its own");
    else
        listing_refuse(listing, sheet->source, "hopspice cannot read this %.*s line; the file may be damaged",
                       SPAN_SHOWN(word));
}

static void add_pins(Sheet *sheet, Placed *part) {
    const LtspiceSymbol *symbol = &part->kind->symbol;
    part->first_pin = sheet->nets.count;
    for (size_t k = 0; k < symbol->pin_count; k++)
        nets_add(&sheet->nets, (Joint){turn_apply(part->turn, symbol->pins[k].at, part->origin), .taps = true,
                                       .is_pin = true, .source = part->source});
}

/* LTspice's own names, which a directive may use: N001 and on in the order of the wires, P001 where pins only
 * touch, and NC_01 for a pin alone. */
static void name_other_nets(Sheet *sheet) {
    Nets *nets = &sheet->nets;
    Listing *listing = nets->listing;
    size_t wired = 0, touching = 0, open = 0;
    for (size_t k = 0; k < nets->wire_count + nets->count && !listing->failed; k++) {
        const bool is_wire = k < nets->wire_count;
        const size_t joint = is_wire ? nets->wires[k] : k - nets->wire_count;
        Joint *first = nets_first(nets, joint);
        while (!nets_name(nets, joint) ||
               (first->namer == NO_NAME && lexicon_find(&nets->keys, span_of(first->name)) != NO_NAME &&
                !listing->failed))
            first->name = is_wire                ? listing_format(listing, "N%03zu", ++wired)
                          : first->pin_count > 1 ? listing_format(listing, "P%03zu", ++touching)
                                                 : listing_format(listing, "NC_%02zu", ++open);
    }
}

static const char *nodes_of(Sheet *sheet, const Placed *part, char letter) {
    enum { TRANSISTOR_PINS = 3, SOURCE_PIN = 2 };
    Listing *listing = sheet->library->listing;
    const LtspiceSymbol *symbol = &part->kind->symbol;
    const char *nodes = "";
    for (size_t k = 0; k < symbol->pin_count; k++) {
        const Spot at = sheet->nets.joints[part->first_pin + k].at;
        if (nets_pin_is_open(&sheet->nets, part->first_pin + k))
            monitor_warn(listing->monitor, "%s:%ld: pin %zu of %.*s, at (%ld, %ld), is not connected",
                         part->source.path, part->source.line, k + 1,
                         SPAN_SHOWN(part->attributes[ATTRIBUTE_NAME]), (long)at.x, (long)at.y);
        nodes = listing_format(listing, "%s%s ", nodes, nets_name(&sheet->nets, part->first_pin + k));
    }
    if (symbol->pin_count == TRANSISTOR_PINS && letter == 'M') /* the body is on the source */
        return listing_format(listing, "%s%s ", nodes, nets_name(&sheet->nets, part->first_pin + SOURCE_PIN));
    return nodes;
}

static bool names_a_file(Span model) {
    const char *dot = memrchr(model.at, '.', model.length);
    return dot && dot + 1 < model.at + model.length && isalpha((unsigned char)dot[1]) &&
           !memchr(model.at, '=', model.length);
}

static void add_library(Listing *listing, const Placed *part, Span file) {
    if (file.length && !include_is_standard(file))
        listing_add(listing, part->source, listing_format(listing, ".lib \"%.*s\"", SPAN_WHOLE(file)));
}

/* Where a subcircuit's SpiceModel is a file, the value is only shown, and the second value names the
 * subcircuit. */
static const char *values_of(Listing *listing, const Placed *part, char letter) {
    const Span *attributes = part->attributes;
    const bool has_file = letter == 'X' && names_a_file(attributes[ATTRIBUTE_MODEL]);
    const char *values = "";
    add_library(listing, part, attributes[ATTRIBUTE_FILE]);
    add_library(listing, part, has_file ? attributes[ATTRIBUTE_MODEL] : span_of(""));
    for (AttributeId k = !has_file                              ? ATTRIBUTE_MODEL
                         : attributes[ATTRIBUTE_VALUE_2].length ? ATTRIBUTE_VALUE_2
                                                                : ATTRIBUTE_VALUE;
         k <= ATTRIBUTE_LINE_2; k++)
        if (attributes[k].length)
            values =
                listing_format(listing, "%s%s%.*s", values, values[0] ? " " : "", SPAN_WHOLE(attributes[k]));
    return values;
}

static bool is_block(const Kind *kind) {
    const Span *attributes = kind->symbol.attributes;
    return !attributes[ATTRIBUTE_PREFIX].length ||
           (kind->symbol.is_block && !attributes[ATTRIBUTE_MODEL].length &&
            !attributes[ATTRIBUTE_VALUE].length && !attributes[ATTRIBUTE_FILE].length);
}

static void write_part(Sheet *sheet, const Placed *part) {
    Listing *listing = sheet->library->listing;
    const Span name = part->attributes[ATTRIBUTE_NAME], prefix = part->attributes[ATTRIBUTE_PREFIX];
    const char letter =
        (char)(is_block(part->kind) || !prefix.length ? 'X' : toupper((unsigned char)prefix.at[0]));
    if (!part->kind->symbol.pin_count && !prefix.length) /* a drawing, such as a title block */
        return;
    if (!name.length || is_bus(name))
        listing_refuse(listing, part->source, "this %s needs one plain name, such as %c1", part->kind->name,
                       letter);
    size_t number;
    if (lexicon_find(&sheet->references, name) != NO_NAME)
        listing_refuse(listing, part->source, "%.*s is the name of an earlier symbol too; give each its own",
                       SPAN_SHOWN(name));
    else if (!listing->failed)
        listing_check(listing, lexicon_add(&sheet->references, name, &number, listing->error));
    const char *nodes = nodes_of(sheet, part, letter), *values = values_of(listing, part, letter);
    listing_add_part(
        listing, part->source, letter, name,
        listing_format(listing, "%s%s %s", nodes, is_block(part->kind) ? part->kind->name : "", values));
}

static void write_globals(Sheet *sheet) {
    for (size_t k = 0; k < sheet->nets.keys.count; k++) {
        const Span name = sheet->nets.keys.items[k];
        if (span_starts(name, "$G_"))
            listing_add(sheet->nets.listing, sheet->nets.joints[sheet->nets.key_joints[k]].source,
                        listing_format(sheet->nets.listing, ".global %s", name.at));
    }
}

/* `block` is NULL for the top sheet. */
static void read_sheet(Library *library, const char *text, const char *path, const Kind *block) {
    Listing *listing = library->listing;
    Sheet sheet = {library, {.listing = listing}, .source = {path, 1}};
    for (Span rest = span_of(text), line; !listing->failed && span_next_line(&rest, &line);
         sheet.source.line++)
        read_line(&sheet, line, block);
    for (size_t k = 0; k < sheet.part_count; k++)
        add_pins(&sheet, &sheet.parts[k]);
    nets_resolve(&sheet.nets);
    name_other_nets(&sheet);
    for (size_t k = 0; k < sheet.part_count && !listing->failed; k++)
        write_part(&sheet, &sheet.parts[k]);
    if (block)
        listing_add(listing, sheet.source, ".ends");
    if (!listing->failed)
        write_globals(&sheet);
    nets_free(&sheet.nets);
    lexicon_free(&sheet.references);
    free(sheet.parts);
}

/* Without a schematic, a text or an included file may define the subcircuit. */
static void read_block(Library *library, const Kind *kind) {
    Listing *listing = library->listing;
    const Span symbol_file = include_base_name(span_of(kind->path));
    const char *path = NULL, *pins = "";
    const char *text = listing_open_beside(
        listing, (Source){kind->path, 1},
        span_of(
            listing_format(listing, "%.*s.asc", (int)(symbol_file.length - strlen(".asy")), symbol_file.at)),
        &path);
    if (!text)
        return;
    for (size_t k = 0; k < kind->symbol.pin_count; k++)
        pins = listing_format(listing, "%s %s", pins, listing_word(listing, kind->symbol.pins[k].name));
    listing_add(listing, (Source){path, 1}, listing_format(listing, ".subckt %s%s", kind->name, pins));
    read_sheet(library, text, path, kind);
}

void asc_read(Listing *listing, char *text,
              const char *path) { // NOLINT(readability-non-const-parameter): as kicad_read
    Library library = {.listing = listing};
    read_sheet(&library, text, path, NULL);
    for (size_t k = 0; k < library.kind_names.count && !listing->failed;
         k++) /* a block may add further ones */
        if (is_block(library.kinds[k]) && library.kinds[k]->symbol.pin_count)
            read_block(&library, library.kinds[k]);
    lexicon_free(&library.kind_names);
    free(library.kinds);
}
