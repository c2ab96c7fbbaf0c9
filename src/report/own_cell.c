#include "report/own_cell.h"

#include "base/number.h"

static NumberText rounded(double value, const char *unit) {
    return number_with_unit(number_round_digits(value, 3), unit);
}

void own_cell_write_lines(FILE *stream, const Circuit *circuit, const Simulation *simulation) {
    const OwnCell *cell = &circuit->spec.own;
    const CurveScales *volts = &cell->volts;
    fprintf(stream,
            "  cell       between rails of %g V and %g V it swings from %.3f V to %.3f V, with a slope of "
            "%.3g at %.3f V\n",
            cell->rails[0], cell->rails[1], volts->output_centre - volts->swing,
            volts->output_centre + volts->swing, volts->slope, volts->input_centre);
    fprintf(stream, "%13soutput %s, input %s and up to %s, lag %s; all cells draw %s\n", "",
            rounded(cell->output_ohms, "\u03A9").text, rounded(cell->input_farads, "F").text,
            rounded(cell->input_amps, "A").text, rounded(cell->lag_seconds, "s").text,
            rounded(simulation->mean_watts, "W").text);
    fprintf(stream, "%13sa time unit is %s, and the first leak %s\n", "",
            rounded(circuit->seconds_per_unit, "s").text,
            rounded(netlist_row(&circuit->netlist, 0)[VALUE_LEAK], "\u03A9").text);
    if (circuit->need_for_buffer)
        fprintf(stream, "%13san ideal buffer feeds it, because %s\n", "", circuit->need_for_buffer);
}

json_t *own_cell_json(const Circuit *circuit) {
    const OwnCell *cell = &circuit->spec.own;
    const CurveScales *volts = &cell->volts;
    return json_pack("{s:{s:s, s:[f, f], s:f, s:f, s:f, s:f, s:f, s:f, s:f, s:f, s:b}}", "amplifier", "name",
                     cell->subcircuit.name, "rails", cell->rails[0], cell->rails[1], "input_centre",
                     volts->input_centre, "output_centre", volts->output_centre, "swing", volts->swing,
                     "slope", volts->slope, "output_resistance", cell->output_ohms, "input_capacitance",
                     cell->input_farads, "input_current", cell->input_amps, "lag", cell->lag_seconds,
                     "buffered", circuit->need_for_buffer != NULL);
}
