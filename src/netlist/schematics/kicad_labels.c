/* Places on a KiCad sheet, and the labels that name its nets. */
#include "netlist/schematics/kicad_sheet.h"

#include <math.h>

Source kicad_source(const Sheet *sheet, const Sexpr *node) {
    return (Source){sheet->file->path, node->line};
}

Spot kicad_spot(const Sheet *sheet, const Sexpr *owner, const Sexpr *point) {
    const double x = sexpr_number(point, 0) * KICAD_UNITS_PER_MM,
                 y = sexpr_number(point, 1) * KICAD_UNITS_PER_MM;
    if (fabs(x) <= FARTHEST_COORDINATE && fabs(y) <= FARTHEST_COORDINATE)
        return (Spot){llround(x), llround(y)};
    listing_refuse(sheet->schematic->listing, kicad_source(sheet, owner),
                   "this %.*s has no proper place; the file may be damaged", SPAN_SHOWN(owner->text));
    return (Spot){0, 0};
}

Joint kicad_joint(const Sheet *sheet, const Sexpr *node) {
    return (Joint){kicad_spot(sheet, node, sexpr_find(node, "at")), sheet->number,
                   .source = kicad_source(sheet, node)};
}

const char *kicad_net_word(Listing *listing, Span name) {
    static const char SLASH[] = "{slash}";
    for (const char *at; (at = memmem(name.at, name.length, SLASH, strlen(SLASH)));) {
        const size_t before = (size_t)(at - name.at);
        name = span_of(listing_format(listing, "%.*s/%.*s", (int)before, name.at,
                                      SPAN_WHOLE(span_after(name, before + strlen(SLASH)))));
    }
    return listing_word(listing, name);
}

size_t kicad_add_label(const Sheet *sheet, Joint joint, Span text, size_t rank) {
    Listing *listing = sheet->schematic->listing;
    Nets *nets = &sheet->schematic->nets;
    const bool is_ground = spice_word_is_among(text, "0|gnd") && (rank < RANK_LOCAL || span_is(text, "0"));
    const char *name = is_ground ? "0" : kicad_net_word(listing, text);
    joint.name = rank < RANK_LOCAL || is_ground ? name : listing_format(listing, "%s%s", sheet->names, name);
    joint.rank = is_ground ? RANK_GROUND : rank < RANK_LOCAL ? rank : rank + 2 * sheet->depth;
    const size_t number = nets_add(nets, joint);
    nets_join_by_key(nets, number,
                     listing_format(listing, "%zu %s", sheet->number, kicad_net_word(listing, text)));
    if (joint.rank < RANK_LOCAL)
        nets_join_by_key(nets, number, name);
    return number;
}

static bool is_bus(Span name) {
    const char *brace = memchr(name.at, '{', name.length);
    return (memchr(name.at, '[', name.length) && memmem(name.at, name.length, "..", 2)) ||
           (brace && (brace == name.at || !text_is_one_of(brace[-1], "~_^$")) &&
            !span_starts(span_after(name, (size_t)(brace - name.at)), "{slash}"));
}

const char *kicad_port_key(Listing *listing, size_t sheet, Span name) {
    return listing_format(listing, "port %zu %s", sheet, kicad_net_word(listing, name));
}

/* A bus within one sheet is only a drawing, since its wires have labels. */
void kicad_read_label(const Sheet *sheet, const Sexpr *label) {
    Listing *listing = sheet->schematic->listing;
    const Span text = sexpr_word(label, 0);
    const bool is_local = span_is(label->text, "label"), is_global = span_is(label->text, "global_label");
    Joint joint = kicad_joint(sheet, label);
    joint.taps = true;
    if (is_bus(text) && !is_local)
        listing_refuse(listing, joint.source,
                       "the bus %.*s leaves its sheet, which hopspice does not read; export the netlist",
                       SPAN_SHOWN(text));
    if (is_bus(text) || !text.length)
        return;
    const size_t number = kicad_add_label(sheet, joint, text,
                                          is_global  ? RANK_GLOBAL
                                          : is_local ? RANK_LOCAL
                                                     : RANK_INNER);
    if (!is_local && !is_global)
        nets_join_by_key(&sheet->schematic->nets, number, kicad_port_key(listing, sheet->number, text));
}
