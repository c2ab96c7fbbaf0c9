/* The few figures with which a check's page opens. */
#include "base/number.h"
#include "formats/xml.h"
#include "report/check_figures.h"
#include "report/fault_text.h"

#include <math.h>

static NumberText rounded(double value, const char *unit) {
    return number_with_unit(number_round_digits(value, 3), unit);
}

static void write_error(FILE *stream, const CheckReport *report) {
    const Deviation *deviation = &report->verdict->findings.deviation;
    const double volts = fabs(report->volts_per_unit);
    page_fact(stream, "Largest error", rounded(deviation->max * volts, "V").text,
              "between the circuit and the equations, in neuron %zu after %s. Up to %s passes, and a full "
              "output is %s.",
              deviation->worst_neuron + 1,
              rounded(deviation->worst_time * report->seconds_per_unit, "s").text,
              rounded(report->verdict->tolerance * volts, "V").text, rounded(volts, "V").text);
}

static void write_settling(FILE *stream, const CheckReport *report) {
    const Verdict *verdict = report->verdict;
    const NumberText whole = rounded(verdict->t_end * report->seconds_per_unit, "s");
    if (isnan(verdict->settling_time))
        page_fact(stream, "Settling", "not seen", "The outputs do not come to rest within the %s of the run.",
                  whole.text);
    else
        page_fact(stream, "Settling", rounded(verdict->settling_time * report->seconds_per_unit, "s").text,
                  "until every output stays within 1%% of its last value. The run lasts %s.", whole.text);
}

static void write_energy(FILE *stream, const CheckReport *report) {
    const Descent *descent = &report->verdict->findings.descent;
    if (!descent->applies)
        page_fact(stream, "Energy", "not judged", "Hopfield's theorem needs %s.", energy_lacks(report));
    else if (descent->monotone)
        page_fact(stream, "Energy", "falls",
                  "from %.4g to %.4g in model units, as Hopfield's theorem demands.", descent->initial,
                  descent->final);
    else
        page_fact(stream, "Energy", "rises",
                  "by %.3g in model units after %s, which Hopfield's theorem forbids.", descent->largest_rise,
                  rounded(descent->rise_time * report->seconds_per_unit, "s").text);
}

static void write_building(FILE *stream, const CheckReport *report) {
    const Simulation *simulation = &report->verdict->simulation;
    const Forecast *forecast = report->building->forecast;
    if (forecast)
        page_fact(stream, "Builds that would pass", page_percent(forecast->yield).text,
                  "with %g%% resistors and %g%% capacitors. %s end in the right state.",
                  100 * forecast->tolerances.resistors, 100 * forecast->tolerances.capacitors,
                  page_percent(forecast->same_state).text);
    if (!report->source && simulation->mean_watts > 0)
        page_fact(stream, "Power", rounded(simulation->mean_watts, "W").text, "from the supply, on average.");
    if (report->effective)
        page_fact(stream, "The crossbar's power", rounded(simulation->array_watts, "W").text, "on average.");
}

static void write_causes(FILE *stream, const CheckReport *report) {
    enum { MOST_FAULTS_TOLD = 3 };
    const CauseWords *cause = &cause_words[report->building->cause];
    for (size_t k = 0; report->faults && k < report->faults->count && k < MOST_FAULTS_TOLD; k++) {
        fputs("<p class=\"cause\"><b>Fault:</b> ", stream);
        xml_write_text(stream, fault_text(&report->faults->items[k]).text);
        fputs("</p>\n", stream);
    }
    if (cause->words)
        fprintf(stream, "<p class=\"cause\">The likeliest cause is <b>%s</b>; %s.</p>\n", cause->words,
                cause->remedy);
}

void check_facts_write(FILE *stream, const CheckReport *report) {
    write_causes(stream, report);
    page_open_facts(stream);
    if (report->answer.readout.text[0])
        page_fact(stream, "Answer", report->answer.readout.text, "as read from the circuit's last outputs.");
    write_error(stream, report);
    write_settling(stream, report);
    write_energy(stream, report);
    write_building(stream, report);
    page_close_facts(stream);
}
