/* .step, which makes several runs of one deck. */
#include "netlist/dialects/parts.h"

#include <math.h>

enum { MOST_VALUES = 100000 };

static size_t read_list(Line *line, size_t index, double *value) {
    size_t count = 0;
    for (Line ahead = *line; !line_is_done(&ahead); count++)
        line_word(&ahead);
    for (size_t k = 0; k < count; k++) {
        const double number = line_number(line);
        *value = k == index % count ? number : *value;
    }
    return count;
}

/* `base` is 0 for even steps. The end is a value too, even where the steps do not meet it. */
static size_t read_range(Line *line, double base, size_t index, double *value) {
    const double from = line_number(line), to = line_number(line), step = line_number(line);
    const double intervals =
        ceil(fabs(base > 0 ? step * log(to / from) / log(base) : (to - from) / step) - 1e-9);
    line_close(line);
    if (!(intervals < MOST_VALUES))
        return 0;
    const size_t count = (size_t)fmax(intervals, 0) + 1;
    const double steps = (double)(index % count) * (to < from ? -1 : 1);
    *value = index % count == count - 1 ? to
             : base > 0                 ? from * pow(base, steps / fabs(step))
                                        : from + steps * fabs(step);
    return count;
}

static double read_base(Line *line, double otherwise) {
    return line_takes(line, "dec")   ? 10
           : line_takes(line, "oct") ? 2
           : line_takes(line, "lin") ? 0
                                     : otherwise;
}

size_t read_step(Line *line, size_t index) {
    Translation *t = line->t;
    const double base = read_base(line, 0);
    const bool is_parameter = line_takes(line, "param");
    Stepped stepped = {is_parameter ? ENTRY_PARAMETER : ENTRY_SENSED, line_word(line), 0};
    const bool is_temperature = span_is(stepped.name, "temp");
    line->at += !line_is_done(line) && *line->at == '=';
    if (!is_parameter && !is_temperature && !text_is_one_of(stepped.name.at[0], "vViI"))
        refuse(t, ".step can vary a parameter, a source or the temperature; not a model");
    const size_t count = line_takes(line, "list")
                             ? read_list(line, index, &stepped.value)
                             : read_range(line, read_base(line, base), index, &stepped.value);
    if (!count || count > MOST_VALUES || t->stepped_count == MOST_STEPS)
        refuse(t, "a deck may have %d .step lines, each with 1 to %d values", MOST_STEPS, MOST_VALUES);
    if (t->failed)
        return 1;
    t->celsius = is_temperature ? stepped.value : t->celsius;
    t->stepped[t->stepped_count++] = stepped;
    return count;
}
