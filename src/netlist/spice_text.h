/* SPICE text from users and vendors, made safe to hand to ngspice.
 *
 * ngspice runs .control blocks and "*#" lines while it loads a deck, also from included files. So includes
 * are resolved here, comments are dropped, and only elements and a list of harmless cards get through.
 */
#pragma once

#include "base/monitor.h"
#include "base/text.h"

typedef struct {
    char *text;       /* one whole statement, its continuation lines joined */
    const char *path; /* owned by the SpiceText */
    long line;
    int depth; /* how many subcircuits enclose it; .subckt and .ends count as inside their own */
} SpiceCard;

enum { SPICE_HEAD_BYTES = 8000 };

/* A zeroed value is empty. */
typedef struct {
    SpiceCard *cards;
    size_t count, capacity;
    char **paths;
    size_t path_count, path_capacity;
    char head[SPICE_HEAD_BYTES]; /* the start of the first file as it is, comments and all */
    size_t bytes;                /* read so far, over all files */
} SpiceText;

typedef enum {
    SPICE_LIBRARY,  /* definitions only: no title, and nothing that acts on the whole simulation */
    SPICE_DECK,     /* the first line is a title; .tran, .options, .ic and the like are kept */
    SPICE_TEMPLATE, /* no title and no includes; comments are cards too, and "\n+" marks each continuation */
} SpiceKind;

/* `content` stands in for the file unless it is NULL. Warns of each command that it leaves out. The caller
 * frees `text`, also on failure. */
bool spice_text_read(const char *path, const char *content, SpiceKind kind, const Monitor *monitor,
                     SpiceText *text, Error *error);
void spice_text_free(SpiceText *text);

/* Word `index` of the card; empty if it has fewer. */
Span spice_word(const SpiceCard *card, size_t index);
bool spice_card_starts(const SpiceCard *card, const char *head);

/* Whether the word is among "a|b|c", in any case. */
bool spice_word_is_among(Span word, const char *list);

/* How many words come before the card's parameters (name=value, or "params:"). */
size_t spice_plain_words(const SpiceCard *card);

/* True if ngspice would read the text wrongly without its PSpice mode. */
bool spice_needs_pspice(const SpiceText *text);
