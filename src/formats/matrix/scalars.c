#include "formats/matrix/scalars.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LONGEST_SCALAR = 160 }; /* with a device, a dtype and a grad_fn */

static const char *const TYPES[] = {"float16", "float32", "float64", "int8",   "int16",  "int32", "int64",
                                    "uint8",   "uint16",  "uint32",  "uint64", "tensor", "array"};

static bool is_type(Span name) {
    const char *dot = memchr(name.at, '.', name.length);
    const Span module = {name.at, dot ? (size_t)(dot - name.at) + 1 : 0};
    if (dot && !span_is(module, "np.") && !span_is(module, "numpy.") && !span_is(module, "torch."))
        return false;
    for (size_t k = 0; k < COUNT_OF(TYPES); k++)
        if (span_is(span_after(name, module.length), TYPES[k]))
            return true;
    return false;
}

static bool mentions(Span call, const char *word) {
    return memmem(call.at, call.length, word, strlen(word)) != NULL;
}

/* In code, such a call may be a cast that changes its argument. */
static bool keeps_value(Span call, double value) {
    return !mentions(call, "bool") && (!mentions(call, "uint") || value >= 0) &&
           (!(mentions(call, "int") || mentions(call, "long")) || value == floor(value));
}

/* The length of the scalar that the text begins with, or 0. Its name is the first `name_length` characters.
 */
static size_t measure_scalar(Span text, size_t name_length, Span *number) {
    if (!span_starts(span_after(text, name_length), "(") || !is_type((Span){text.at, name_length}))
        return 0;
    const char *close = memchr(text.at, ')', text.length < LONGEST_SCALAR ? text.length : LONGEST_SCALAR);
    if (!close)
        return 0;
    const Span call = {text.at, (size_t)(close - text.at)};
    Span arguments = span_after(call, name_length + 1);
    double value;
    if (mentions(call, "\n") || mentions(arguments, "(") || !span_next_word(&arguments, ",", number) ||
        !number_parse(*number, '.', &value) || !keeps_value(call, value))
        return 0;
    for (Span argument; span_next_word(&arguments, ",", &argument);)
        if (!mentions(argument, "="))
            return 0;
    return call.length + 1;
}

bool scalars_strip(Span *text, char **owned, Error *error) {
    if (!memchr(text->at, '(', text->length))
        return true;
    if (!ALLOCATE(*owned, text->length + 1, error))
        return false;
    size_t used = 0;
    for (Span rest = *text; rest.length;) {
        size_t name = 0;
        while (name < rest.length &&
               (isalnum((unsigned char)rest.at[name]) || text_is_one_of(rest.at[name], "._")))
            name++;
        Span number;
        const size_t scalar = measure_scalar(rest, name, &number);
        const Span kept = scalar ? number : (Span){rest.at, name ? name : 1};
        memcpy(*owned + used, kept.at, kept.length);
        used += kept.length;
        rest = span_after(rest, scalar ? scalar : kept.length);
    }
    *text = (Span){*owned, used};
    return true;
}
