/* The report of a check. */
#include "export/parts_list.h"
#include "export/schematic.h"
#include "formats/xml.h"
#include "report/check_figures.h"
#include "report/crossbar.h"
#include "report/schematic_files.h"
#include "spice/deck.h"
#include "svg/heat_map.h"

#include <math.h>
#include <string.h>

/* What is past these would make the page large and slow. */
enum {
    MOST_EMBEDDED_PARTS = 20000,
    MOST_EMBEDDED_VALUES = 40000,
    MOST_PART_ROWS = 60,
    LONGEST_REFERENCES = 90,
    TRANSFER_POINTS = 201
};

static bool figure_transfer(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Circuit *circuit = report->circuit;
    const Transfer transfer = network_transfer_at(report->network, report->verdict->t_end);
    const double range = fmin(circuit->spec.cell->real ? circuit->shaper.range : INFINITY, 8 / transfer.gain);
    double u[TRANSFER_POINTS], ideal[TRANSFER_POINTS], made[TRANSFER_POINTS];
    (void)error;
    for (int k = 0; k < TRANSFER_POINTS; k++) {
        u[k] = range * (2.0 * k / (TRANSFER_POINTS - 1) - 1);
        ideal[k] = transfer_output(&transfer, u[k]);
        made[k] = circuit->spec.cell->output(circuit, &transfer, u[k]);
    }
    Axis outputs = axis_empty("output V, in model units", false);
    axis_include(&outputs, TRANSFER_POINTS, made, 1);
    Plot plot;
    plot_open(&plot, stream, "The transfer curve", (Axis){"input u, in model units", -range, range, false},
              outputs, 1, false);
    plot_keyed_curve(&plot, &(Curve){circuit->spec.cell->real && circuit->spec.curve == CURVE_PAIR
                                         ? "diode pair"
                                         : circuit->spec.cell->amplifier,
                                     PALETTE[0], STROKE_SOLID, TRANSFER_POINTS, u, .y = made});
    plot_keyed_curve(&plot, &(Curve){"g(u)", INK, STROKE_DASHED, TRANSFER_POINTS, u, .y = ideal});
    plot_close(&plot);
    return true;
}

static bool figure_weights(FILE *stream, const void *subject, Error *error) {
    svg_open(stream, HEAT_MAP_WIDTH, HEAT_MAP_HEIGHT, "The weights", "");
    const bool ok = heat_map_draw(stream, 0, ((const CheckReport *)subject)->network->weights, false, error);
    svg_close(stream);
    return ok;
}

static bool figure_schematic(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    return schematic_write(stream, &(Schematic){report->circuit, report->likeliest}, error);
}

#define WHEN(name, condition)                                                                                \
    static bool name(const void *subject) {                                                                  \
        const CheckReport *report = subject;                                                                 \
        return condition;                                                                                    \
    }
WHEN(has_one_neuron, report->network->n == 1)
WHEN(has_few_neurons, report->network->n <= PALETTE_SIZE)
WHEN(has_many_neurons, report->network->n > PALETTE_SIZE)
WHEN(shows_every_neuron, report->network->n <= MOST_SHOWN)
WHEN(hides_neurons, report->network->n > MOST_SHOWN)
WHEN(judges_energy, report->verdict->findings.descent.applies)
WHEN(shows_energy_only, !report->verdict->findings.descent.applies)
WHEN(has_contours, report->network->n == 2 && report->network->weights->symmetric)
WHEN(has_no_contours, report->network->n == 2 && !report->network->weights->symmetric)
WHEN(has_overlaps, report->network->n > 2 && plane_is_of_patterns(report))
WHEN(has_directions, report->network->n > 2 && !plane_is_of_patterns(report))
WHEN(has_small_matrix, report->network->n <= HEAT_MAP_PIXELS)
WHEN(has_large_matrix, report->network->n > HEAT_MAP_PIXELS)
WHEN(is_as_designed, !report->source && !report->circuit->spec.templates)
WHEN(has_schematic, !report->source && schematic_can_show(report->circuit))
WHEN(has_crossbar, report->effective != NULL)
WHEN(has_budget, report->budget != NULL)
WHEN(has_sensitivity, report->building->sensitivity != NULL)
WHEN(is_edited, report->source && report->circuit && !report->circuit->spec.templates)
WHEN(has_recipe_figure, recipe_type(report->answer.recipe->kind)->figure.draw != NULL)

static const CheckFigures FIGURES = {{
    {"trajectories", "Trajectories",
     "The circuit's outputs are in colour, and those of the equations are dashed.", figure_trajectories,
     has_few_neurons},
    {"trajectories", "Trajectories",
     "The circuit's outputs are solid, and those of the equations are dashed. The neurons with the largest "
     "errors have a colour.",
     figure_trajectories, has_many_neurons},
    {"difference", "Difference", "The circuit passes if its error stays below the tolerance.",
     figure_difference, shows_every_neuron},
    {"difference", "Difference",
     "The circuit passes if its error stays below the tolerance. The grey area reaches up to the largest "
     "error of all neurons.",
     figure_difference, hides_neurons},
    {"energy", "Energy", "While the inputs and the gain are constant, the energy can only fall.",
     figure_energy, judges_energy},
    {"energy", "Energy", "Hopfield's theorem does not hold for this network, so the energy may rise.",
     figure_energy, shows_energy_only},
    {"landscape", "Energy landscape", "The state rolls down the energy, as that is at the end of the run.",
     figure_energy_curve, has_one_neuron},
    {"landscape", "Energy landscape",
     "The path over the contours of the energy. The marks are the states of rest.", figure_landscape,
     has_contours},
    {"landscape", "The path",
     "The two outputs against each other, with the states of rest. Asymmetric weights have no landscape.",
     figure_landscape, has_no_contours},
    {"plane", "The path among the patterns",
     "How much the outputs are like two of the stored patterns. The marks are the patterns, and a minus sign "
     "is an inverse.",
     figure_plane, has_overlaps},
    {"plane", "The path in a plane", "The outputs along the two directions that the weights strengthen most.",
     figure_plane, has_directions},
    {"recipe", NULL, NULL, figure_recipe, has_recipe_figure}, /* the recipe gives the words */
    {"budget", "Error budget", "What each cause does alone.", figure_budget, has_budget},
    {"sensitivity", "Sensitivity",
     "What each part does alone, at the top of its tolerance. These are the largest.", figure_sensitivity,
     has_sensitivity},
    {"transfer", "Transfer curve", "What the cell's part values give, around the knee.", figure_transfer,
     is_as_designed},
    {"weights", "Weights", "Orange excites and blue inhibits.", figure_weights, has_small_matrix},
    {"weights", "Weights",
     "Orange excites and blue inhibits. Where a pixel covers several weights, it shows the largest.",
     figure_weights, has_large_matrix},
    {"effective", "Effective weights",
     "What the crossbar's cells and wires really give. Neuron 1 is nearest to the terminals.",
     figure_effective, has_crossbar},
    {"weight-errors", "Errors of the weights", "The effective weights less the intended ones.",
     figure_weight_errors, has_crossbar},
    {"schematic", "Schematic", "Names and values are the deck's. Wires that cross are joined only at a dot.",
     figure_schematic, has_schematic},
    {"schematic", "The intended circuit",
     "As hopspice would build it, not as the deck now is. A ring marks the likeliest faulty part.",
     figure_schematic, is_edited},
    {0},
}};

CheckFigures check_figures(const CheckReport *report) {
    const RecipeType *type = recipe_type(report->answer.recipe->kind);
    CheckFigures figures = FIGURES;
    for (Figure *figure = figures.items; figure->name; figure++) {
        if (figure->write == figure_recipe && type->figure.draw) {
            figure->name = type->figure.name;
            figure->title = type->figure.title;
            figure->caption = type->figure.caption;
        }
    }
    return figures;
}

typedef struct {
    FILE *stream;
    size_t rows;
} PartsTable;

static void write_part_row(void *context, const PartsRow *row) {
    PartsTable *table = context;
    char references[LONGEST_REFERENCES + 1];
    if (table->rows++ >= MOST_PART_ROWS)
        return;
    const bool cut = snprintf(references, sizeof references, "%s", row->references) > LONGEST_REFERENCES;
    char *last = cut ? strrchr(references, ' ') : NULL;
    if (last)
        *last = '\0';
    fprintf(table->stream, "<tr><td>%zu<td>%s<td class=\"value\">", row->quantity, row->kind);
    xml_write_text(table->stream, row->label);
    fputs("<td>", table->stream);
    xml_write_text(table->stream, references);
    fputs(cut ? " \u2026\n" : "\n", table->stream);
}

bool check_page_embeds(const Circuit *circuit) {
    return netlist_count_array_parts(&circuit->netlist) + circuit->n * circuit->spec.cell->part_count <=
           MOST_EMBEDDED_PARTS;
}

static bool write_parts(FILE *stream, const Circuit *circuit, Error *error) {
    PartsTable table = {stream, 0};
    fputs("<h2>Parts list</h2>\n", stream);
    if (!check_page_embeds(circuit)) {
        fprintf(
            stream,
            "<p>%zu cells and %zu weight resistors are too many for this page. <code>hopspice netlist</code> "
            "with "
            "the options below writes the deck, and with <code>--bom FILE.csv</code> the parts list.</p>\n",
            circuit->n, netlist_count_array_parts(&circuit->netlist));
        return true;
    }
    fputs("<table id=\"parts\">\n<tr><th>Count<th>Part<th>Value<th>Names\n", stream);
    const bool ok = parts_list_visit(circuit, write_part_row, &table, error);
    fputs("</table>\n", stream);
    if (table.rows > MOST_PART_ROWS)
        fprintf(stream, "<p>%zu more rows are in the file below.</p>\n", table.rows - MOST_PART_ROWS);
    return ok;
}

static bool holds_all_neurons(const Verdict *verdict) {
    return verdict->n * verdict->findings.observed.rows <= MOST_EMBEDDED_VALUES;
}

static bool write_data(FILE *stream, const void *subject, Error *error) {
    const Verdict *verdict = subject;
    const Findings *findings = &verdict->findings;
    const Shown shown = shown_neurons(verdict);
    const bool all = holds_all_neurons(verdict);
    (void)error;
    for (size_t line = 0; line <= findings->observed.rows; line++) {
        if (line)
            fprintf(stream, "%.10g,%.10g", findings->observed.times[line - 1], findings->energies[line - 1]);
        else
            fputs("t,circuit_energy", stream);
        for (size_t k = 0; k < (all ? verdict->n : shown.count); k++) {
            const size_t i = all ? k : shown.neurons[k];
            if (line)
                fprintf(stream, ",%.8g,%.8g", trace_row(&findings->observed, line - 1)[i],
                        trace_row(&findings->expected, line - 1)[i]);
            else
                fprintf(stream, ",circuit_v%zu,reference_v%zu", i + 1, i + 1);
        }
        fputc('\n', stream);
    }
    return true;
}

static bool write_downloads(FILE *stream, const CheckReport *report, Error *error) {
    const Deck deck = {.circuit = report->circuit, .transient = report->transient, .use = DECK_FOR_FILE};
    fputs("<h2>Downloads</h2>\n<ul>\n", stream);
    const bool ok = (report->source || !check_page_embeds(report->circuit) ||
                     (page_download(stream, "circuit.cir", "the SPICE deck", deck_write, &deck, error) &&
                      page_download(stream, "parts.csv", "the parts list", parts_list_write_csv,
                                    report->circuit, error) &&
                      schematics_offer(stream, report->circuit, report->transient, error))) &&
                    page_download(stream, "trajectories.csv",
                                  holds_all_neurons(report->verdict) ? "circuit and equations, in model units"
                                                                     : "the drawn neurons, in model units",
                                  write_data, report->verdict, error);
    fputs("</ul>\n", stream);
    return ok;
}

bool check_page_write(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    page_open(stream, report->network->name);
    fprintf(stream, "<p class=\"verdict %s\">", verdict_word(report->verdict));
    verdict_write_headline(stream, report);
    fputs("</p>\n", stream);
    check_facts_write(stream, report);
    return page_figures(stream, check_figures(report).items, report, error) &&
           page_details(stream, verdict_write_details, report, error) &&
           (!has_recipe_figure(report) || frames_write(stream, report, error)) &&
           (report->source || write_parts(stream, report->circuit, error)) &&
           write_downloads(stream, report, error) && page_close(stream, &report->origin, error);
}
