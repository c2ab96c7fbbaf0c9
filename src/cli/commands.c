#include "cli/commands.h"

#include <string.h>

const CliCommand commands[] = {
    {"check", "NET", "generate the circuit, simulate it, and hold it against the equations", true, hs_check},
    {"netlist", "NET", "write the circuit's SPICE deck", false, hs_netlist},
    {"run", "NET", "write one trajectory as CSV", false, hs_run},
    {"info", "NET", "describe the network: size, symmetry, eigenvalues, critical gain", false, hs_info},
    {0},
};

const CliCommand *command_find(const char *name) {
    for (const CliCommand *command = commands; command->name; command++)
        if (strcmp(command->name, name) == 0)
            return command;
    return NULL;
}

bool command_takes(const CliCommand *command, const hs_option *option) {
    return strstr(option->commands, command->name) != NULL;
}
