#include "formats/choice.h"

#include "base/text.h"

#include <string.h>

void choice_offer(Choice *choice, size_t index, const char *name, bool suits) {
    const size_t used = strlen(choice->listed);
    if (suits)
        snprintf(choice->listed + used, sizeof choice->listed - used, "%s%.60s",
                 choice->suitable++ ? ", " : "", name);
    text_make_plain(choice->listed);
    const size_t passed = strlen(choice->others);
    if (!suits)
        snprintf(choice->others + passed, sizeof choice->others - passed, "%s%.60s",
                 passed ? ", " : "; it has ", name);
    text_make_plain(choice->others);
    if (!choice->found && (choice->wanted ? strcmp(name, choice->wanted) == 0 : suits))
        choice->found = true, choice->index = index;
}

bool choice_settle(const Choice *choice, const char *noun, Error *error) {
    if (choice->wanted)
        return choice->found || FAIL(error, "there is no %s '%.60s'%s%s", noun, choice->wanted,
                                     choice->suitable ? "; choose from " : "", choice->listed);
    if (!choice->suitable)
        return FAIL(error, "no %s here is a plain matrix of real numbers in the right shape%s", noun,
                    choice->others);
    return choice->suitable == 1 || FAIL(error,
                                         "more than one %s would do: %s; choose the weights with --select "
                                         "NAME, and a vector as FILE#NAME",
                                         noun, choice->listed);
}
