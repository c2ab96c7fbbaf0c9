#include "netlist/schematics/nets.h"

#include "base/memory.h"

#include <strings.h>

/* Wires that lie on one another make the search for taps quadratic. */
enum { MOST_LOOKS = 200000000 };

void nets_free(Nets *nets) {
    free(nets->joints);
    free(nets->wires);
    free(nets->key_joints);
    lexicon_free(&nets->keys);
}

size_t nets_add(Nets *nets, Joint joint) {
    Listing *listing = nets->listing;
    if (nets->count == MOST_JOINTS)
        listing_refuse(listing, joint.source, "a schematic may have %d pins, labels and ends of wires",
                       MOST_JOINTS);
    if (listing->failed ||
        !listing_check(listing, RESERVE(nets->joints, nets->capacity, nets->count + 1, listing->error)))
        return 0;
    listing->has_ground |= joint.name && joint.rank == RANK_GROUND;
    joint.leader = nets->count, joint.namer = NO_NAME;
    nets->joints[nets->count] = joint;
    return nets->count++;
}

static size_t first_of(Nets *nets, size_t joint) {
    while (nets->joints[joint].leader != joint)
        joint = nets->joints[joint].leader = nets->joints[nets->joints[joint].leader].leader;
    return joint;
}

static void join(Nets *nets, size_t one, size_t other) {
    one = first_of(nets, one), other = first_of(nets, other);
    nets->joints[one > other ? one : other].leader = one > other ? other : one;
}

void nets_add_wire(Nets *nets, Joint end, Spot other_end) {
    Listing *listing = nets->listing;
    const size_t first = nets_add(nets, end);
    end.at = other_end;
    nets_add(nets, end);
    if (listing->failed || !listing_check(listing, RESERVE(nets->wires, nets->wire_capacity,
                                                           nets->wire_count + 1, listing->error)))
        return;
    nets->wires[nets->wire_count++] = first;
    join(nets, first, first + 1);
}

void nets_join_by_key(Nets *nets, size_t joint, const char *key) {
    Listing *listing = nets->listing;
    const size_t known = nets->keys.count;
    size_t number = 0;
    if (listing->failed ||
        !listing_check(listing, RESERVE(nets->key_joints, nets->key_capacity, known + 1, listing->error) &&
                                    lexicon_add(&nets->keys, span_of(key), &number, listing->error)))
        return;
    if (number == known)
        nets->key_joints[number] = joint;
    join(nets, joint, nets->key_joints[number]);
}

/* A joint in the order of the rows, or with x and y exchanged in that of the columns. */
typedef struct {
    size_t sheet;
    Spot at;
    size_t joint;
} Stop;

static Spot turned(Spot spot, bool by_columns) {
    return by_columns ? (Spot){spot.y, spot.x} : spot;
}

static int in_order(const void *first, const void *second) {
    const Stop *a = first, *b = second;
    return a->sheet != b->sheet ? (a->sheet > b->sheet) - (a->sheet < b->sheet)
           : a->at.y != b->at.y ? (a->at.y > b->at.y) - (a->at.y < b->at.y)
                                : (a->at.x > b->at.x) - (a->at.x < b->at.x);
}

/* In that order, the joints on a wire lie between its ends. Returns how many it has looked at. */
static size_t join_taps(Nets *nets, const Stop *stops, size_t wire, bool by_columns) {
    const Joint *joints = nets->joints;
    const Stop ends[] = {{joints[wire].sheet, turned(joints[wire].at, by_columns), wire},
                         {joints[wire].sheet, turned(joints[wire + 1].at, by_columns), wire}};
    const Stop *from = &ends[in_order(ends, ends + 1) > 0], *to = &ends[from == ends];
    const Stop *first = bsearch(from, stops, nets->count, sizeof *stops, in_order), *stop = first;
    for (; stop < stops + nets->count && in_order(stop, to) < 0; stop++)
        if (joints[stop->joint].taps && (stop->at.x - from->at.x) * (to->at.y - from->at.y) ==
                                            (stop->at.y - from->at.y) * (to->at.x - from->at.x))
            join(nets, stop->joint, wire);
    return (size_t)(stop - first);
}

static void join_by_place(Nets *nets, bool by_columns) {
    Stop *stops;
    size_t looks = 0;
    if (nets->listing->failed ||
        !listing_check(nets->listing, ALLOCATE(stops, nets->count, nets->listing->error)))
        return;
    for (size_t k = 0; k < nets->count; k++)
        stops[k] = (Stop){nets->joints[k].sheet, turned(nets->joints[k].at, by_columns), k};
    qsort(stops, nets->count, sizeof *stops, in_order);
    for (size_t k = 1; k < nets->count; k++)
        if (in_order(&stops[k - 1], &stops[k]) == 0)
            join(nets, stops[k - 1].joint, stops[k].joint);
    for (size_t k = 0; k < nets->wire_count && !nets->listing->failed; k++) {
        const Joint *end = &nets->joints[nets->wires[k]];
        if ((end[0].at.x == end[1].at.x) == by_columns)
            looks += join_taps(nets, stops, nets->wires[k], by_columns);
        if (looks > MOST_LOOKS)
            listing_refuse(nets->listing, end->source,
                           "too many wires lie on one another, or run at a slant");
    }
    free(stops);
}

static bool names_better(const Joint *joint, const Joint *other) {
    return joint->rank != other->rank ? joint->rank < other->rank : strcmp(joint->name, other->name) < 0;
}

/* Such a wire is often a short. A formula or an .ic that uses the other name must still find the net. */
static void keep_further_names(Nets *nets) {
    Listing *listing = nets->listing;
    Lexicon kept = {0};
    for (size_t k = 0, number; k < nets->count && !listing->failed; k++) {
        const Joint *joint = &nets->joints[k];
        const size_t known = kept.count;
        if (!joint->name || joint->rank >= RANK_INNER || joint->rank == RANK_GROUND ||
            strcasecmp(joint->name + (joint->name[0] == '/'),
                       nets_name(nets, k) + (nets_name(nets, k)[0] == '/')) == 0 ||
            !listing_check(listing, lexicon_add(&kept, span_of(joint->name), &number, listing->error)) ||
            number < known)
            continue;
        monitor_warn(listing->monitor, "%s:%ld: the nets %.60s and %.60s are wired together",
                     joint->source.path, joint->source.line, joint->name, nets_name(nets, k));
        listing_add(
            listing, joint->source,
            listing_format(listing, "Rwire_%s %s %s 1m", joint->name, joint->name, nets_name(nets, k)));
    }
    lexicon_free(&kept);
}

void nets_resolve(Nets *nets) {
    join_by_place(nets, false);
    join_by_place(nets, true);
    for (size_t k = 0; k < nets->count && !nets->listing->failed; k++) {
        Joint *first = nets_first(nets, k);
        const Joint *joint = &nets->joints[k];
        first->pin_count += joint->is_pin;
        first->may_be_open |= joint->may_be_open || joint->name;
        if (joint->name && (first->namer == NO_NAME || names_better(joint, &nets->joints[first->namer])))
            first->namer = k;
    }
    keep_further_names(nets);
}

Joint *nets_first(Nets *nets, size_t joint) {
    return &nets->joints[first_of(nets, joint)];
}

const char *nets_name(Nets *nets, size_t joint) {
    const Joint *first = nets_first(nets, joint);
    return first->namer == NO_NAME ? first->name : nets->joints[first->namer].name;
}

bool nets_pin_is_open(Nets *nets, size_t joint) {
    const Joint *first = nets_first(nets, joint);
    return first->pin_count == 1 && !first->may_be_open;
}
