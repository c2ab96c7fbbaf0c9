#include "formats/matrix/choice.h"

#include "base/text.h"

#include <string.h>

static void append(char *list, size_t size, const char *before, const char *name) {
    const size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%.60s", before, name);
    text_make_plain(list);
}

void choice_offer(Choice *choice, size_t index, const char *name, bool suits) {
    if (suits)
        append(choice->listed, sizeof choice->listed, choice->suitable++ ? ", " : "", name);
    else
        append(choice->others, sizeof choice->others, choice->others[0] ? ", " : "; it has ", name);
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
