#include "base/memory.h"

#include <string.h>

static const char EXHAUSTED[] = "out of memory; use a smaller network or fewer samples";

bool memory_exhausted(Error *error) {
    return FAIL(error, "%s", EXHAUSTED);
}

bool memory_was_exhausted(const Error *error) {
    return strstr(error->message, EXHAUSTED) != NULL;
}

void *memory_array(size_t count, size_t size, Error *error) {
    void *block = calloc(count ? count : 1, size);
    if (!block)
        memory_exhausted(error);
    return block;
}

bool memory_grow(void *slot, size_t *capacity, size_t needed, size_t size, Error *error) {
    const size_t count = needed > 2 * *capacity ? needed + 16 : 2 * *capacity;
    void *block;
    memcpy(&block, slot, sizeof block);
    block = reallocarray(block, count, size);
    if (!block)
        return memory_exhausted(error);
    memcpy(slot, &block, sizeof block);
    *capacity = count;
    return true;
}
