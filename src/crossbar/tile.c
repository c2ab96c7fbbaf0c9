/* Nested dissection. A block of cells is known by the conductances between its ports, where lines enter and
 * leave it. Two halves are joined by removing the ports that they share. That takes about 30 N^3 operations.
 *
 * A node's own conductance is never stored, but summed from those to its neighbours. So nothing cancels, even
 * where the wires conduct a million times better than the cells. */
#include "crossbar/tile.h"

#include "base/linalg.h"
#include "base/memory.h"

#include <string.h>

enum { CELLS_WORTH_BLAS = 64 * 64 };

/* A block's ports come in this order. The near ones lie towards the terminals. */
enum { NEAR_WORDS, NEAR_BITS, FAR_WORDS, FAR_BITS, SIDES, FAR = FAR_WORDS };

typedef struct {
    size_t first[2], lines[2];
    bool goes_on[2]; /* else the lines end in it, and it has no far ports for them */
} Block;

static size_t ports_on(const Block *block, size_t side) {
    return side < FAR || block->goes_on[side - FAR] ? block->lines[side % FAR] : 0;
}

static size_t ports_before(const Block *block, size_t side) {
    size_t count = 0;
    while (side--)
        count += ports_on(block, side);
    return count;
}

/* The cut runs across the fewer lines, whose kind it returns. The first half is nearer their terminals. */
static LineKind halve(const Block *block, Block halves[2]) {
    const LineKind cut = block->lines[WORD_LINES] <= block->lines[BIT_LINES] ? WORD_LINES : BIT_LINES;
    const size_t other = 1 - cut, count = (block->lines[other] + 1) / 2;
    halves[0] = halves[1] = *block;
    halves[0].lines[other] = count, halves[0].goes_on[cut] = true;
    halves[1].lines[other] -= count, halves[1].first[other] += count;
    return cut;
}

static double in_series(double first, double second) {
    return first * second / (first + second);
}

/* The chain: near word port, segment, far word port, cell, far bit port, segment, near bit port. */
static void reduce_cell(const Tile *tile, const Block *block, double *siemens) {
    const size_t count = ports_before(block, SIDES);
    double cell = tile->cells[block->first[BIT_LINES] * tile->stride + block->first[WORD_LINES]];
    size_t ends[2];
    memset(siemens, 0, count * count * sizeof *siemens);
    for (size_t kind = 0; kind < 2; kind++) {
        const double segment = 1 / tile->segment_ohms[kind];
        ends[kind] = block->goes_on[kind] ? ports_before(block, FAR + kind) : kind;
        if (block->goes_on[kind])
            siemens[kind * count + ends[kind]] = siemens[ends[kind] * count + kind] = segment;
        else
            cell = in_series(cell, segment);
    }
    siemens[ends[0] * count + ends[1]] = siemens[ends[1] * count + ends[0]] = cell;
}

/* The matrices of linalg_add_schur. */
typedef struct {
    size_t shared, kept;
    double *inner, *border, *outer;
} Seam;

/* `places` has the place of each side of the half among the kept ports; `shared_side` has none. */
static void add_half(const Seam *seam, const Block *half, const double *siemens, const size_t *places,
                     size_t shared_side) {
    size_t counts[SIDES];
    for (size_t side = 0; side < SIDES; side++)
        counts[side] = ports_on(half, side);
    for (size_t side = 0; side < SIDES; side++) {
        const bool is_shared = side == shared_side;
        for (size_t port = 0; port < counts[side]; port++) {
            double *row = is_shared ? seam->border + port * seam->kept
                                    : seam->outer + (places[side] + port) * seam->kept;
            for (size_t other = 0; other < SIDES; siemens += counts[other++]) {
                for (size_t k = 0; other != shared_side && k < counts[other]; k++)
                    row[places[other] + k] = siemens[k];
                for (size_t k = 0; other == shared_side && is_shared && k < counts[other]; k++)
                    seam->inner[port * seam->shared + k] -= siemens[k];
            }
        }
    }
}

static void remove_shared_ports(const Seam *seam, bool may_use_blas) {
    for (size_t port = 0; port < seam->shared; port++) {
        double *row = seam->inner + port * seam->shared, own = 0;
        row[port] = 0;
        for (size_t k = 0; k < seam->shared; k++)
            own -= row[k];
        for (size_t k = 0; k < seam->kept; k++)
            own += seam->border[port * seam->kept + k];
        row[port] = own;
    }
    linalg_add_schur(seam->shared, seam->kept, seam->inner, seam->border, seam->outer, may_use_blas);
}

/* Leaves nothing of meaning on the diagonal. `room` is for its work. */
// NOLINTNEXTLINE(misc-no-recursion): each call halves the block
static void reduce(const Tile *tile, const Block *block, double *siemens, double *room) {
    if (block->lines[WORD_LINES] * block->lines[BIT_LINES] == 1) {
        reduce_cell(tile, block, siemens);
        return;
    }
    Block halves[2];
    const size_t cut = halve(block, halves), shared = block->lines[cut], kept = ports_before(block, SIDES);
    const Seam seam = {shared, kept, room, room + shared * shared, siemens};
    double *of_half = seam.border + shared * kept;
    memset(room, 0, shared * (shared + kept) * sizeof *room);
    memset(siemens, 0, kept * kept * sizeof *siemens);
    for (size_t h = 0; h < 2; h++) {
        const size_t ports = ports_before(&halves[h], SIDES);
        size_t places[SIDES];
        for (size_t side = 0; side < SIDES; side++)
            places[side] = ports_before(block, side) + (side % FAR != cut ? h * halves[0].lines[1 - cut] : 0);
        reduce(tile, &halves[h], of_half, of_half + ports * ports);
        add_half(&seam, &halves[h], of_half, places, h ? cut : FAR + cut);
    }
    remove_shared_ports(&seam, tile->lines[WORD_LINES] * tile->lines[BIT_LINES] > CELLS_WORTH_BLAS);
}

/* A block of w by b lines has at most 2 (w + b) ports. Halving it twice halves that, give or take one line.
 */
static size_t room_for(const Tile *tile) {
    size_t room = 0;
    for (size_t longer = tile->lines[tile->lines[BIT_LINES] > tile->lines[WORD_LINES]]; longer > 1;
         longer = (longer + 1) / 2)
        room += 24 * (longer + 1) * (longer + 1);
    return room;
}

double *tile_reduce(const Tile *tile, Error *error) {
    const size_t count = tile->lines[WORD_LINES] + tile->lines[BIT_LINES];
    double *siemens = NULL, *room = NULL;
    if (ALLOCATE(room, room_for(tile), error) && ALLOCATE(siemens, count * count, error)) {
        reduce(tile, &(Block){.lines = {tile->lines[WORD_LINES], tile->lines[BIT_LINES]}}, siemens, room);
        for (size_t k = 0; k < count; k++)
            siemens[k * count + k] = 0;
    }
    free(room);
    return siemens;
}
