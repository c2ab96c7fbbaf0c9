/* The table of commands. */
#pragma once

#include "hopspice.h"

typedef struct {
    const char *name;
    const char *operands; /* for the usage line */
    const char *brief;    /* for the list of commands */
    const char *example;  /* its operands and options */
    const char *everyday; /* the options that its help gives first, as "a b c" */
    const char *help;     /* may end in alternatives, as "|a|b|c" */
    bool is_verdict;      /* --quiet leaves only the exit status */
    size_t least_operands, most_operands;
    hs_status (*on_network)(hs_job *job, hs_result **result); /* one of these two */
    hs_status (*on_operands)(hs_job *job, const char *const *operands, size_t count, hs_result **result);
} CliCommand;

/* Ends with a NULL name. */
extern const CliCommand commands[];

/* What the words in capitals mean, a sentence to a line. */
extern const char OPERAND_NOTES[];

const CliCommand *command_find(const char *name);
bool command_takes(const CliCommand *command, const hs_option *option);

typedef struct {
    char text[400];
} Sentence;

/* The help as it is shown, with the alternatives "|a|b|c" spelt as " a, b or c". */
Sentence command_help(const CliCommand *command);
