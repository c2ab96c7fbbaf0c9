/* Numbers for names, from 0 in the order in which they are first met. Case is ignored, as in SPICE. */
#pragma once

#include "base/text.h"

#define NO_NAME SIZE_MAX

/* A zeroed value is empty. It borrows the names' text. */
typedef struct {
    Span *items;
    size_t count, capacity;
    uint32_t *places; /* a hash table of numbers, counted from 1 */
    size_t place_count;
} Lexicon;

/* The number, or NO_NAME. */
size_t lexicon_find(const Lexicon *lexicon, Span name);

/* Finds the name or adds it. */
bool lexicon_add(Lexicon *lexicon, Span name, size_t *number, Error *error);

void lexicon_free(Lexicon *lexicon);
