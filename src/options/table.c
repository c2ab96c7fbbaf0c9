#include "options/table.h"

#include "base/bounds.h"
#include "base/text.h"

#include <string.h>

#define STUDIES "montecarlo sweep"
#define ON_NETWORK "check netlist run info plan make solve " STUDIES
#define EVERYWHERE ON_NETWORK " capacity"

#define BETWEEN(low, high) .least = (low), .most = (high)
#define POSITIVE BETWEEN(1e-30, 1e30)

#define OF_CROSSBAR .traits = MEANS_CROSSBAR, .idle = WITHOUT_CROSSBAR
#define OF_DRAWN_CELLS .traits = MEANS_CROSSBAR | MEANS_DRAWN_PARTS, .idle = WITHOUT_CROSSBAR

// clang-format off
#define KIND_OF(type) _Generic((type)0, \
    bool: KIND_SWITCH, double: KIND_NUMBER, size_t: KIND_COUNT, Text: KIND_TEXT, default: KIND_CHOICE)
// clang-format on

const Option option_table[OPTION_COUNT] = {
#define OPTION(type, member, ...) [OPT_##member] = {KIND_OF(type), .about = __VA_ARGS__},
#include "options/rows.h"
#undef OPTION
};

OptionId option_find(const char *name) {
    OptionId id = 0;
    while (id < OPTION_COUNT && strcmp(option_table[id].about.name, name) != 0)
        id++;
    return id;
}

bool option_may_stand_in_file(OptionId id) {
    return !strstr("output make cluster", option_table[id].about.group);
}

bool option_has(OptionId id, Trait trait) {
    return option_table[id].traits & trait;
}

bool option_is_path(OptionId id, const char *text) {
    return option_has(id, INPUT_FILE) &&
           (option_table[id].kind != KIND_CHOICE || span_is(span_of(text), "FILE") ||
            text_choice(option_table[id].about.value, text) < 0);
}

bool option_serves(OptionId id, const char *command) {
    return strstr(option_table[id].about.commands, command) != NULL;
}
