#include "diagnosis/name_index.h"

#include "base/memory.h"

#include <strings.h>

bool name_index_add(NameIndex *index, IndexEntry entry, Error *error) {
    if (!RESERVE(index->entries, index->capacity, index->count + 1, error))
        return false;
    index->entries[index->count++] = entry;
    return true;
}

static int compare_names(Span first, Span second) {
    return first.length != second.length ? (first.length > second.length) - (first.length < second.length)
                                         : strncasecmp(first.at, second.at, first.length);
}

static int compare_entries(const void *first, const void *second) {
    const IndexEntry *a = first, *b = second;
    const int order = compare_names(a->name, b->name);
    return order ? order : (a->part > b->part) - (a->part < b->part);
}

void name_index_sort(NameIndex *index) {
    if (index->count)
        qsort(index->entries, index->count, sizeof *index->entries, compare_entries);
}

/* How many entries compare below `bound` with the name. */
static size_t count_below(const NameIndex *index, Span name, int bound) {
    size_t low = 0, high = index->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (compare_names(index->entries[middle].name, name) < bound)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

IndexRange name_index_find(const NameIndex *index, Span name) {
    const size_t first = count_below(index, name, 0), count = count_below(index, name, 1) - first;
    return (IndexRange){count ? index->entries + first : NULL, count};
}
