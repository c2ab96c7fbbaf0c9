/* The fields of a KiCad symbol. */
#pragma once

#include "netlist/schematics/sexpr.h"

/* NULL if there is none. */
const Sexpr *kicad_property(const Sexpr *symbol, const char *name);

/* Puts in what ${VALUE} and the like stand for. `symbol` may be NULL. */
const char *kicad_expand(Listing *listing, const Sexpr *symbol, Source source, Span text);

/* Cuts name=value, or name="value", off a field such as Sim.Params. */
bool kicad_next_parameter(Span *rest, Span *name, Span *value);

/* Of that name; empty if there is none. */
Span kicad_parameter(const char *parameters, const char *name);

/* KiCad reads M as mega, and takes 4k7, 1,5k and 10 kΩ. The text of a number, or of a list of them, becomes
 * SPICE's. Any other stays as it is. */
const char *kicad_numbers(Listing *listing, Span text);
