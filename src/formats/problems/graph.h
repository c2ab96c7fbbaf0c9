/* Graphs and QUBO problems. Both become terms with row <= column, each place once, counted from 0. */
#pragma once

#include "formats/matrix/table.h"
#include "model/weights.h"

/* Lines of "i j" or "i j weight", perhaps below a line "nodes edges"; or DIMACS's "p edge" and "e" lines. An
 * edge that is listed in both directions with one weight counts once. */
bool graph_read(const char *path, const ReadOptions *options, size_t *nodes, WeightList *edges, Error *error);

/* qbsolv's format. */
bool qubo_read(const char *path, size_t *variables, WeightList *terms, Error *error);
