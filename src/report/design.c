#include "report/design.h"

static json_t *real_json(const Circuit *circuit) {
    const Shaper *shaper = &circuit->shaper;
    return json_pack("{s:s, s:f, s:{s:f, s:f, s:I}}", "opamp", circuit->spec.opamp.name, "supply",
                     circuit->spec.supply, "shaper", "max_error",
                     shaper->error * transfer_swing(&circuit->transfer), "range", shaper->range,
                     "breakpoints", (json_int_t)shaper->branch_count);
}

json_t *design_json(const Circuit *circuit) {
    json_t *design =
        json_pack("{s:f, s:f, s:s, s:s, s:s}", "seconds_per_unit", circuit->seconds_per_unit,
                  "volts_per_unit", circuit->volts_per_unit, "topology", circuit->spec.topology->name,
                  "parts", circuit->spec.cell->name, "series", series_name(circuit->spec.series));
    return circuit->spec.cell->real ? json_merged(design, real_json(circuit)) : design;
}
