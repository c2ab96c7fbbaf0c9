/* A program written against release 1.0.0. It is compiled with that release's header, and calls every
 * function in it. Usage: client OPTIONS NETWORK SHARD SHARD */
#include "hopspice.h"

#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "this no longer holds: %s\n", what);
    exit(1);
}
#define REQUIRE(condition) require(condition, #condition)

static bool has_all(const char *list, char *wanted, const char *separator) {
    for (char *word; (word = strsep(&wanted, separator));)
        if (!strstr(list, word))
            return false;
    return true;
}

/* A line has the name, the value, the default and the commands, with tabs between them and - for none. */
static void require_option(char *line) {
    const char *name = strsep(&line, "\t");
    char *value = strsep(&line, "\t"), *fallback = strsep(&line, "\t"), *commands = strsep(&line, "\n");
    size_t index = 0;
    while (hs_option_at(index) && strcmp(hs_option_at(index)->name, name) != 0)
        index++;
    const hs_option *option = hs_option_at(index);
    require(option && option->group && option->help && has_all(option->commands, commands, " ") &&
                has_all(option->value ? option->value : "-", value, "|") &&
                strcmp(option->fallback ? option->fallback : "-", fallback) == 0,
            name);
}

static void count_warning(void *count, const char *message) {
    *(int *)count += message[0] != '\0';
}

/* Frees the result. */
static double number_of(hs_status status, hs_result **result, const char *path) {
    REQUIRE(status == HS_OK);
    const double number = hs_result_number(*result, path);
    hs_result_free(*result);
    return number;
}

static void use_a_network(const char *path) {
    hs_job *job = hs_job_new();
    hs_result *result = NULL;
    int warnings = 0;
    hs_job_watch(job, count_warning, NULL, &warnings);
    REQUIRE(hs_job_set(job, "gain", "-1") == HS_BAD_INPUT && strstr(hs_job_error(job), "gain"));
    REQUIRE(hs_job_set_weights(job, 1, (double[]){0.5}) == HS_OK);
    REQUIRE(number_of(hs_info(job, &result), &result, "critical_gain") == 2);
    REQUIRE(number_of(hs_netlist(job, &result), &result, "neurons") == 1 && warnings == 1);
    REQUIRE(hs_job_load(job, path) == HS_OK && hs_check(job, &result) == HS_OK);
    REQUIRE(hs_result_passed(result) && strcmp(hs_result_string(result, "verdict"), "pass") == 0);
    REQUIRE(hs_result_print(result, stdout) && hs_result_print_json(result, stdout));
    REQUIRE(hs_result_remarks(result) != NULL);
    hs_result_free(result);
    REQUIRE(number_of(hs_run(job, &result), &result, "final.0") < -0.57);
    REQUIRE(hs_job_set(job, "trials", "2") == HS_OK);
    REQUIRE(number_of(hs_montecarlo(job, &result), &result, "trials") == 2);
    REQUIRE(hs_job_set(job, "trials", NULL) == HS_OK && hs_job_set(job, "vary", "gain=1.2:2:3") == HS_OK);
    REQUIRE(number_of(hs_sweep(job, &result), &result, "rows.2.value") == 2);
    hs_job_free(job);
}

int main(int count, char **words) {
    char line[400];
    FILE *options = count == 5 ? fopen(words[1], "r") : NULL;
    REQUIRE(options != NULL);
    while (fgets(line, sizeof line, options))
        require_option(line);
    fclose(options);
    REQUIRE(hs_version()[0] && hs_simulator_version(line, sizeof line) && strstr(line, "ngspice-"));
    use_a_network(words[2]);

    hs_job *job = hs_job_new();
    hs_result *result = NULL;
    REQUIRE(number_of(hs_merge(job, (const char *const *)words + 3, 2, &result), &result, "trials") == 4);
    REQUIRE(hs_job_set(job, "neurons", "20") == HS_OK);
    REQUIRE(number_of(hs_make(job, "ring", NULL, 0, &result), &result, "neurons") == 20);
    REQUIRE(number_of(hs_capacity(job, &result), &result, "rows.0.patterns") == 2);
    hs_job_free(job);
    return 0;
}
