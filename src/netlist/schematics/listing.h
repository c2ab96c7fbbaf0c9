/* A schematic as SPICE text, in passages that each know their place in the schematic's files. */
#pragma once

#include "base/monitor.h"
#include "netlist/spice_text.h"

enum { MOST_SCHEMATIC_BYTES = 1 << 27 /* of all its files */, MOST_SHEETS = 10000 };

typedef struct {
    const char *path;
    long line;
} Source;

typedef struct {
    const char *text; /* a part's line, or a text with directives */
    Source source;
    bool has_added_letter; /* see SpiceCard */
} Passage;

/* Its functions do nothing once one has failed, and return empty strings. */
typedef struct {
    SpiceText *owner; /* of the paths */
    const Monitor *monitor;
    Error *error;
    bool failed;
    Tool tool;
    bool has_ground;
    Passage *passages;
    size_t count, capacity;
    void **blocks; /* of memory that is freed with the listing */
    size_t block_count, block_capacity;
    size_t bytes;
} Listing;

/* Whether the text is that of a schematic that can be read. */
bool listing_knows(const char *text);

/* The caller has set the first three members, and frees the listing, also on failure. `text` is changed. */
bool listing_read(Listing *listing, char *text, const char *path);
void listing_free(Listing *listing);

/* ---- For the readers ---- */

void asc_read(Listing *listing, char *text, const char *path);
void kicad_read(Listing *listing, char *text, const char *path);

/* Notes the failure, and returns `ok`. */
bool listing_check(Listing *listing, bool ok);
void listing_refuse(Listing *listing, Source source, const char *format, ...) PRINTF_LIKE(3, 4);

/* These last as long as the listing. */
void *listing_allocate(Listing *listing, size_t count, size_t size);
const char *listing_format(Listing *listing, const char *format, ...) PRINTF_LIKE(2, 3);

/* The text of the file of that name beside `from`, and its path; NULL if there is none. */
char *listing_open_beside(Listing *listing, Source from, Span name, const char **path);

/* A name with underscores for the signs that would end a word of SPICE. */
const char *listing_word(Listing *listing, Span name);

void listing_add(Listing *listing, Source source, const char *text);

/* The reference gets `letter` before it, unless it begins with that. */
void listing_add_part(Listing *listing, Source source, char letter, Span reference, const char *rest);

#define SPAN_WHOLE(span) (int)(span).length, (span).at
