/* The command line. */
#pragma once

#include "cli/commands.h"

typedef struct {
    char **operands; /* within argv */
    size_t operand_count;
    bool json, quiet;
    unsigned lists_given; /* a bit for each option that may not repeat */
} Arguments;

/* Sets the job's options from the words after the command's name. Prints its own error. */
bool arguments_parse(const CliCommand *command, int count, char **words, hs_job *job, Arguments *arguments);

/* Says that no command has this name. */
void arguments_refuse_command(const char *name);
