/* A KiCad schematic while it is read. */
#pragma once

#include "netlist/schematics/kicad_component.h"

typedef struct {
    const Sexpr *root;
    const char *path;
    Lexicon symbol_names;
    const Sexpr **symbols; /* of its library */
    bool has_been_read;
} SheetFile;

typedef struct {
    Listing *listing;
    Nets nets;
    Lexicon file_names, references, old_paths;
    SheetFile **files;
    Component *components;
    const Sexpr **old_instances; /* KiCad 6 lists all references in the root */
    size_t file_capacity, component_capacity, sheet_count;
} Schematic;

/* One use of a file. */
typedef struct {
    Schematic *schematic;
    SheetFile *file;
    size_t number, depth;
    const char *names, *uuids; /* from the root: "/cell/" and "/uuid" */
    bool is_simulated;
} Sheet;

/* ---- kicad_labels.c ---- */

Source kicad_source(const Sheet *sheet, const Sexpr *node);

/* `owner` gives the line, where the point is missing. */
Spot kicad_spot(const Sheet *sheet, const Sexpr *owner, const Sexpr *point);

/* Where the node stands. */
Joint kicad_joint(const Sheet *sheet, const Sexpr *node);

/* A label's text as a word of SPICE. */
const char *kicad_net_word(Listing *listing, Span name);

/* Any label joins its namesakes on its own sheet. Returns the joint's number. */
size_t kicad_add_label(const Sheet *sheet, Joint joint, Span text, size_t rank);

/* It joins a sheet's pin to the hierarchical label inside. */
const char *kicad_port_key(Listing *listing, size_t sheet, Span name);

void kicad_read_label(const Sheet *sheet, const Sexpr *label);

/* ---- kicad_symbols.c ---- */

/* Adds its pins to the nets, and the symbol to its component. */
void kicad_read_symbol(const Sheet *sheet, const Sexpr *symbol);
