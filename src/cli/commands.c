#include "cli/commands.h"

#include "options/choices.h"

#include <stdint.h>
#include <string.h>

static hs_status make(hs_job *job, const char *const *operands, size_t count, hs_result **result) {
    return hs_make(job, operands[0], operands + 1, count - 1, result);
}

static hs_status capacity(hs_job *job, const char *const *operands, size_t count, hs_result **result) {
    (void)operands, (void)count;
    return hs_capacity(job, result);
}

static hs_status merge(hs_job *job, const char *const *operands, size_t count, hs_result **result) {
    return hs_merge(job, operands, count, result);
}

#define AS_ALTERNATIVE(kind, word, operands) "|" #word operands

const CliCommand commands[] = {
    {"check", "NET", "simulate the circuit, and hold it against the equations",
     "weights.csv --v0 0.2,-0.5 --parts real --report check.html",
     "v0 gain bias t-end parts supply deck diagnose tol report json",
     "generate the circuit, simulate it, and hold it against the equations", true, 1, 1, hs_check, NULL},
    {"netlist", "[NET]", "write the SPICE deck, the parts list and the schematic",
     "weights.csv --v0 0.2,-0.5 -o deck.cir --schematic circuit.svg",
     "v0 gain bias parts supply series output bom schematic",
     "write the circuit's SPICE deck; with --deck, your deck as it was read", false, 0, 1, hs_netlist, NULL},
    {"run", "NET", "write one trajectory as CSV",
     "weights.csv --v0 0.2,-0.5 --engine spice -o trajectory.csv", "v0 gain bias t-end samples engine output",
     "write one trajectory as CSV", false, 1, 1, hs_run, NULL},
    {"info", "NET", "give the size, symmetry and critical gain", "weights.csv", "weights select json",
     "describe the network: size, symmetry, eigenvalues, critical gain", false, 1, 1, hs_info, NULL},
    {"plan", "NET", "say what to record on a board", "weights.csv --channels 2 -o plan.csv",
     "channels resistor-tol capacitor-tol output",
     "list the starts to set and the outputs to probe that test every weight of a board", false, 1, 1,
     hs_plan, NULL},
    {"montecarlo", "NET", "find the share of circuits that work with real tolerances",
     "weights.csv --v0 0.2,-0.5 --resistor-tol 5%",
     "v0 trials resistor-tol capacitor-tol parts pass-if report json",
     "the yield over the parts' tolerances and random starts", false, 1, 1, hs_montecarlo, NULL},
    {"sweep", "NET", "vary one setting", "weights.csv --v0 0.2,-0.5 --vary gain=0.5:2:16",
     "vary v0 trials pass-if engine output report",
     "vary one setting, with the equations and the circuit side by side", false, 1, 1, hs_sweep, NULL},
    {"solve", "NET", "try many starts, and give the best answer", "weights.csv --starts 1000",
     "starts effort engine seed report json", "try many starts, and give the best answer and the spread",
     false, 1, 1, hs_solve, NULL},
    {"merge", "FILE...", "join the parts of a study that ran on several machines",
     "shard-1.json shard-2.json --report study.html", "output report json",
     "join the JSON of a study's shards, or report the trials in its checkpoints", false, 1, SIZE_MAX, NULL,
     merge},
    {"make", "RECIPE [FILE...]", "build a network from pictures, a graph or cities",
     "hebb letters.txt -o memory.xml", "output rule maximize layout",
     "build a network from a problem:" RECIPES(AS_ALTERNATIVE), false, 1, SIZE_MAX, NULL, make},
    {"capacity", "", "measure how many patterns a memory holds", "--neurons 500", "neurons loads report",
     "measure the Hebb rule's errors against the number of patterns", false, 0, 0, NULL, capacity},
    {0},
};

const char OPERAND_NOTES[] =
    "NET is a network XML file or a matrix file; row i, column j is the weight from j into i.\n"
    "A VECTOR is one number for all neurons, a comma list, a file, or FILE#NAME for a variable in one.\n"
    "A CUE is pattern:NAME, a blend such as pattern:0.6*T-0.4*P, a picture file, or angle:DEGREES.\n";

const CliCommand *command_find(const char *name) {
    for (const CliCommand *command = commands; command->name; command++)
        if (strcmp(command->name, name) == 0)
            return command;
    return NULL;
}

bool command_takes(const CliCommand *command, const hs_option *option) {
    return strstr(option->commands, command->name) != NULL;
}

Sentence command_help(const CliCommand *command) {
    const char *first = strchr(command->help, '|'), *last = strrchr(command->help, '|');
    Sentence sentence = {""};
    size_t used = 0;
    for (const char *at = command->help; *at && used < sizeof sentence.text; at++) {
        const char *joint = at == first ? " " : at == last ? " or " : ", ", letter[] = {*at, '\0'};
        used += (size_t)snprintf(sentence.text + used, sizeof sentence.text - used, "%s",
                                 *at == '|' ? joint : letter);
    }
    return sentence;
}
