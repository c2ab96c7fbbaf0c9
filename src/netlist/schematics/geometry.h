/* Points on a schematic's sheet, and the ways in which a symbol can be turned. y points down. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* No coordinate is further from 0, so products of two differences cannot overflow. */
enum { FARTHEST_COORDINATE = 100000000 };

typedef struct {
    int64_t x, y;
} Spot;

/* Takes (x, y) to x `of_x` + y `of_y`. */
typedef struct {
    Spot of_x, of_y;
} Turn;

static inline bool spot_is(Spot a, Spot b) {
    return a.x == b.x && a.y == b.y;
}

static inline Spot turn_apply(Turn turn, Spot spot, Spot origin) {
    return (Spot){origin.x + spot.x * turn.of_x.x + spot.y * turn.of_y.x,
                  origin.y + spot.x * turn.of_x.y + spot.y * turn.of_y.y};
}

/* By quarters clockwise, and then mirrored. */
static inline Turn turn_of(unsigned quarters, bool negates_x, bool negates_y) {
    static const Spot directions[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const Spot of_x = directions[quarters % 4], of_y = directions[(quarters + 1) % 4];
    const int64_t x = negates_x ? -1 : 1, y = negates_y ? -1 : 1;
    return (Turn){{x * of_x.x, y * of_x.y}, {x * of_y.x, y * of_y.y}};
}
