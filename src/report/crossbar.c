#include "report/crossbar.h"

#include "base/number.h"
#include "crossbar/devices.h"
#include "svg/heat_map.h"
#include "svg/svg.h"

#include <math.h>

static NumberText shown(double value, const char *unit) {
    return number_with_unit(number_round_digits(value, 3), unit);
}

static void write_cells(FILE *stream, const CrossbarSpec *spec) {
    if (spec->file) {
        fputs(", as measured", stream);
        return;
    }
    if (spec->levels)
        fprintf(stream, ", %zu levels", spec->levels);
    if (spec->device != DEVICE_NONE)
        fprintf(stream, ", %s after %g s", devices[spec->device].name, spec->age_seconds);
    if (spec->program_error > 0)
        fprintf(stream, ", programmed to %g%%", 100 * spec->program_error);
    if (spec->stuck_share > 0)
        fprintf(stream, ", %g%% stuck", 100 * spec->stuck_share);
}

void crossbar_write_lines(FILE *stream, const CheckReport *report) {
    const CrossbarSpec *spec = &report->circuit->spec.crossbar;
    const Crossbar *crossbar = &report->circuit->netlist.crossbar;
    const Effective *effective = report->effective;
    fprintf(stream, "  array      a crossbar of %s to %s", shown(spec->off_siemens, "S").text,
            shown(spec->on_siemens, "S").text);
    write_cells(stream, spec);
    if (spec->wire_ohms > 0)
        fprintf(stream, ", with %s a segment%s", shown(spec->wire_ohms, "\u03A9").text,
                spec->compensates ? ", compensated" : "");
    if (crossbar->tile < crossbar->n)
        fprintf(stream, ", in tiles of %zu", crossbar->tile);
    fprintf(stream, "; it takes %s on average\n", shown(report->verdict->simulation.array_watts, "W").text);
    if (isfinite(effective->scale))
        fprintf(stream, "  weights    %.3g times the intended ones, with a misfit of %.1f%%; %s\n",
                effective->scale, 100 * effective->misfit,
                effective->weights.symmetric ? "they are symmetric" : "they are not symmetric");
}

json_t *crossbar_json(const CheckReport *report) {
    const CrossbarSpec *spec = &report->circuit->spec.crossbar;
    const Crossbar *crossbar = &report->circuit->netlist.crossbar;
    const Effective *effective = report->effective;
    return json_pack("{s:f, s:f, s:f, s:I, s:f, s:o, s:o, s:o, s:b, s:o}", "g_on", spec->on_siemens, "g_off",
                     spec->off_siemens, "wire", spec->wire_ohms, "tile", (json_int_t)crossbar->tile,
                     "siemens_per_weight", crossbar->siemens_per_weight, "scale",
                     json_number(effective->scale), "misfit", json_number(effective->misfit), "max_error",
                     json_number(effective->largest_miss), "symmetric", effective->weights.symmetric, "power",
                     json_number(report->verdict->simulation.array_watts));
}

static bool draw(FILE *stream, const char *title, const Weights *weights, Error *error) {
    svg_open(stream, HEAT_MAP_WIDTH, HEAT_MAP_HEIGHT, title, "");
    const bool ok = heat_map_draw(stream, 0, weights, false, error);
    svg_close(stream);
    return ok;
}

bool figure_effective(FILE *stream, const void *report, Error *error) {
    return draw(stream, "The effective weights", &((const CheckReport *)report)->effective->weights, error);
}

bool figure_weight_errors(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    Weights difference;
    const bool ok = effective_difference(report->effective, report->network->weights, &difference, error) &&
                    draw(stream, "The errors of the weights", &difference, error);
    weights_free(&difference);
    return ok;
}
