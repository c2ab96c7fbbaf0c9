/* The topologies, cells and arrays, from their lists in options/choices.h. */
#include "circuit/array.h"
#include "circuit/cell.h"
#include "circuit/topology.h"

#define DECLARE_TOPOLOGY(member, word) extern const Topology word##_topology;
#define DECLARE_CELL(member, word) extern const CellType word##_cell;
#define DECLARE_ARRAY(member, word) extern const ArrayType word##_array;
TOPOLOGIES(DECLARE_TOPOLOGY)
CELLS(DECLARE_CELL)
ARRAYS(DECLARE_ARRAY)

#define TOPOLOGY_ROW(member, word) [member] = &word##_topology,
#define CELL_ROW(member, word) [member] = &word##_cell,
#define ARRAY_ROW(member, word) [member] = &word##_array,
const Topology *const topologies[TOPOLOGY_COUNT] = {TOPOLOGIES(TOPOLOGY_ROW)};
const CellType *const cell_types[CELL_COUNT] = {CELLS(CELL_ROW)};
const ArrayType *const array_types[ARRAY_COUNT] = {ARRAYS(ARRAY_ROW)};
