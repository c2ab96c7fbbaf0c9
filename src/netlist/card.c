#include "netlist/card.h"

#include <string.h>
#include <strings.h>

/* The + that continues a template's line is no word. */
static bool next_word(const SpiceCard *card, Span *rest, Span *word) {
    while (span_next_word(rest, " \t\n", word)) {
        *word = span_after(*word, word->at > card->text && word->at[-1] == '\n');
        if (word->length)
            return true;
    }
    return false;
}

Span spice_word(const SpiceCard *card, size_t index) {
    Span rest = span_of(card->text), word;
    for (size_t k = 0; next_word(card, &rest, &word); k++)
        if (k == index)
            break;
    return word;
}

size_t spice_plain_words(const SpiceCard *card) {
    size_t count = 0;
    for (Span rest = span_of(card->text), word; next_word(card, &rest, &word); count++) {
        if (word.at[0] == '=')
            return count ? count - 1 : 0;
        if (memchr(word.at, '=', word.length) || span_starts(word, "params:") ||
            span_starts(word, "optional:"))
            break;
    }
    return count;
}

bool spice_card_starts(const SpiceCard *card, const char *head) {
    size_t k = 0;
    while (head[k] && text_lower(card->text[k]) == text_lower(head[k]))
        k++;
    return !head[k];
}

bool spice_word_is_among(Span word, const char *list) {
    for (const char *choice = list; *choice;) {
        const size_t length = strcspn(choice, "|");
        if (span_equal(word, (Span){choice, length}))
            return true;
        choice += length + (choice[length] == '|');
    }
    return false;
}

/* Later versions of ngspice have code models that start programs or load machine code. And ngspice disables a
 * line by writing '*' over its first character, which makes a command of one whose second is '#'. */
bool spice_card_is_harmless(const SpiceCard *card, Error *error) {
    const char *foreign = strchr(card->text, '_');
    while (foreign &&
           !(foreign > card->text && (strncasecmp(foreign - 1, "d_process", strlen("d_process")) == 0 ||
                                      strncasecmp(foreign - 1, "d_cosim", strlen("d_cosim")) == 0)))
        foreign = strchr(foreign + 1, '_');
    if (foreign && card->text[0] != '*')
        return FAIL(error, "%s:%ld: %.*s would run another program, which hopspice never does", card->path,
                    card->line, (int)strcspn(foreign - 1, " \t("), foreign - 1);
    return card->text[1] != '#' ||
           FAIL(error, "%s:%ld: ngspice could take '%.30s' for a command; remove the #", card->path,
                card->line, card->text);
}
