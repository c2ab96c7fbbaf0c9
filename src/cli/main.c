/* The hopspice command: a client of hopspice.h like any other. */
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/terminal.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

enum { EXIT_NOT_PASSED = 1 };

static bool asks_for_help(int count, char **words) {
    for (int at = 0; at < count && strcmp(words[at], "--") != 0; at++)
        if (strcmp(words[at], "--help") == 0 || strcmp(words[at], "-h") == 0)
            return true;
    return false;
}

static bool has_one_network(const CliCommand *command, const Arguments *arguments) {
    if (arguments->operand_count == 0)
        fprintf(stderr, "%s: the network is missing; usage: hopspice %s %s [options]\n", command->name,
                command->name, command->operands);
    else if (arguments->operand_count > 1)
        fprintf(stderr, "%s: %s takes one network file; a list of values has commas and no spaces\n",
                arguments->operands[1], command->name);
    return arguments->operand_count == 1;
}

static int print_result(const CliCommand *command, const Arguments *arguments, const hs_result *result) {
    const bool printed = arguments->json
                             ? hs_result_print_json(result, stdout)
                             : (arguments->quiet && command->is_verdict) || hs_result_print(result, stdout);
    if (!printed || fflush(stdout) != 0) {
        fprintf(stderr, "standard output: cannot write: %s\n", strerror(errno));
        return HS_BAD_INPUT;
    }
    return hs_result_passed(result) ? 0 : EXIT_NOT_PASSED;
}

static int perform(const CliCommand *command, int count, char **words, hs_job *job) {
    Arguments arguments;
    Terminal terminal;
    hs_result *result = NULL;
    if (!arguments_parse(command, count, words, job, &arguments) || !has_one_network(command, &arguments))
        return HS_BAD_INPUT;
    if (!arguments.quiet)
        terminal_watch(&terminal, job);
    hs_status status =
        hs_job_load(job, strcmp(arguments.operands[0], "-") == 0 ? "/dev/stdin" : arguments.operands[0]);
    if (status == HS_OK)
        status = command->perform(job, &result);
    if (status != HS_OK) {
        fprintf(stderr, "%s\n", hs_job_error(job));
        return (int)status;
    }
    const int exit_status = print_result(command, &arguments, result);
    hs_result_free(result);
    return exit_status;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        help_print(NULL, stderr);
        return HS_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("hopspice %s\n", hs_version());
        return 0;
    }
    const bool help_command = strcmp(argv[1], "help") == 0;
    const CliCommand *command = command_find(argv[help_command && argc > 2 ? 2 : 1]);
    if (help_command || asks_for_help(argc - 1, argv + 1)) {
        help_print(command, stdout);
        return 0;
    }
    if (!command) {
        arguments_refuse_command(argv[1]);
        return HS_BAD_INPUT;
    }
    signal(SIGXFSZ, SIG_IGN); /* a size limit is then a failed write like any other */
    hs_job *job = hs_job_new();
    if (!job) {
        fputs("hopspice: out of memory\n", stderr);
        return HS_BAD_INPUT;
    }
    const int status = perform(command, argc - 2, argv + 2, job);
    hs_job_free(job);
    return status;
}
