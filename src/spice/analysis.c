#include "spice/analysis.h"

#include <math.h>

enum { OUTPUTS_PER_LINE = 10 };

/* The simulators' absolute tolerances are meant for chips. These make reltol relative to the knee of the
 * transfer function, or to a start that is smaller, so that a state that passes through 0 does not stall
 * the steps. Op-amps and transistors need Gear's method: the trapezoidal rule rings on their poles. */
static void write_options(FILE *stream, const Circuit *circuit, const Transient *transient) {
    const double reltol = transient->reltol, longest = transient->longest_step * circuit->seconds_per_unit;
    double volts = circuit->volts_per_unit, coulombs = INFINITY, amps = INFINITY, start = 0.05;
    for (size_t i = 0; i < circuit->n; i++) {
        const double *values = netlist_row(&circuit->netlist, i);
        const double knee = fabs(values[VALUE_STATE_VOLTS]) / circuit_steepest_transfer(circuit).gain;
        volts = fmin(volts, knee);
        coulombs = fmin(coulombs, knee * values[VALUE_CAPACITOR]);
        amps = fmin(amps, knee / values[VALUE_LEAK]);
        start = fmin(1, fmax(start, fabs(values[VALUE_START]) / knee));
    }
    amps /= fmax(1, longest *
                        longest); /* ngspice also uses abstol as a floor for a third derivative in seconds */
    const bool is_stiff = circuit->spec.cell != cell_types[CELL_IDEAL];
    fprintf(stream, ".options reltol=%g trtol=1 vntol=%.0e chgtol=%.0e abstol=%.0e%s\n", reltol,
            fmax(volts * reltol, 1e-14), coulombs * start / 4,
            is_stiff ? fmax(amps * reltol, circuit->spec.cell->real ? 1e-10 : 1e-13)
                     : amps * reltol * start / 4,
            is_stiff ? " method=gear" : "");
    if (circuit->spec.dialect == DIALECT_LTSPICE)
        fputs(".options plotwinsize=0 numdgt=7\n", stream); /* no compression, and double precision */
}

/* KLU chooses its pivots once. Beside a virtual ground it may choose an amplifier's slope, which vanishes
 * when the amplifier saturates. A tiny pivrel keeps it to the diagonal, which serves ideal parts but not real
 * ones. So with op-amp models it is used only where it gains much. */
bool analysis_suits_klu(const Circuit *circuit) {
    return circuit_is_ideal(circuit) || netlist_count_array_parts(&circuit->netlist) >= PARTS_WORTH_KLU;
}

/* A worker is told of KLU apart from the deck, so that it can do without if KLU fails. */
static void write_matrix_solver(FILE *stream, const Deck *deck) {
    const CircuitSpec *spec = &deck->circuit->spec;
    const bool for_file = deck->use == DECK_FOR_FILE;
    if (deck->part || !analysis_suits_klu(deck->circuit) || (for_file && spec->dialect != DIALECT_NGSPICE))
        return;
    if (for_file)
        fputs("* From ngspice 42 on, KLU solves a large circuit much faster. Earlier versions ignore "
              "this.\n.options klu\n",
              stream);
    if (circuit_is_ideal(deck->circuit) && spec->topology->klu_options)
        fprintf(stream, ".options %s\n", spec->topology->klu_options);
}

static void write_outputs(FILE *stream, const char *card, const Netlist *netlist) {
    fputs(card, stream);
    for (size_t i = 0; i < netlist->n; i++)
        fprintf(stream, "%s v(%s)", i && i % OUTPUTS_PER_LINE == 0 ? "\n+" : "",
                netlist_node(netlist, NODE_OUTPUT, i).text);
    fputc('\n', stream);
}

void analysis_write_idle_source(FILE *stream, const char *node, const Transient *transient,
                                double seconds_per_unit, bool at_start) {
    size_t corners = 0;
    double to = 0;
    while (to < transient->t_end) {
        const double from = to;
        to = fmin(transient->t_end, network_next_break(transient->network, from));
        const double after = from == 0 && at_start ? fmin(transient->first_step, to / 3)
                                                   : transient_after_corner(transient, from, to);
        if (2 * after >= to - from || after >= transient->longest_step)
            continue;
        if (!corners)
            fprintf(stream,
                    "* This source drives nothing. Its corners keep the steps short where a change begins.\n"
                    "V%s %s 0 PWL(0 0",
                    node, node);
        fprintf(stream, "%s%.15g 0", ++corners % 4 ? "  " : "\n+ ", (from + after) * seconds_per_unit);
    }
    fputs(corners ? ")\n" : "", stream);
}

static void write_corner_source(FILE *stream, const Transient *transient, double seconds_per_unit) {
    const Network *network = transient->network;
    fputs("Vcorners corners 0 PWL(0 0", stream);
    for (size_t k = 0; k < network->break_count && network->breaks[k] <= transient->t_end; k++)
        fprintf(stream, " %.15g 0", network->breaks[k] * seconds_per_unit);
    fputs(")\n", stream);
}

void analysis_write(FILE *stream, const Deck *deck) {
    const Circuit *circuit = deck->circuit;
    const Transient *transient = deck->transient;
    const Dialect dialect = circuit->spec.dialect;
    const double seconds = circuit->seconds_per_unit, stop = transient->t_end * seconds;
    const bool for_file = deck->use == DECK_FOR_FILE;
    fprintf(stream, "\n* ---- %.10g time units. The default tolerances would be too loose to judge by.\n",
            transient->t_end);
    if (circuit->spec.cell->real && circuit->spec.celsius != DESIGN_CELSIUS)
        fprintf(stream, for_file ? ".temp %.10g\n" : ".options temp=%.10g\n",
                circuit->spec.celsius); /* .temp would outlast the run in a worker */
    if (for_file && dialect == DIALECT_SPICE3) {
        /* gnucap acts on each card as it reads it, and prints at the .tran step. Without diodeflags its
         * operating point has every diode off; other simulators ignore the option. */
        fprintf(stream, ".options reltol=%g trtol=1 method=gear diodeflags=1\n", transient->reltol);
        write_outputs(stream, ".print tran", &circuit->netlist);
        fprintf(stream, ".tran %.3g %.12g\n", stop / 2000, stop);
        return;
    }
    write_options(stream, circuit, transient);
    write_matrix_solver(stream, deck);
    /* Stand-alone ngspice reserves memory for a row at every .tran step. */
    const double step = fmax(transient->first_step * seconds, for_file ? stop * 1e-7 : 0);
    analysis_write_idle_source(stream, "idle", transient, seconds, step > transient->first_step * seconds);
    if (deck_has_noise_formulas(deck))
        write_corner_source(stream, transient, seconds);
    fprintf(stream, ".tran %.2g %.12g 0 %.3g\n", step, for_file ? stop : job_analysis_end(stop),
            transient->longest_step * seconds);
    if (for_file && dialect == DIALECT_NGSPICE)
        write_outputs(stream, ".print tran", &circuit->netlist);
    for (size_t i = 0; for_file && dialect == DIALECT_LTSPICE && i < circuit->n; i++)
        fprintf(stream, ".meas tran final%zu find v(%s) at=%.9g\n", i + 1,
                netlist_node(&circuit->netlist, NODE_OUTPUT, i).text, stop * (1 - 1e-6));
}
