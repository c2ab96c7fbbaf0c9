#include "netlist/schematics/kicad_fields.h"

#include "base/number.h"

#include <ctype.h>

const Sexpr *kicad_property(const Sexpr *symbol, const char *name) {
    SEXPR_EACH (property, symbol, "property")
        if (span_is(sexpr_word(property, 0), name))
            return property;
    return NULL;
}

/* The project's folder is taken to be the sheet's. KiCad's own folders are not looked into. */
const char *kicad_expand(Listing *listing, const Sexpr *symbol, Source source, Span text) {
    enum { MOST_VARIABLES = 100 };
    const char *expanded = listing_format(listing, "%.*s", SPAN_WHOLE(text));
    int count = 0;
    for (const char *open, *close; (open = strstr(expanded, "${")) && (close = strchr(open, '}'));) {
        const char *name = listing_format(listing, "%.*s", (int)(close - open) - 2, open + 2);
        const Sexpr *field = kicad_property(symbol, name);
        const bool is_folder = strcmp(name, "KIPRJMOD") == 0 || span_starts(span_of(name), "KICAD");
        if ((!field && !is_folder) || ++count > MOST_VARIABLES)
            listing_refuse(listing, source,
                           "hopspice does not know what ${%.40s} stands for; write that in its place", name);
        expanded = listing_format(listing, "%.*s%.*s%s", (int)(open - expanded), expanded,
                                  SPAN_WHOLE(field ? sexpr_word(field, 1) : span_of(".")), close + 1);
    }
    return expanded;
}

bool kicad_next_parameter(Span *rest, Span *name, Span *value) {
    if (!span_next_word(rest, " \t\n=", name))
        return false;
    *rest = span_trim(*rest), *value = span_of("");
    if (!span_starts(*rest, "="))
        return true;
    *rest = span_trim(span_after(*rest, 1));
    if (!span_starts(*rest, "\"")) {
        span_next_word(rest, " \t\n", value);
        return true;
    }
    const char *close = memchr(rest->at + 1, '"', rest->length - 1);
    *value = (Span){rest->at + 1, close ? (size_t)(close - rest->at) - 1 : rest->length - 1};
    *rest = span_after(*rest, value->length + 1 + (close != NULL));
    return true;
}

Span kicad_parameter(const char *parameters, const char *name) {
    for (Span rest = span_of(parameters), key, value; kicad_next_parameter(&rest, &key, &value);)
        if (span_is(key, name))
            return value;
    return span_of("");
}

/* A comma before three digits may part thousands, so it is left for the deck's reader to refuse. */
static bool read_number(Span text, double *value) {
    char plain[48];
    size_t length = 0;
    for (size_t k = 0; k < text.length && length + 1 < sizeof plain; k++) {
        size_t digits = 0;
        while (text.at[k] == ',' && k + 1 + digits < text.length &&
               isdigit((unsigned char)text.at[k + 1 + digits]))
            digits++;
        if (text.at[k] != ' ' || (k + 1 < text.length && !isalpha((unsigned char)text.at[k + 1]) &&
                                  (unsigned char)text.at[k + 1] < 0x80))
            plain[length++] = (char)(digits && digits != 3 ? '.' : text.at[k]);
    }
    return length + 1 < sizeof plain && !memchr(plain, '%', length) &&
           number_parse_quantity((Span){plain, length}, value);
}

const char *kicad_numbers(Listing *listing, Span text) {
    double value;
    if (read_number(span_trim(text), &value))
        return listing_format(listing, "%.15g", value);
    char *list = listing_allocate(listing, text.length * sizeof(NumberText) / 2 + sizeof(NumberText), 1),
         *end = list;
    for (Span word; list && span_next_word(&text, " \t\n", &word);)
        end += read_number(word, &value) ? sprintf(end, "%s%.15g", end > list ? " " : "", value)
                                         : sprintf(end, "%s%.*s", end > list ? " " : "", SPAN_WHOLE(word));
    return list ? list : "";
}
