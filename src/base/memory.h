/* Allocation that reports its failure. */
#pragma once

#include "base/error.h"

#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed memory, or NULL. A count of 0 is no failure. */
void *memory_array(size_t count, size_t size, Error *error) __attribute__((malloc));

/* `slot` is the address of an array's pointer. Grows the array geometrically to hold `needed` items. */
bool memory_grow(void *slot, size_t *capacity, size_t needed, size_t size, Error *error);

bool memory_exhausted(Error *error);

/* Whether that is why a call has failed. */
bool memory_was_exhausted(const Error *error);

#define ALLOCATE(pointer, count, error) (((pointer) = memory_array(count, sizeof *(pointer), error)) != NULL)
#define RESERVE(pointer, capacity, needed, error)                                                            \
    ((needed) <= (capacity) || memory_grow(&(pointer), &(capacity), needed, sizeof *(pointer), error))
