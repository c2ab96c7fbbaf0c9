/* KiCad's schematics, from version 6 on. All sheets make one flat circuit. */
#include "base/bounds.h"
#include "base/memory.h"
#include "netlist/schematics/kicad_sheet.h"
#include "netlist/statement.h"

#include <ctype.h>
#include <math.h>

/* KiCad takes a text whole if one of its lines begins with a directive, or couples two inductors. */
static bool holds_directive(Span text) {
    static const char DIRECTIVES[] = ".ac|.control|.csparam|.disto|.dc|.else|.elseif|.end|.endc|.endif|.ends|"
                                     ".four|.func|.global|.ic|.if|.include|.lib|.meas|"
                                     ".model|.nodeset|.noise|.op|.options|.param|.plot|.print|.probe|.pz|."
                                     "save|.sens|.sp|.subckt|.temp|.tf|.title|.tran|.width";
    for (Span line, words[3]; span_next_line(&text, &line);) {
        const bool is_indented = line.length && isblank((unsigned char)line.at[0]);
        for (size_t k = 0; k < COUNT_OF(words); k++)
            span_next_word(&line, " \t", &words[k]);
        if (!is_indented && (spice_word_is_among(words[0], DIRECTIVES) ||
                             (span_starts(words[0], "K") && span_starts(words[1], "L") &&
                              span_starts(words[2], "L") && !isnan(spice_number(span_trim(line))))))
            return true;
    }
    return false;
}

static void read_text(const Sheet *sheet, const Sexpr *node) {
    Listing *listing = sheet->schematic->listing;
    const Span text = sexpr_word(node, 0);
    if (sheet->is_simulated && !sheet->file->has_been_read && !sexpr_has(node, "exclude_from_sim") &&
        holds_directive(text))
        listing_add(listing, kicad_source(sheet, node),
                    kicad_expand(listing, NULL, kicad_source(sheet, node), text));
}

static SheetFile *parse_file(Schematic *schematic, Span key, char *text, const char *path) {
    Listing *listing = schematic->listing;
    const Sexpr *root = sexpr_parse(listing, text, path), *library = sexpr_find(root, "lib_symbols");
    SheetFile *file = listing_allocate(listing, 1, sizeof *file);
    size_t count = 0, number = 0;
    if (root && !span_is(root->text, "kicad_sch"))
        listing_refuse(listing, (Source){path, 1}, "this is no schematic of KiCad 6 or later");
    if (!root || listing->failed ||
        !listing_check(listing, RESERVE(schematic->files, schematic->file_capacity,
                                        schematic->file_names.count + 1, listing->error) &&
                                    lexicon_add(&schematic->file_names, key, &number, listing->error)))
        return NULL;
    SEXPR_EACH (symbol, library, "symbol")
        count++;
    *file = (SheetFile){root, path, .symbols = listing_allocate(listing, count, sizeof(Sexpr *))};
    schematic->files[number] = file;
    SEXPR_EACH (symbol, library, "symbol")
        if (!listing->failed && listing_check(listing, lexicon_add(&file->symbol_names, sexpr_word(symbol, 0),
                                                                   &number, listing->error)))
            file->symbols[number] = symbol;
    return listing->failed ? NULL : file;
}

/* KiCad 6 wrote these two names in the user's language, so there they are known by their order. */
static Span sheet_field(const Sexpr *node, const char *name, size_t old_place) {
    const Sexpr *field = kicad_property(node, name);
    if (!field)
        for (field = sexpr_find(node, "property"); field && old_place; old_place--)
            field = sexpr_seek(field->next, "property");
    return sexpr_word(field, 1);
}

static SheetFile *file_of(const Sheet *parent, const Sexpr *node) {
    Schematic *schematic = parent->schematic;
    Listing *listing = schematic->listing;
    const Span name = sheet_field(node, "Sheetfile", 1),
               key = span_of(listing_format(listing, "%s %.*s", parent->file->path, SPAN_WHOLE(name)));
    const size_t number = lexicon_find(&schematic->file_names, key);
    const char *path = NULL;
    if (number != NO_NAME)
        return schematic->files[number];
    char *text = listing_open_beside(listing, kicad_source(parent, node), name, &path);
    if (!text)
        listing_refuse(listing, kicad_source(parent, node),
                       "the sheet's file '%.*s' is not here; put it beside this one", SPAN_SHOWN(name));
    return text ? parse_file(schematic, key, text, path) : NULL;
}

static void read_sheet(const Sheet *sheet);

// NOLINTBEGIN(misc-no-recursion): sheets nest, at most MAX_NESTING deep.
static void read_inner_sheet(const Sheet *parent, const Sexpr *node) {
    Schematic *schematic = parent->schematic;
    Listing *listing = schematic->listing;
    if (parent->depth == MAX_NESTING || ++schematic->sheet_count == MOST_SHEETS)
        listing_refuse(listing, kicad_source(parent, node),
                       "the sheets are too many or nest too deeply; does one hold itself?");
    const Sheet sheet = {schematic,
                         file_of(parent, node),
                         schematic->sheet_count,
                         parent->depth + 1,
                         listing_format(listing, "%s%s/", parent->names,
                                        kicad_net_word(listing, sheet_field(node, "Sheetname", 0))),
                         listing_format(listing, "%s/%.*s", parent->uuids,
                                        SPAN_WHOLE(sexpr_word(sexpr_find(node, "uuid"), 0))),
                         parent->is_simulated && !sexpr_has(node, "exclude_from_sim")};
    SEXPR_EACH (pin, node, "pin")
        nets_join_by_key(&schematic->nets, nets_add(&schematic->nets, kicad_joint(parent, pin)),
                         kicad_port_key(listing, sheet.number, sexpr_word(pin, 0)));
    if (sheet.file && !listing->failed)
        read_sheet(&sheet);
}

/* Only a junction or a label joins the middle of a wire. */
static void read_item(const Sheet *sheet, const Sexpr *node) {
    Nets *nets = &sheet->schematic->nets;
    if (span_is(node->text, "wire")) {
        const Sexpr *from = sexpr_find(sexpr_find(node, "pts"), "xy"),
                    *to = from ? sexpr_seek(from->next, "xy") : NULL;
        nets_add_wire(
            nets, (Joint){kicad_spot(sheet, node, from), sheet->number, .source = kicad_source(sheet, node)},
            kicad_spot(sheet, node, to));
    } else if (spice_word_is_among(node->text, "junction|no_connect")) {
        Joint joint = kicad_joint(sheet, node);
        joint.taps = span_is(node->text, "junction"), joint.may_be_open = !joint.taps;
        nets_add(nets, joint);
    } else if (spice_word_is_among(node->text, "label|global_label|hierarchical_label")) {
        kicad_read_label(sheet, node);
    } else if (span_is(node->text, "symbol")) {
        kicad_read_symbol(sheet, node);
    } else if (spice_word_is_among(node->text, "text|text_box")) {
        read_text(sheet, node);
    } else if (span_is(node->text, "sheet")) {
        read_inner_sheet(sheet, node);
    }
}

static void read_sheet(const Sheet *sheet) {
    for (const Sexpr *node = sheet->file->root->first; node && !sheet->schematic->listing->failed;
         node = node->next)
        if (node->is_list)
            read_item(sheet, node);
    sheet->file->has_been_read = true;
}
// NOLINTEND(misc-no-recursion)

static void index_old_instances(Schematic *schematic, const Sexpr *list) {
    Listing *listing = schematic->listing;
    size_t count = 0, number;
    SEXPR_EACH (path, list, "path")
        count++;
    schematic->old_instances = listing_allocate(listing, count, sizeof(Sexpr *));
    SEXPR_EACH (path, list, "path")
        if (!listing->failed && listing_check(listing, lexicon_add(&schematic->old_paths, sexpr_word(path, 0),
                                                                   &number, listing->error)))
            schematic->old_instances[number] = path;
}

/* As KiCad does: after the first of its pins in the alphabet. */
static void name_other_nets(Schematic *schematic) {
    for (const Component *part = schematic->components;
         part && part < schematic->components + schematic->references.count; part++) {
        for (const ComponentPin *pin = part->pins; pin < part->pins + part->pin_count; pin++) {
            Joint *first = pin->joint == NO_NAME ? NULL : nets_first(&schematic->nets, pin->joint);
            if (!first || first->namer != NO_NAME)
                continue;
            const char *name = listing_format(schematic->listing, "Net-_%s-Pad%s_",
                                              listing_word(schematic->listing, part->reference),
                                              listing_word(schematic->listing, pin->number));
            first->name = !first->name || strcmp(name, first->name) < 0 ? name : first->name;
        }
    }
}

void kicad_read(Listing *listing, char *text, const char *path) {
    Schematic schematic = {listing, .nets.listing = listing};
    KicadModels models = {.nets = &schematic.nets};
    SheetFile *root = parse_file(&schematic, span_of(""), text, path);
    if (root) {
        index_old_instances(&schematic, sexpr_find(root->root, "symbol_instances"));
        read_sheet(&(Sheet){&schematic, root, 0, 0, "/", "", true});
    }
    nets_resolve(&schematic.nets);
    if (!listing->failed)
        name_other_nets(&schematic);
    for (size_t k = 0; k < schematic.references.count && !listing->failed; k++)
        kicad_write_component(&models, &schematic.components[k]);
    for (size_t k = 0; k < schematic.file_names.count; k++)
        lexicon_free(&schematic.files[k]->symbol_names);
    kicad_models_free(&models);
    nets_free(&schematic.nets);
    lexicon_free(&schematic.file_names);
    lexicon_free(&schematic.references);
    lexicon_free(&schematic.old_paths);
    free(schematic.files);
    free(schematic.components);
}
