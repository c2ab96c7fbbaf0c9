#include "base/lexicon.h"

#include "base/memory.h"

enum { FIRST_PLACES = 64, CASE_BIT = 0x20 };

/* Where the name is, or where it would go. The hash is FNV-1a without the bit that tells the cases apart. */
static uint32_t *place_of(const Lexicon *lexicon, Span name) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t k = 0; k < name.length; k++)
        hash = (hash ^ ((unsigned char)name.at[k] | (unsigned)CASE_BIT)) * 0x100000001B3U;
    for (hash ^= hash >> 32;; hash++) {
        uint32_t *place = &lexicon->places[hash & (lexicon->place_count - 1)];
        if (!*place || span_equal(lexicon->items[*place - 1], name))
            return place;
    }
}

size_t lexicon_find(const Lexicon *lexicon, Span name) {
    const uint32_t place = lexicon->count ? *place_of(lexicon, name) : 0;
    return place ? place - 1 : NO_NAME;
}

static bool widen(Lexicon *lexicon, Error *error) {
    const size_t count = lexicon->place_count ? 4 * lexicon->place_count : FIRST_PLACES;
    uint32_t *places;
    if (!ALLOCATE(places, count, error))
        return false;
    free(lexicon->places);
    lexicon->places = places, lexicon->place_count = count;
    for (size_t k = 0; k < lexicon->count; k++)
        *place_of(lexicon, lexicon->items[k]) = (uint32_t)k + 1;
    return true;
}

bool lexicon_add(Lexicon *lexicon, Span name, size_t *number, Error *error) {
    if (2 * lexicon->count >= lexicon->place_count && !widen(lexicon, error))
        return false;
    uint32_t *place = place_of(lexicon, name);
    if (!*place) {
        if (!RESERVE(lexicon->items, lexicon->capacity, lexicon->count + 1, error))
            return false;
        lexicon->items[lexicon->count++] = name;
        *place = (uint32_t)lexicon->count;
    }
    *number = *place - 1;
    return true;
}

void lexicon_free(Lexicon *lexicon) {
    free(lexicon->items);
    free(lexicon->places);
    *lexicon = (Lexicon){0};
}
