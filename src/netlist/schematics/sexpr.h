/* S-expressions, as KiCad writes them. */
#pragma once

#include "netlist/schematics/geometry.h"
#include "netlist/schematics/listing.h"

/* A word, a string or a list. A list's first word is its text, and the rest are its members. */
typedef struct Sexpr Sexpr;
struct Sexpr {
    Span text;
    Sexpr *first, *next;
    long line;
    bool is_list;
};

/* The text is changed, and must last as long as the result. NULL on failure. */
const Sexpr *sexpr_parse(Listing *listing, char *text, const char *path);

/* All of these take NULL for a list that is not there. */

/* The first list of that name, from `member` on. */
const Sexpr *sexpr_seek(const Sexpr *member, const char *name);
const Sexpr *sexpr_find(const Sexpr *list, const char *name);

#define SEXPR_EACH(member, list, name)                                                                       \
    for (const Sexpr *(member) = sexpr_find(list, name); (member);                                           \
         (member) = sexpr_seek((member)->next, name))

/* The text of a member, counted from 0; or empty. */
Span sexpr_word(const Sexpr *list, size_t index);

/* NaN for anything else. */
double sexpr_number(const Sexpr *list, size_t index);

/* Whether it has the word, or as later versions write it, (word yes) or (word). */
bool sexpr_has(const Sexpr *list, const char *word);
