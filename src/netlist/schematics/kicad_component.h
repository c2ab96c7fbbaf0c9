/* A part of a KiCad schematic: all the units that share a reference. */
#pragma once

#include "netlist/schematics/kicad_fields.h"
#include "netlist/schematics/nets.h"

typedef struct {
    Span number;
    size_t unit;  /* 0 for one that all units have */
    size_t joint; /* NO_NAME while its unit is not placed */
} ComponentPin;

static const double KICAD_UNITS_PER_MM = 1e4; /* of a Spot */

enum { MOST_KICAD_PINS = 2000, MOST_KICAD_UNITS = 63 };

typedef struct {
    Span reference;
    const Sexpr *symbol; /* the unit that has its fields */
    Source source;
    ComponentPin *pins; /* each number once, in their natural order */
    size_t pin_count;
    uint64_t placed_units; /* a bit for each */
} Component;

/* The files of models that have been looked into. It is empty with only its nets set. */
typedef struct {
    Nets *nets;
    Lexicon names;
    SpiceText **files;
    size_t capacity;
} KicadModels;

/* Writes the component's line of SPICE, as KiCad's simulator would. */
void kicad_write_component(KicadModels *models, const Component *component);
void kicad_models_free(KicadModels *models);
