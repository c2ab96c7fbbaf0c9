#include "cli/help.h"

#include <string.h>

enum { HELP_COLUMN = 28, LINE_WIDTH = 100 };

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

static void print_options(const CliCommand *command, FILE *stream) {
    const char *group = "";
    const hs_option *option;
    for (size_t index = 0; (option = hs_option_at(index)); index++) {
        if (command && !command_takes(command, option))
            continue;
        if (strcmp(group, option->group) != 0)
            fprintf(stream, "\n%s:\n", option->group);
        group = option->group;
        char text[400];
        snprintf(text, sizeof text, option->fallback ? "%s (default %s)" : "%s", option->help,
                 option->fallback);
        print_wrapped(text, fprintf(stream, "  --%s %s", option->name, option->value ? option->value : ""),
                      stream);
    }
}

void help_print(const CliCommand *command, FILE *stream) {
    if (command) {
        fprintf(stream, "usage: hopspice %s %s [options]\n\n%s\n", command->name, command->operands,
                command_help(command).text);
    } else {
        fputs("usage: hopspice COMMAND ... [options]\n\n"
              "Turns a weight matrix into Hopfield's analog circuit, and checks it in ngspice.\n"
              "For example: hopspice check weights.csv --v0 0.2,-0.5\n\ncommands:\n",
              stream);
        for (const CliCommand *each = commands; each->name; each++)
            print_wrapped(command_help(each).text, fprintf(stream, "  %s %s", each->name, each->operands),
                          stream);
    }
    print_options(command, stream);
    fprintf(stream,
            "\n%sExit status: 0 success or pass; 1 the circuit does not pass; 2 bad input; 3 the simulator "
            "failed.\n",
            OPERAND_NOTES);
}
