/* Which pin of a vendor's op-amp is which. */
#include "base/memory.h"
#include "circuit/opamp.h"
#include "netlist/pins.h"

#include <string.h>

/* A single op-amp may have two further pins, for compensation, trimming or shutdown. */
enum { MOST_PINS = 16, MOST_PINS_OF_A_SINGLE = OPAMP_PINS + 2, OPEN_PIN = PIN_GROUND + 1 };

/* Our word, and those of --pins. */
static const char *const WORDS_OF_PINS[][2] = {[PIN_PLUS_INPUT] = {"inp", "in+|+in|inp"},
                                               [PIN_MINUS_INPUT] = {"inn", "in-|-in|inn"},
                                               [PIN_POSITIVE_RAIL] = {"vcc", "v+|vcc|vdd"},
                                               [PIN_NEGATIVE_RAIL] = {"vee", "v-|vee|vss"},
                                               [PIN_OUTPUT] = {"out", "out|output"},
                                               [PIN_GROUND] = {"0", "gnd|0"},
                                               [OPEN_PIN] = {"nc", "nc"}};

/* An enable pin may be tied to a rail, and an ideal model has no rails. */
static bool translate(const char *order, OpAmp *opamp, size_t *count, Error *error) {
    size_t uses[COUNT_OF(WORDS_OF_PINS)] = {0};
    opamp->pins[0] = '\0';
    Span rest = span_of(order), word;
    for (*count = 0; *count < MOST_PINS && span_next_word(&rest, ", ", &word); ++*count) {
        size_t pin = 0;
        while (pin < COUNT_OF(WORDS_OF_PINS) && !spice_word_is_among(word, WORDS_OF_PINS[pin][1]))
            pin++;
        if (pin == COUNT_OF(WORDS_OF_PINS))
            return FAIL(error, "'%.*s' is not a pin; use in+, in-, v+, v-, out, gnd and nc",
                        SPAN_SHOWN(word));
        const size_t used = strlen(opamp->pins);
        snprintf(opamp->pins + used, sizeof opamp->pins - used, pin == OPEN_PIN ? "%s%s%zu" : "%s%s",
                 used ? " " : "", WORDS_OF_PINS[pin][0], *count + 1);
        uses[pin]++;
    }
    return (uses[PIN_PLUS_INPUT] == 1 && uses[PIN_MINUS_INPUT] == 1 && uses[PIN_OUTPUT] == 1 &&
            !uses[PIN_POSITIVE_RAIL] == !uses[PIN_NEGATIVE_RAIL]) ||
           FAIL(error, "in+, in-, v+, v- and out must each appear once");
}

bool opamp_read_pins(const Options *options, OpAmp *opamp, size_t *count, Error *error) {
    return translate(options->pins, opamp, count, error) ||
           FAIL_AT(error, "%s", option_place(options, OPT_pins));
}

/* As --pins would give it, with a ? for each name that says nothing. Beside named inputs, V+ is a rail. */
static void order_by_names(const SpiceCard *head, char *order, size_t size) {
    const bool has_inputs =
        pins_find(head, PIN_PLUS_INPUT) != SIZE_MAX && pins_find(head, PIN_MINUS_INPUT) != SIZE_MAX;
    order[0] = '\0';
    for (size_t pin = 0; pin < pins_count(head) && pin < MOST_PINS; pin++) {
        PinFunction function = pin_function(spice_word(head, 2 + pin));
        if (has_inputs && (function == PIN_POSITIVE || function == PIN_NEGATIVE))
            function = function == PIN_POSITIVE ? PIN_POSITIVE_RAIL : PIN_NEGATIVE_RAIL;
        const char *word = function <= PIN_GROUND ? WORDS_OF_PINS[function][1] : "?";
        const size_t used = strlen(order);
        snprintf(order + used, size - used, "%s%.*s", used ? "," : "", (int)strcspn(word, "|"), word);
    }
}

bool opamp_fit_pins(const SpiceCard *head, const Options *options, const Monitor *monitor, OpAmp *opamp,
                    Error *error) {
    const size_t pins = pins_count(head);
    char named[MOST_PINS * sizeof "output, "];
    size_t count;
    Error unfit;
    order_by_names(head, named, sizeof named);
    const bool is_free = !option_is_set(options, OPT_pins);
    const bool has_further = is_free && pins > OPAMP_PINS && pins <= MOST_PINS_OF_A_SINGLE;
    const bool follows_names = is_free && !pins_may_be_usual(head) && translate(named, opamp, &count, &unfit);
    if (!follows_names)
        snprintf(named, sizeof named, "%s%s",
                 is_free && pins == PINS_WITHOUT_RAILS ? "in+,in-,out" : options->pins,
                 !has_further                    ? ""
                 : pins == MOST_PINS_OF_A_SINGLE ? ",nc,nc"
                                                 : ",nc");
    if (!translate(named, opamp, &count, error))
        return false;
    if (follows_names || has_further)
        monitor_warn(monitor, "%s:%ld: the pins of %s are taken as %s, %s", head->path, head->line,
                     opamp->name, named,
                     follows_names ? "by their names" : "where nc is left open; --pins gives another order");
    if (count != pins)
        return FAIL(error,
                    "%s:%ld: %s has %zu pin%s (%.120s), but the pin order names %zu; give each with --pins, "
                    "and nc for "
                    "one to leave open",
                    head->path, head->line, opamp->name, pins, text_plural(pins), spice_word(head, 2).at,
                    count);
    if (!opamp_has_rails(opamp))
        monitor_warn(monitor,
                     "%s:%ld: %s has no rails, so --supply does not limit it, and its power is not counted",
                     head->path, head->line, opamp->name);
    return true;
}

bool opamp_has_rails(const OpAmp *opamp) {
    return !opamp->model || strstr(opamp->pins, WORDS_OF_PINS[PIN_POSITIVE_RAIL][0]);
}
