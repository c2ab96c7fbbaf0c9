#include "settings/table.h"

#include "base/bounds.h"

#include <string.h>

#define ON_NETWORK "check netlist run info make"
#define EVERYWHERE ON_NETWORK " capacity"

#define SWITCH .kind = KIND_SWITCH
#define CHOICE .kind = KIND_CHOICE
#define TEXT .kind = KIND_TEXT
#define PATH .kind = KIND_PATH
#define OUTPUT .kind = KIND_OUTPUT
#define NUMBER(low, high) .kind = KIND_NUMBER, .least = (low), .most = (high)
#define POSITIVE NUMBER(1e-30, 1e30)
#define COUNT(low, high) .kind = KIND_COUNT, .least = (low), .most = (high)

// clang-format off
const Option option_table[OPTION_COUNT] = {
    [OPT_TRANSFER] = {{"transfer", "arctan|tanh|clip", "arctan", "model", ON_NETWORK,
        "the amplifiers' transfer function g"}, CHOICE},
    [OPT_GAIN] = {{"gain", "NUMBER", "1.4", "model", ON_NETWORK,
        "the slope of g at u = 0"}, POSITIVE},
    [OPT_RANGE] = {{"range", "bipolar|unipolar", "bipolar", "model", ON_NETWORK,
        "outputs from -1 to 1, or from 0 to 1"}, CHOICE},
    [OPT_BIAS] = {{"bias", "VECTOR", "0", "model", ON_NETWORK,
        "the input currents I"}, TEXT},
    [OPT_RESISTANCE] = {{"resistance", "VECTOR", "1", "model", ON_NETWORK,
        "the neurons' resistances R"}, TEXT},
    [OPT_CAPACITANCE] = {{"capacitance", "VECTOR", "1", "model", ON_NETWORK,
        "the neurons' capacitances C"}, TEXT},
    [OPT_INPUT] = {{"input", "NUMBER", "0", "model", ON_NETWORK,
        "a signal x, such as a converter's, that adds x times input-weights to the bias"}, NUMBER(-1e15, 1e15)},
    [OPT_INPUT_WEIGHTS] = {{"input-weights", "VECTOR", "1", "model", ON_NETWORK,
        "how strongly that signal enters each neuron"}, TEXT},
    [OPT_PULSES] = {{"pulses", "NEURON:FROM:TO:CURRENT", NULL, "model", ON_NETWORK,
        "input pulses, in a comma list; NEURON may be all"}, TEXT},
    [OPT_PWL] = {{"pwl", "NEURON:TIME=CURRENT:...", NULL, "model", ON_NETWORK,
        "piecewise linear inputs, in a comma list"}, TEXT},
    [OPT_GAIN_TO] = {{"gain-to", "NUMBER", NULL, "model", ON_NETWORK,
        "ramp the gain geometrically to this value"}, POSITIVE},
    [OPT_RAMP_TIME] = {{"ramp-time", "TIME", NULL, "model", ON_NETWORK,
        "how long the ramp takes; by default until t-end"}, POSITIVE},
    [OPT_THRESHOLD] = {{"threshold", "VECTOR", "0", "model", ON_NETWORK,
        "the thresholds of the discrete engine's two-state neurons"}, TEXT},

    [OPT_V0] = {{"v0", "VECTOR|random|CUE", NULL, "start", ON_NETWORK,
        "the outputs at t = 0; with neither v0 nor u0, random"}, TEXT},
    [OPT_U0] = {{"u0", "VECTOR|random|CUE", NULL, "start", ON_NETWORK,
        "the amplifiers' inputs at t = 0"}, TEXT},
    [OPT_FLIP] = {{"flip", "FRACTION", "0", "start", ON_NETWORK,
        "the share of a cue's pixels to invert"}, NUMBER(0, 1)},
    [OPT_HIDE] = {{"hide", "FRACTION", "0", "start", ON_NETWORK,
        "the share of a cue, from the bottom, to leave undecided"}, NUMBER(0, 1)},
    [OPT_STRENGTH] = {{"strength", "NUMBER", NULL, "start", ON_NETWORK,
        "the size of a cue; by default 0.5 for v0 and 1 for u0"}, POSITIVE},
    [OPT_SPREAD] = {{"spread", "NUMBER", "0.1", "start", ON_NETWORK,
        "the size of a random start: the bound of g(u) for v0, the standard deviation for u0"}, POSITIVE},
    [OPT_SEED] = {{"seed", "COUNT", "1", "start", EVERYWHERE,
        "the seed of everything random"}, COUNT(0, 1e15)},

    [OPT_T_END] = {{"t-end", "TIME", NULL, "time", ON_NETWORK,
        "the duration in model units; by default until the network settles, with a bound"}, POSITIVE},
    [OPT_DT] = {{"dt", "TIME", NULL, "time", ON_NETWORK,
        "the step of plain Euler; by default the step is error-controlled"}, POSITIVE},
    [OPT_SAMPLES] = {{"samples", "COUNT", NULL, "time", ON_NETWORK,
        "rows of a trajectory, evenly spaced, both ends included; by default 201, or every step of dt"},
        COUNT(2, MAX_SAMPLES)},
    [OPT_UPDATE] = {{"update", "random|permutation|synchronous", NULL, "time", ON_NETWORK,
        "the order of the discrete engine, by default permutation; random also makes dt move one neuron at a time"}, CHOICE},

    [OPT_TOPOLOGY] = {{"topology", "hopfield|integrator", "hopfield", "circuit", ON_NETWORK,
        "a passive summing node as in the 1984 paper, or an op-amp integrator"}, CHOICE},
    [OPT_PARTS] = {{"parts", "ideal|real", NULL, "circuit", ON_NETWORK,
        "ideal amplifiers, or op-amps and diodes; ideal unless an option of real parts is given"}, CHOICE},
    [OPT_SERIES] = {{"series", "exact|E12|E24|E96|E192", NULL, "circuit", ON_NETWORK,
        "the resistors' standard values; by default exact for ideal parts and E96 for real"}, CHOICE},
    [OPT_TAU] = {{"tau", "SECONDS", NULL, "circuit", ON_NETWORK,
        "seconds per model time unit; by default chosen for practical values"}, POSITIVE},
    [OPT_TEMPLATES] = {{"templates", "DIR", NULL, "circuit", ON_NETWORK,
        "a folder of cell templates that replace the built-in ones of the same name"}, PATH},
    [OPT_DIALECT] = {{"dialect", "ngspice|ltspice|spice3", "ngspice", "circuit", ON_NETWORK,
        "the simulator that the deck is written for"}, CHOICE},

    [OPT_SUPPLY] = {{"supply", "VOLTS", "15", "real parts", ON_NETWORK,
        "the voltage of each rail"}, NUMBER(0.1, 1000)},
    [OPT_BREAKPOINTS] = {{"breakpoints", "COUNT", NULL, "real parts", ON_NETWORK,
        "the shaper's diodes on each side; by default the fewest that fit well"}, COUNT(1, 8)},
    [OPT_OPAMP] = {{"opamp", "PRESET|FILE", "TL072", "real parts", ON_NETWORK,
        "TL072, LM741, LM358, OP07, or a vendor's SPICE model"}, TEXT},
    [OPT_SUBCKT] = {{"subckt", "NAME", NULL, "real parts", ON_NETWORK,
        "the op-amp's subcircuit, where the file has several"}, TEXT},
    [OPT_PINS] = {{"pins", "LIST", "in+,in-,v+,v-,out", "real parts", ON_NETWORK,
        "the order of its pins; further ones are gnd or nc"}, TEXT},
    [OPT_OPAMP_GAIN] = {{"opamp-gain", "NUMBER", NULL, "real parts", ON_NETWORK,
        "the open-loop gain, in place of the preset's"}, NUMBER(1, 1e10)},
    [OPT_OPAMP_GBW] = {{"opamp-gbw", "HERTZ", NULL, "real parts", ON_NETWORK,
        "the gain-bandwidth product"}, NUMBER(1e-3, 1e12)},
    [OPT_OPAMP_SLEW] = {{"opamp-slew", "V/S", NULL, "real parts", ON_NETWORK,
        "the slew rate in volts per second: 13 V/us is 13M"}, NUMBER(1e-3, 1e13)},
    [OPT_OPAMP_OFFSET] = {{"opamp-offset", "VOLTS", NULL, "real parts", ON_NETWORK,
        "the input offset"}, NUMBER(-2, 2)},
    [OPT_OPAMP_BIAS_CURRENT] = {{"opamp-bias", "AMPS", NULL, "real parts", ON_NETWORK,
        "the current into each input"}, NUMBER(-1e-3, 1e-3)},
    [OPT_OPAMP_OUTPUT_OHMS] = {{"opamp-rout", "OHMS", NULL, "real parts", ON_NETWORK,
        "the open-loop output resistance"}, NUMBER(1e-3, 1e7)},
    [OPT_OPAMP_HEADROOM] = {{"opamp-headroom", "VOLTS", NULL, "real parts", ON_NETWORK,
        "how far the output's swing ends from each rail"}, NUMBER(0, 1000)},
    [OPT_OPAMP_CURRENT_LIMIT] = {{"opamp-limit", "AMPS", NULL, "real parts", ON_NETWORK,
        "the output's current limit"}, NUMBER(1e-9, 100)},
    [OPT_OPAMP_SUPPLY_CURRENT] = {{"opamp-quiescent", "AMPS", NULL, "real parts", ON_NETWORK,
        "the supply current at rest"}, NUMBER(0, 1)},

    [OPT_TOL] = {{"tol", "NUMBER", NULL, "checking", ON_NETWORK,
        "the largest error in V that passes; by default 1e-3 for ideal parts and 0.1 for real"}, NUMBER(1e-10, 2)},
    [OPT_SOLVER] = {{"solver", "auto|flat|split", "auto", "checking", ON_NETWORK,
        "the whole deck in ngspice, or the cells there and the resistor array in C"}, CHOICE},
    [OPT_DECK] = {{"deck", "FILE", NULL, "checking", "check",
        "check this SPICE deck in place of our own circuit"}, PATH},
    [OPT_WAVES] = {{"waves", "FILE", NULL, "checking", "check",
        "check these waveforms: a raw file, a text export or an oscilloscope's CSV"}, PATH},
    [OPT_NODES] = {{"nodes", "LIST", NULL, "checking", "check",
        "their output node or channel for each neuron, or a pattern; by default v%d"}, TEXT},
    [OPT_STATE_NODES] = {{"state-nodes", "LIST", NULL, "checking", "check",
        "likewise the nodes on which an .ic sets each neuron's state, for the diagnosis"}, TEXT},
    [OPT_VOLTS_PER_UNIT] = {{"volts-per-unit", "VOLTS", NULL, "checking", "check",
        "their volts for V = 1; tau gives their time scale"}, NUMBER(-1e9, 1e9)},
    [OPT_ZERO_VOLTS] = {{"zero-volts", "VOLTS", "0", "checking", "check",
        "their volts for V = 0"}, NUMBER(-1e9, 1e9)},
    [OPT_T_ZERO] = {{"t-zero", "SECONDS", "0", "checking", "check",
        "when the recorded circuit was released"}, NUMBER(-1e15, 1e15)},
    [OPT_DIAGNOSE] = {{"diagnose", NULL, NULL, "checking", "check",
        "measure the circuit's real parameters, and name the parts that are wrong"}, SWITCH},
    [OPT_BUDGET] = {{"budget", NULL, NULL, "checking", "check",
        "rank the causes of the error"}, SWITCH},
    [OPT_ENGINE] = {{"engine", "euler|spice|discrete", "euler", "checking", "run make",
        "what computes the trajectory: the equations, the circuit, or two-state neurons"}, CHOICE},
    [OPT_TIMEOUT] = {{"timeout", "SECONDS", "600", "checking", ON_NETWORK,
        "the time limit of one simulation"}, POSITIVE},

    [OPT_DECIMAL] = {{"decimal", "auto|point|comma", "auto", "reading", ON_NETWORK,
        "the decimal mark of text files"}, CHOICE},
    [OPT_HEADER] = {{"header", "auto|yes|no", "auto", "reading", ON_NETWORK,
        "whether the matrix has a row of column labels"}, CHOICE},
    [OPT_INDEX] = {{"index", "auto|yes|no", "auto", "reading", ON_NETWORK,
        "whether the matrix has a column of row labels"}, CHOICE},

    [OPT_RULE] = {{"rule", "hebb|projection", "hebb", "make", "make",
        "hebb: the learning rule; projection suits correlated patterns"}, CHOICE},
    [OPT_SHAPE] = {{"shape", "ROWSxCOLUMNS", NULL, "make", "make",
        "hebb: the size of a picture, where the file does not show it"}, TEXT},
    [OPT_SCALE] = {{"scale", "NUMBER", NULL, "make", "make",
        "hebb: the weight of one outer product; by default 1, or 25/N for more than 25 neurons"}, NUMBER(1e-6, 1e6)},
    [OPT_WIDTH] = {{"width", "COUNT", "32", "make", "make",
        "stereo: the pixels in a row"}, COUNT(4, 316)},
    [OPT_SMALL] = {{"small", NULL, NULL, "make", "make",
        "stereo: one neighbour each way in place of four"}, SWITCH},
    [OPT_NEURONS] = {{"neurons", "COUNT", NULL, "make", "make capacity",
        "ring: by default 32; capacity: by default 200"}, COUNT(2, MAX_NEURONS)},
    [OPT_COUPLING] = {{"coupling", "NUMBER", "4", "make", "make",
        "ring: the strength J; a bump needs more than 2/gain"}, NUMBER(1e-6, 1e6)},
    [OPT_BITS] = {{"bits", "COUNT", "4", "make", "make",
        "adc: the converter's bits"}, COUNT(1, MAX_BITS)},
    [OPT_TRIANGULAR] = {{"triangular", NULL, NULL, "make", "make",
        "adc: only weights from higher bits, which leaves no local minima"}, SWITCH},
    [OPT_MAXIMIZE] = {{"maximize", NULL, NULL, "make", "make",
        "qubo: seek the largest value in place of the least"}, SWITCH},
    [OPT_LOADS] = {{"loads", "LIST", "0.105,0.138,0.185,0.37,0.61", "make", "capacity",
        "capacity: patterns per neuron"}, TEXT},

    [OPT_OUTPUT] = {{"output", "FILE", NULL, "output", "netlist run make capacity",
        "write to this file in place of standard output; also -o"}, OUTPUT},
    [OPT_BOM] = {{"bom", "FILE.csv", NULL, "output", "check netlist",
        "write the parts list"}, OUTPUT},
    [OPT_SCHEMATIC] = {{"schematic", "FILE.svg", NULL, "output", "check netlist",
        "draw the circuit"}, OUTPUT},
    [OPT_REPORT] = {{"report", "FILE.html", NULL, "output", "check capacity",
        "write a page with the figures, which opens offline"}, OUTPUT},
    [OPT_FIGURES] = {{"figures", "DIR", NULL, "output", "check capacity",
        "save each of its figures as an SVG file"}, OUTPUT},
    [OPT_JUNIT] = {{"junit", "FILE.xml", NULL, "output", "check",
        "write the verdict for a CI system"}, OUTPUT},
    [OPT_WEIGHTS] = {{"weights", "FILE.csv", NULL, "output", "info",
        "write the matrix as it was read"}, OUTPUT},
    [OPT_JSON] = {{"json", NULL, NULL, "output", EVERYWHERE,
        "print JSON for scripts"}, SWITCH},
    [OPT_QUIET] = {{"quiet", NULL, NULL, "output", EVERYWHERE,
        "print no progress, warnings or verdict text"}, SWITCH},
};
// clang-format on

OptionId option_find(const char *name) {
    OptionId id = 0;
    while (id < OPTION_COUNT && strcmp(option_table[id].about.name, name) != 0)
        id++;
    return id;
}

bool option_may_stand_in_file(OptionId id) {
    return strcmp(option_table[id].about.group, "output") != 0 &&
           strcmp(option_table[id].about.group, "make") != 0;
}
