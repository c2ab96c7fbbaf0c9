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

static bool has_its_operands(const CliCommand *command, const Arguments *arguments) {
    if (arguments->operand_count < command->least_operands)
        fprintf(stderr, "%s: %s; usage: hopspice %s %s [options]\n", command->name,
                command->on_network ? "the network is missing" : "an operand is missing", command->name,
                command->operands);
    else if (arguments->operand_count > command->most_operands)
        fprintf(stderr, "%s: %s takes no further operand; a list of values has commas and no spaces\n",
                arguments->operands[command->most_operands], command->name);
    return arguments->operand_count >= command->least_operands &&
           arguments->operand_count <= command->most_operands;
}

static hs_status dispatch(const CliCommand *command, const Arguments *arguments, hs_job *job,
                          hs_result **result) {
    if (command->on_operands)
        return command->on_operands(job, (const char *const *)arguments->operands, arguments->operand_count,
                                    result);
    if (!arguments->operand_count)
        return command->on_network(job, result);
    const char *path = arguments->operands[0];
    const hs_status status = hs_job_load(job, strcmp(path, "-") == 0 ? "/dev/stdin" : path);
    return status == HS_OK ? command->on_network(job, result) : status;
}

static int print_result(const CliCommand *command, const Arguments *arguments, const hs_result *result) {
    const bool printed = arguments->json
                             ? hs_result_print_json(result, stdout)
                             : (arguments->quiet && command->is_verdict) || hs_result_print(result, stdout);
    if (!printed || fflush(stdout) != 0) {
        fprintf(stderr, "standard output: cannot write: %s\n", strerror(errno));
        return HS_BAD_INPUT;
    }
    if (!arguments->json && !arguments->quiet)
        fputs(hs_result_remarks(result), stderr);
    return hs_result_passed(result) ? 0 : EXIT_NOT_PASSED;
}

static int perform(const CliCommand *command, int count, char **words, hs_job *job) {
    Arguments arguments;
    Terminal terminal;
    hs_result *result = NULL;
    if (!arguments_parse(command, count, words, job, &arguments) || !has_its_operands(command, &arguments))
        return HS_BAD_INPUT;
    if (!arguments.quiet)
        terminal_watch(&terminal, job);
    const hs_status status = dispatch(command, &arguments, job, &result);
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
        char simulator[32];
        printf("hopspice %s with %s\n", hs_version(),
               hs_simulator_version(simulator, sizeof simulator) ? simulator
                                                                 : "an ngspice that does not start");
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
