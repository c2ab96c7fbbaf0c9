#include "cli/help.h"

#include <string.h>

enum { HELP_COLUMN = 28, LINE_WIDTH = 80 };

static void print_wrapped(const char *text, int column, FILE *stream) {
    if (column >= HELP_COLUMN) {
        fputc('\n', stream);
        column = 0;
    }
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (column > HELP_COLUMN && column + length >= LINE_WIDTH) {
            fputc('\n', stream);
            column = 0;
        }
        column +=
            fprintf(stream, "%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', stream);
}

static void print_option(const hs_option *option, FILE *stream) {
    char text[400];
    snprintf(text, sizeof text, option->fallback ? "%s (default %s)" : "%s", option->help, option->fallback);
    print_wrapped(text, fprintf(stream, "  --%s %s", option->name, option->value ? option->value : ""),
                  stream);
}

/* Its place among the command's everyday options, or -1. */
static int rank_of(const CliCommand *command, const hs_option *option) {
    int rank = 0;
    for (const char *word = command->everyday; *word; rank++) {
        const size_t length = strcspn(word, " ");
        if (length == strlen(option->name) && strncmp(word, option->name, length) == 0)
            return rank;
        word += length + (word[length] == ' ');
    }
    return -1;
}

static void print_everyday_options(const CliCommand *command, FILE *stream) {
    const hs_option *option;
    fputs("\neveryday options:\n", stream);
    for (int rank = 0, printed = 0; rank == printed; rank++)
        for (size_t index = 0; (option = hs_option_at(index)); index++)
            if (rank_of(command, option) == rank)
                print_option(option, stream), printed++;
}

static void print_other_options(const CliCommand *command, FILE *stream) {
    const char *group = "";
    const hs_option *option;
    for (size_t index = 0; (option = hs_option_at(index)); index++) {
        if (!command_takes(command, option) || rank_of(command, option) >= 0)
            continue;
        if (strcmp(group, option->group) != 0)
            fprintf(stream, "\n%s:\n", option->group);
        group = option->group;
        print_option(option, stream);
    }
}

static void print_commands(FILE *stream) {
    fputs("usage: hopspice COMMAND ... [options]\n\n"
          "Turns a weight matrix into Hopfield's analog circuit, and checks it in ngspice.\n\n",
          stream);
    for (const CliCommand *command = commands; command->name; command++)
        fprintf(stream, "  %-12s %s\n", command->name, command->brief);
    fputs("\nFor example:  hopspice check weights.csv --v0 0.2,-0.5\n\n"
          "hopspice COMMAND --help gives a command's options, and man hopspice gives all.\n",
          stream);
}

void help_print(const CliCommand *command, FILE *stream) {
    if (!command) {
        print_commands(stream);
        return;
    }
    fprintf(stream, "usage: hopspice %s %s [options]\n\n%s\n\nexample:\n  hopspice %s %s\n", command->name,
            command->operands, command_help(command).text, command->name, command->example);
    print_everyday_options(command, stream);
    print_other_options(command, stream);
    fprintf(stream,
            "\n%sExit status: 0 success or pass; 1 the circuit does not pass; 2 bad input; 3 the simulator "
            "failed.\n",
            OPERAND_NOTES);
}
