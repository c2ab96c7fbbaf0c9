#include "trials/tolerances.h"

#include "base/number.h"
#include "circuit/shaper.h"

#include <math.h>
#include <string.h>

json_t *tolerances_json(const Tolerances *tolerances) {
    return json_pack("{s:f, s:f, s:f, s:f, s:f, s:f, s:s}", "resistor", tolerances->resistors, "capacitor",
                     tolerances->capacitors, "offset", tolerances->offset_volts, "supply", tolerances->supply,
                     "temperature", tolerances->celsius, "temperature_tol", tolerances->degrees,
                     "distribution", tolerances->is_normal ? "normal" : "uniform");
}

bool tolerances_read(const json_t *json, Tolerances *tolerances) {
    *tolerances = (Tolerances){json_number_at(json, "resistor"),
                               json_number_at(json, "capacitor"),
                               json_number_at(json, "supply"),
                               json_number_at(json, "offset"),
                               json_number_at(json, "temperature"),
                               json_number_at(json, "temperature_tol"),
                               strcmp(json_text_at(json, "distribution"), "normal") == 0};
    return isfinite(tolerances->resistors + tolerances->capacitors + tolerances->supply +
                    tolerances->offset_volts + tolerances->celsius + tolerances->degrees);
}

void tolerances_write(FILE *stream, const Tolerances *tolerances) {
    fprintf(stream, "%g%% resistors, %g%% capacitors", 100 * tolerances->resistors,
            100 * tolerances->capacitors);
    if (tolerances->offset_volts > 0)
        fprintf(stream, ", offsets to %s",
                number_with_unit(number_round_digits(tolerances->offset_volts, 2), "V").text);
    if (tolerances->supply > 0)
        fprintf(stream, ", the supply within %g%%", 100 * tolerances->supply);
    if (tolerances->degrees > 0)
        fprintf(stream, ", %g to %g \u00B0C", tolerances->celsius - tolerances->degrees,
                tolerances->celsius + tolerances->degrees);
    else if (tolerances->celsius != DESIGN_CELSIUS)
        fprintf(stream, ", at %g \u00B0C", tolerances->celsius);
    fputs(tolerances->is_normal ? ", each at three standard deviations" : "", stream);
}
