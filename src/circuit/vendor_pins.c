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

static void append_pin(PinOrder *order, size_t pin) {
    const char *word = WORDS_OF_PINS[pin][1];
    const size_t used = strlen(order->text);
    snprintf(order->text + used, sizeof order->text - used, "%s%.*s", used ? "," : "",
             (int)strcspn(word, "|"), word);
}

/* As --pins would give it, with nc for each name that says nothing. Beside named inputs, V+ is a rail. */
static PinOrder order_by_names(const SpiceCard *head) {
    const bool has_inputs =
        pins_find(head, PIN_PLUS_INPUT) != SIZE_MAX && pins_find(head, PIN_MINUS_INPUT) != SIZE_MAX;
    PinOrder order = {""};
    for (size_t pin = 0; pin < pins_count(head) && pin < MOST_PINS; pin++) {
        PinFunction function = pin_function(spice_word(head, 2 + pin));
        if (has_inputs && (function == PIN_POSITIVE || function == PIN_NEGATIVE))
            function = function == PIN_POSITIVE ? PIN_POSITIVE_RAIL : PIN_NEGATIVE_RAIL;
        append_pin(&order, function <= PIN_GROUND ? function : OPEN_PIN);
    }
    return order;
}

bool opamp_fit_pins(const SpiceCard *head, const Options *options, const Monitor *monitor, OpAmp *opamp,
                    Error *error) {
    const size_t pins = pins_count(head);
    PinOrder order = order_by_names(head);
    size_t count;
    Error unfit;
    const bool is_free = !option_is_set(options, OPT_pins);
    const bool has_further = is_free && pins > OPAMP_PINS && pins <= MOST_PINS_OF_A_SINGLE;
    const bool follows_names = is_free && !pins_may_be_usual(head) &&
                               (has_further || !strstr(order.text, "nc")) &&
                               translate(order.text, opamp, &count, &unfit);
    if (!follows_names)
        snprintf(order.text, sizeof order.text, "%s",
                 is_free && pins == PINS_WITHOUT_RAILS ? "in+,in-,out" : options->pins);
    for (size_t pin = OPAMP_PINS; !follows_names && has_further && pin < pins; pin++)
        append_pin(&order, OPEN_PIN);
    if (!translate(order.text, opamp, &count, error))
        return false;
    if (follows_names || has_further)
        monitor_warn(monitor, "%s:%ld: the pins of %s are taken as %s, %s", head->path, head->line,
                     opamp->name, order.text,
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

/* ---- Other orders to try ---- */

/* + and - are the inputs, P and N the rails, and o the output. Either the inputs and the rails each keep
 * together, or the pins follow a package: DIP-8, SOT-23 or SC-70. */
static const char SIGNS[] = {[PIN_PLUS_INPUT] = '+',    [PIN_MINUS_INPUT] = '-', [PIN_POSITIVE_RAIL] = 'P',
                             [PIN_NEGATIVE_RAIL] = 'N', [PIN_OUTPUT] = 'o',      '\0'};
static const char ORDERS_WITH_RAILS[] =
    "+-PNo -+PNo +-oPN -+oPN -+NoP oN+-P +N-oP o+-PN o-+PN PN+-o PN-+o oPN+- oPN-+ PNo+- PNo-+ "
    "+-NPo -+NPo +-oNP -+oNP o+-NP o-+NP NP+-o NP-+o oNP+- oNP-+ NPo+- NPo-+";
static const char ORDERS_WITHOUT_RAILS[] = "+-o -+o o+- o-+ +o- -o+";

/* What an enable pin or a clamp's pin may need. */
static const size_t TIES[] = {PIN_POSITIVE_RAIL, PIN_NEGATIVE_RAIL, PIN_GROUND};

static size_t list_pins(const OpAmp *opamp, size_t pins[MOST_PINS]) {
    size_t count = 0;
    for (Span rest = span_of(opamp->pins), word; count < MOST_PINS && span_next_word(&rest, " ", &word);
         count++)
        for (pins[count] = 0; pins[count] < OPEN_PIN && !span_is(word, WORDS_OF_PINS[pins[count]][0]);)
            pins[count]++;
    return count;
}

/* First come the ways to tie the open pins, and then the other orders of the first pins. */
static bool rearrange(size_t *pins, size_t count, bool has_rails, size_t index) {
    size_t ways = 1;
    for (size_t k = 0; has_rails && count <= MOST_PINS_OF_A_SINGLE && k < count; k++)
        ways *= pins[k] == OPEN_PIN ? COUNT_OF(TIES) : 1;
    if (ways > 1 && index < ways) {
        for (size_t k = 0; k < count; k++)
            if (pins[k] == OPEN_PIN)
                pins[k] = TIES[index % COUNT_OF(TIES)], index /= COUNT_OF(TIES);
        return true;
    }
    Span rest = span_of(has_rails ? ORDERS_WITH_RAILS : ORDERS_WITHOUT_RAILS), signs = {0};
    for (size_t k = ways > 1 ? ways : 0; k <= index; k++)
        if (!span_next_word(&rest, " ", &signs))
            return false;
    for (size_t k = 0; k < count; k++)
        pins[k] = k < signs.length        ? (size_t)(strchr(SIGNS, signs.at[k]) - SIGNS)
                  : pins[k] == PIN_GROUND ? PIN_GROUND
                                          : OPEN_PIN;
    return true;
}

PinOrder opamp_try_pins(const OpAmp *original, size_t index, OpAmp *opamp) {
    size_t pins[MOST_PINS], count = list_pins(original, pins);
    PinOrder order = {""};
    Error unfit;
    if (!rearrange(pins, count, opamp_has_rails(original), index))
        return order;
    for (size_t k = 0; k < count; k++)
        append_pin(&order, pins[k]);
    translate(order.text, opamp, &count, &unfit);
    return order;
}
