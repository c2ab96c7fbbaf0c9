#include "netlist/pins.h"

PinFunction pin_function(Span name) {
    static const char *const names[PIN_UNKNOWN] = {
        [PIN_PLUS_INPUT] = "in+|+in|inp|in_p|ip|inplus|vinp|vin+|vip|pin|ninv|noninv|non_inv|ni",
        [PIN_MINUS_INPUT] = "in-|-in|inn|in_n|inm|in_m|im|inminus|vinn|vinm|vin-|vim|inv",
        [PIN_POSITIVE_RAIL] = "vcc|vdd|vcc+|vdd+|vs+|+vs|vsp|+vcc",
        [PIN_NEGATIVE_RAIL] = "vee|vss|vcc-|vdd-|vs-|-vs|vsn|vsm|-vee",
        [PIN_OUTPUT] = "out|output|vout|vo|o",
        [PIN_GROUND] = "gnd|gnd_pin|0",
        [PIN_ONLY_INPUT] = "input",
        [PIN_POSITIVE] = "v+|+v|vp|p|+|plus|pos",
        [PIN_NEGATIVE] = "v-|-v|vn|vm|n|m|-|minus|neg|in|vin",
    };
    PinFunction function = 0;
    while (function < PIN_UNKNOWN && !spice_word_is_among(name, names[function]))
        function++;
    return function;
}

size_t pins_count(const SpiceCard *head) {
    return spice_plain_words(head) > 2 ? spice_plain_words(head) - 2 : 0;
}

size_t pins_find(const SpiceCard *head, PinFunction function) {
    for (size_t pin = 0, count = pins_count(head); pin < count; pin++)
        if (pin_function(spice_word(head, 2 + pin)) == function)
            return pin;
    return SIZE_MAX;
}

static bool may_be(PinFunction named, PinFunction usual) {
    return named == usual || named == PIN_UNKNOWN || (named == PIN_GROUND && usual == PIN_NEGATIVE_RAIL) ||
           (named == PIN_POSITIVE && (usual == PIN_PLUS_INPUT || usual == PIN_POSITIVE_RAIL)) ||
           (named == PIN_NEGATIVE && (usual == PIN_MINUS_INPUT || usual == PIN_NEGATIVE_RAIL));
}

bool pins_may_be_usual(const SpiceCard *head) {
    const size_t count = pins_count(head);
    bool fits = count == OPAMP_PINS || count == PINS_WITHOUT_RAILS;
    for (size_t pin = 0; fits && pin < count; pin++)
        fits =
            may_be(pin_function(spice_word(head, 2 + pin)), pin + 1 == count ? PIN_OUTPUT : (PinFunction)pin);
    return fits;
}
