/* Writes the man page, the bash completion or the schema from the tables: manual man|bash|xsd FILE */
#include "cli/commands.h"
#include "formats/network/schema.h"
#include "options/choices.h"

#include <string.h>

static void write_roff(FILE *stream, const char *text) {
    for (; *text; text++)
        if (*text == '-' || *text == '\\' || *text == '\'')
            fputs(*text == '-' ? "\\-" : *text == '\\' ? "\\e" : "\\(aq", stream);
        else
            fputc(*text, stream);
}

static void write_item(FILE *stream, const char *prefix, const char *name, const char *operands,
                       const char *help) {
    fprintf(stream, ".TP\n\\fB%s", prefix);
    write_roff(stream, name);
    fputs("\\fR ", stream);
    write_roff(stream, operands ? operands : "");
    fputs("\n\\&", stream);
    write_roff(stream, help);
}

static void write_man(FILE *stream) {
    fprintf(stream,
            ".TH HOPSPICE 1 \"\" \"hopspice %s\"\n.SH NAME\nhopspice \\- generate, simulate and check analog "
            "Hopfield circuits\n"
            ".SH SYNOPSIS\n.B hopspice\nCOMMAND ... [options]\n.SH DESCRIPTION\n",
            hs_version());
    write_roff(stream, OPERAND_NOTES);
    fputs(".SH COMMANDS\n", stream);
    for (const CliCommand *command = commands; command->name; command++) {
        write_item(stream, "", command->name, command->operands, command_help(command).text);
        fputc('\n', stream);
    }
    fputs(".SH OPTIONS\n", stream);
    const char *group = "";
    const hs_option *option;
    for (size_t index = 0; (option = hs_option_at(index)); index++, group = option->group) {
        if (strcmp(group, option->group) != 0)
            fprintf(stream, ".SS %s\n", option->group);
        write_item(stream, "\\-\\-", option->name, option->value, option->help);
        if (option->fallback) {
            fputs(" (default ", stream);
            write_roff(stream, option->fallback);
        }
        fprintf(stream, "%s.\nFor: %s.\n", option->fallback ? ")" : "", option->commands);
    }
    fputs(".SH EXIT STATUS\n0 for success or a pass, 1 for a circuit that does not pass, 2 for bad input, 3 "
          "when the simulator failed.\n"
          ".SH SEE ALSO\n.BR ngspice (1),\nand the manual in share/doc/hopspice.\n",
          stream);
}

static bool takes_a_choice(const hs_option *option) {
    return option->value && strchr(option->value, '|') && option->value[0] >= 'a';
}

/* Where no word fits, bash offers files anyway. */
static int length_of_words(const char *choices) {
    const char *file = strstr(choices, "|FILE");
    return (int)(file ? (size_t)(file - choices) : strlen(choices));
}

static void write_bash(FILE *stream) {
    const hs_option *option;
    fputs("_hopspice() {\n  local words= option=$3\n  if ((COMP_CWORD == 1)); then\n    words='--help "
          "--version",
          stream);
    for (const CliCommand *command = commands; command->name; command++)
        fprintf(stream, " %s", command->name);
    fputs("'\n  elif [[ $2 == -* ]]; then\n    case ${COMP_WORDS[1]} in\n", stream);
    for (const CliCommand *command = commands; command->name; command++) {
        fprintf(stream, "    %s) words='--help", command->name);
        for (size_t index = 0; (option = hs_option_at(index)); index++)
            if (command_takes(command, option))
                fprintf(stream, " --%s", option->name);
        fputs("' ;;\n", stream);
    }
    fputs("    esac\n  else\n    [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}\n    case "
          "$option in\n"
          "    --opamp) [[ $2 ]] && words='TL072 LM741 LM358 OP07' ;;\n",
          stream);
    fprintf(stream, "    make) words='%s' ;;\n", WORDS(RECIPES));
    for (size_t index = 0; (option = hs_option_at(index)); index++)
        if (takes_a_choice(option))
            fprintf(stream, "    --%s) words='%.*s' ;;\n", option->name, length_of_words(option->value),
                    option->value);
    fputs("    esac\n  fi\n  mapfile -t COMPREPLY < <(compgen -W \"${words//|/ }\" -- \"$2\")\n}\ncomplete "
          "-o default -F _hopspice hopspice\n",
          stream);
}

int main(int argc, char **argv) {
    FILE *stream = argc == 3 ? fopen(argv[2], "w") : NULL;
    if (!stream)
        return 2;
    if (strcmp(argv[1], "xsd") == 0)
        network_schema_write(stream, NULL, NULL);
    else
        (strcmp(argv[1], "man") == 0 ? write_man : write_bash)(stream);
    return fclose(stream) == 0 ? 0 : 2;
}
