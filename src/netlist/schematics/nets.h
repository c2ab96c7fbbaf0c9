/* From a schematic's wires and labels to its nets. */
#pragma once

#include "base/lexicon.h"
#include "netlist/schematics/geometry.h"
#include "netlist/schematics/listing.h"

enum { MOST_JOINTS = 4000000 };

/* The lower names a net. From RANK_INNER on, a name that loses is not worth a word. */
enum { RANK_GROUND, RANK_GLOBAL, RANK_POWER, RANK_LOCAL, RANK_INNER };

/* A wire's end, a pin or a label. */
typedef struct {
    Spot at;
    size_t sheet;
    bool taps; /* it is also joined to a wire that only passes by */
    bool is_pin;
    size_t leader; /* towards the first joint of its net */
    const char *name;
    size_t rank;
    Source source;
    /* Of the whole net, in its first joint: */
    size_t pin_count, namer /* the joint with the best name, or NO_NAME */;
    bool may_be_open; /* a mark says that nothing need be joined */
} Joint;

/* It is empty with only its listing set. Joints are numbered from 0. After a failure their numbers mean
 * nothing, but can be passed on. */
typedef struct {
    Listing *listing;
    Joint *joints;
    size_t count, capacity;
    size_t *wires; /* their first ends; the other follows each */
    size_t wire_count, wire_capacity;
    Lexicon keys;
    size_t *key_joints, key_capacity;
} Nets;

void nets_free(Nets *nets);

size_t nets_add(Nets *nets, Joint joint);

/* `end` is its first end. */
void nets_add_wire(Nets *nets, Joint end, Spot other_end);

/* Joins all joints that have the same key. */
void nets_join_by_key(Nets *nets, size_t joint, const char *key);

/* Once all is added. A net's further names still reach it, through a resistor of 1 mΩ each. */
void nets_resolve(Nets *nets);

/* The first joint of that one's net. The caller may name a net through it. */
Joint *nets_first(Nets *nets, size_t joint);

/* NULL for a net without a name. */
const char *nets_name(Nets *nets, size_t joint);

/* Whether the pin is alone on a net without a label or a mark. */
bool nets_pin_is_open(Nets *nets, size_t joint);
