/* Names of parts or of nodes, sorted, so that a large netlist is searched quickly. Case does not count. */
#pragma once

#include "base/text.h"

typedef struct {
    Span name; /* borrowed */
    size_t part, pin;
} IndexEntry;

/* A zeroed value is empty. The caller frees the entries. */
typedef struct {
    IndexEntry *entries;
    size_t count, capacity;
} NameIndex;

typedef struct {
    const IndexEntry *first;
    size_t count;
} IndexRange;

bool name_index_add(NameIndex *index, IndexEntry entry, Error *error);
void name_index_sort(NameIndex *index);

/* The entries of that name, in the order of their parts. */
IndexRange name_index_find(const NameIndex *index, Span name);
