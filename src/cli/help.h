/* Help, from the tables of commands and options. */
#pragma once

#include "cli/commands.h"

/* For all commands when `command` is NULL. */
void help_print(const CliCommand *command, FILE *stream);
