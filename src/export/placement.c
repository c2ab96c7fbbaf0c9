#include "export/placement.h"

#include "base/memory.h"

#include <math.h>

enum { FARTHEST = 10000 };

static const struct {
    const char *word, *form;
    PlacementKind kind;
    bool has_name;
    const char *directions; /* or NULL */
} forms[] = {
    {"part", "part NAME X Y right|down|left|up", PLACE_PART, true, "right|down|left|up"},
    {"wire", "wire NET X Y across|upright", PLACE_WIRE, true, "across|upright"},
    {"in", "in NET X Y", PLACE_IN, true, NULL},
    {"out", "out NET X Y", PLACE_OUT, true, NULL},
    {"beside", "beside X Y", PLACE_BESIDE, false, NULL},
};

bool is_placement(const Statement *statement) {
    return line_is_placement(span_of(statement->card.text));
}

static bool read_pixels(const SpiceCard *card, size_t index, double *pixels) {
    return number_parse(spice_word(card, index), '.', pixels) && fabs(*pixels) <= FARTHEST &&
           *pixels == round(*pixels);
}

bool placement_read(const Part *line, Placement *placement, Error *error) {
    static const Facing facings[] = {FACING_RIGHT, FACING_DOWN, FACING_LEFT, FACING_UP};
    const SpiceCard *card = &line->statement->card;
    size_t k = 0;
    while (k + 1 < COUNT_OF(forms) && !span_is(spice_word(card, 1), forms[k].word))
        k++;
    const size_t x = 2U + forms[k].has_name, words = x + 2 + (forms[k].directions != NULL);
    const int direction =
        forms[k].directions
            ? text_choice(forms[k].directions, part_field(line, statement_word(line->statement, x + 2)).text)
            : 0;
    *placement = (Placement){forms[k].kind, .name = part_field(line, statement_word(line->statement, 2))};
    if (direction < 0 || !read_pixels(card, x, &placement->at.x) ||
        !read_pixels(card, x + 1, &placement->at.y) || spice_word(card, words).length)
        return FAIL(error, "%s:%ld: write *@ %s, where X and Y are whole pixels up to %d", card->path,
                    card->line, forms[k].form, FARTHEST);
    placement->facing = facings[direction];
    return true;
}
