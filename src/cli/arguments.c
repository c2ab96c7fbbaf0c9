#include "cli/arguments.h"

#include "base/guess.h"

#include <string.h>

void arguments_refuse_command(const char *name) {
    Guess guess = {0};
    for (const CliCommand *command = commands; command->name; command++)
        guess_consider(&guess, name, command->name);
    if (guess.name)
        fprintf(stderr, "%s: there is no such command; did you mean %s?\n", name, guess.name);
    else
        fprintf(stderr, "%s: there is no such command; see hopspice --help\n", name);
}

static const hs_option *find_option(const CliCommand *command, const char *word) {
    char name[LONGEST_NAME + 1];
    const char *typed = strcmp(word, "-o") == 0 ? "output" : word + (word[1] == '-' ? 2 : 1);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(typed, "="), typed);
    Guess guess = {0};
    const hs_option *option;
    for (size_t index = 0; (option = hs_option_at(index)); index++) {
        if (strcmp(option->name, name) == 0 && typed != word + 1)
            return option;
        if (command_takes(command, option))
            guess_consider(&guess, name, option->name);
    }
    fprintf(stderr, "%.*s: there is no such option; ", (int)strcspn(word, "=\n"), word);
    if (guess.name)
        fprintf(stderr, "did you mean --%s?\n", guess.name);
    else
        fprintf(stderr, "see hopspice %s --help\n", command->name);
    return NULL;
}

static bool is_yes(const char *value) {
    return strchr("yYtT1", value[0]) != NULL;
}

/* Of other options the last counts; of these, users would expect both to. */
static bool drops_a_list(const hs_option *option, Arguments *arguments) {
    static const char *const lists[] = {"vary", "pulses", "pwl", "sbatch"};
    for (unsigned k = 0; k < sizeof lists / sizeof *lists; k++) {
        if (strcmp(option->name, lists[k]) != 0)
            continue;
        if (arguments->lists_given & 1U << k) {
            fprintf(stderr, "--%s: it is given twice; %s\n", option->name,
                    k ? "put all its items in one value" : "a sweep varies one setting");
            return true;
        }
        arguments->lists_given |= 1U << k;
    }
    return false;
}

/* `at` moves on past a value that stands in a word of its own. */
static bool parse_option(const CliCommand *command, int count, char **words, int *at, hs_job *job,
                         Arguments *arguments) {
    const hs_option *option = find_option(command, words[*at]);
    if (!option || drops_a_list(option, arguments))
        return false;
    const char *equals = strchr(words[*at], '='), *value = equals ? equals + 1 : "yes";
    if (option->value && !equals) {
        if (*at + 1 == count || strncmp(words[*at + 1], "--", 2) == 0) {
            fprintf(stderr, "--%s: the value is missing; it takes %s\n", option->name, option->value);
            return false;
        }
        value = words[++*at];
    }
    if (hs_job_add(job, option->name, value) != HS_OK) {
        fprintf(stderr, "%s\n", hs_job_error(job));
        return false;
    }
    if (strcmp(option->name, "json") == 0)
        arguments->json = is_yes(value);
    if (strcmp(option->name, "quiet") == 0)
        arguments->quiet = is_yes(value);
    return true;
}

bool arguments_parse(const CliCommand *command, int count, char **words, hs_job *job, Arguments *arguments) {
    *arguments = (Arguments){.operands = words};
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (options_ended || words[at][0] != '-' || !words[at][1])
            words[arguments->operand_count++] = words[at];
        else if (strcmp(words[at], "--") == 0)
            options_ended = true;
        else if (!parse_option(command, count, words, &at, job, arguments))
            return false;
    }
    return true;
}
