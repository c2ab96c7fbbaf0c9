#include "settings/table.h"

#include "base/bounds.h"

#include <string.h>

#define ON_NETWORK "check netlist run info"
#define EVERYWHERE ON_NETWORK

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

    [OPT_V0] = {{"v0", "VECTOR|random", NULL, "start", ON_NETWORK,
        "the outputs at t = 0; with neither v0 nor u0, random"}, TEXT},
    [OPT_U0] = {{"u0", "VECTOR|random", NULL, "start", ON_NETWORK,
        "the amplifiers' inputs at t = 0"}, TEXT},
    [OPT_SPREAD] = {{"spread", "NUMBER", "0.1", "start", ON_NETWORK,
        "the size of a random start: the bound of g(u) for v0, the standard deviation for u0"}, POSITIVE},
    [OPT_SEED] = {{"seed", "COUNT", "1", "start", ON_NETWORK,
        "the seed of everything random"}, COUNT(0, 1e15)},

    [OPT_T_END] = {{"t-end", "TIME", NULL, "time", ON_NETWORK,
        "the duration in model units; by default until the network settles, with a bound"}, POSITIVE},
    [OPT_DT] = {{"dt", "TIME", NULL, "time", ON_NETWORK,
        "the step of plain Euler; by default the step is error-controlled"}, POSITIVE},
    [OPT_SAMPLES] = {{"samples", "COUNT", NULL, "time", ON_NETWORK,
        "rows of a trajectory, evenly spaced, both ends included; by default 201, or every step of dt"},
        COUNT(2, MAX_SAMPLES)},

    [OPT_TOPOLOGY] = {{"topology", "hopfield|integrator", "hopfield", "circuit", ON_NETWORK,
        "a passive summing node as in the 1984 paper, or an op-amp integrator"}, CHOICE},
    [OPT_PARTS] = {{"parts", "ideal", "ideal", "circuit", ON_NETWORK,
        "what the amplifiers are made of"}, CHOICE},
    [OPT_TAU] = {{"tau", "SECONDS", NULL, "circuit", ON_NETWORK,
        "seconds per model time unit; by default chosen for practical values"}, POSITIVE},
    [OPT_TEMPLATES] = {{"templates", "DIR", NULL, "circuit", ON_NETWORK,
        "a folder of cell templates that replace the built-in ones of the same name"}, PATH},

    [OPT_TOL] = {{"tol", "NUMBER", NULL, "checking", ON_NETWORK,
        "the largest error in V that passes; by default 1e-3"}, NUMBER(1e-10, 2)},
    [OPT_SOLVER] = {{"solver", "auto|flat", "auto", "checking", ON_NETWORK,
        "how ngspice gets the circuit"}, CHOICE},
    [OPT_ENGINE] = {{"engine", "euler|spice", "euler", "checking", "run",
        "what computes the trajectory: the equations or the circuit"}, CHOICE},
    [OPT_TIMEOUT] = {{"timeout", "SECONDS", "600", "checking", ON_NETWORK,
        "the time limit of one simulation"}, POSITIVE},

    [OPT_DECIMAL] = {{"decimal", "auto|point|comma", "auto", "reading", ON_NETWORK,
        "the decimal mark of text files"}, CHOICE},
    [OPT_HEADER] = {{"header", "auto|yes|no", "auto", "reading", ON_NETWORK,
        "whether the matrix has a row of column labels"}, CHOICE},
    [OPT_INDEX] = {{"index", "auto|yes|no", "auto", "reading", ON_NETWORK,
        "whether the matrix has a column of row labels"}, CHOICE},

    [OPT_OUTPUT] = {{"output", "FILE", NULL, "output", "netlist run",
        "write to this file in place of standard output; also -o"}, OUTPUT},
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
    return strcmp(option_table[id].about.group, "output") != 0;
}
