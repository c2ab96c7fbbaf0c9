/* One statement of SPICE text, and its words. */
#pragma once

#include "base/text.h"

/* Whose reading counts, where the programs read the same text differently. */
typedef enum { TOOL_NGSPICE, TOOL_LTSPICE, TOOL_PSPICE } Tool;

typedef struct {
    char *text;       /* one whole statement, its continuation lines joined */
    const char *path; /* owned by the SpiceText */
    long line;
    int depth; /* how many subcircuits enclose it; .subckt and .ends count as inside their own */
    Tool tool;
    bool is_ours;      /* hopspice added it: a stand-in, or a line that helps one of the user's */
    bool is_included;  /* it is not in the file that the user named */
    bool defines_only; /* it came by LTspice's or PSpice's .lib, which takes no parts outside subcircuits */
    bool has_added_letter; /* in its schematic the part is U1, and here it is XU1 */
} SpiceCard;

/* Word `index` of the card; empty if it has fewer. */
Span spice_word(const SpiceCard *card, size_t index);
bool spice_card_starts(const SpiceCard *card, const char *head);

/* Whether the word is among "a|b|c", in any case. */
bool spice_word_is_among(Span word, const char *list);

/* How many words come before the card's parameters (name=value, or "params:"). */
size_t spice_plain_words(const SpiceCard *card);

/* Refuses a card that could make ngspice run something. Each card that ngspice gets has passed this. */
bool spice_card_is_harmless(const SpiceCard *card, Error *error);
