/* hopspice: analog Hopfield circuits, generated, simulated in ngspice and checked.
 *
 * Describe a job (a network and its options), hand it to a command, and read the result:
 *
 *     hs_job *job = hs_job_new();
 *     hs_result *result = NULL;
 *     if (hs_job_load(job, "weights.csv") || hs_job_set(job, "v0", "0.2,-0.5") || hs_check(job, &result))
 *         fprintf(stderr, "%s\n", hs_job_error(job));
 *
 * The library never prints unasked and never exits. Numbers use a decimal point in every locale. A job
 * belongs to one thread at a time. Simulations run in child processes, whose programs lie in the folder
 * hopspice-workers beside the library. The library never forks, so it is safe in a host that has threads.
 */
#ifndef HOPSPICE_H
#define HOPSPICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HS_API __attribute__((visibility("default")))

typedef struct hs_job hs_job;
typedef struct hs_result hs_result;

/* The values are the command's exit statuses. A circuit that fails its check is a result, not an error. */
typedef enum {
    HS_OK = 0,
    HS_BAD_INPUT = 2,        /* also a file that cannot be written, and memory that runs out */
    HS_SIMULATOR_FAILED = 3, /* ngspice crashed, stalled or stopped early */
    HS_CANCELLED = 130,      /* by hs_job_cancel */
} hs_status;

/* ---- Describing a job ---- */

/* NULL when memory runs out. */
HS_API hs_job *hs_job_new(void);
HS_API void hs_job_free(hs_job *job);

/* Takes the network from a network XML file or a matrix file. Set the options that govern reading first. */
HS_API hs_status hs_job_load(hs_job *job, const char *path);

/* Takes the network from memory: weights[i * neurons + j] is the weight from neuron j into neuron i. */
HS_API hs_status hs_job_set_weights(hs_job *job, size_t neurons, const double *weights);

/* The same from a list of entries: values[k] is the weight from neuron columns[k] into neuron rows[k].
 * Neurons count from 0 here. Entries for one place add up. */
HS_API hs_status hs_job_set_sparse_weights(hs_job *job, size_t neurons, size_t count, const size_t *rows,
                                           const size_t *columns, const double *values);

/* Sets an option by its command-line name, without the dashes. It wins over the network file's value.
 * A switch takes "yes" or "no"; a NULL value takes the option back. */
HS_API hs_status hs_job_set(hs_job *job, const char *name, const char *value);

/* The same, except that "waves" keeps its earlier values, as when it is repeated on the command line. */
HS_API hs_status hs_job_add(hs_job *job, const char *name, const char *value);

/* Sets an option to these numbers, with all their digits: a vector such as "v0", or one number. */
HS_API hs_status hs_job_set_vector(hs_job *job, const char *name, size_t count, const double *values);

/* Makes the command that runs on this job, or else the next one, end soon with HS_CANCELLED. Any thread and
 * any signal handler may call it. A study keeps its finished trials, and resumes from them. */
HS_API void hs_job_cancel(hs_job *job);

/* Why the last call on this job failed, as "place: cause; remedy". */
HS_API const char *hs_job_error(const hs_job *job);

/* ---- Commands. Each also writes the files that the job's options name. ----
 *
 * A command refuses an option that is only for other commands, unless one of those has already taken it from
 * this job. Then it warns, and passes it over. */

HS_API hs_status hs_check(hs_job *job, hs_result **result);
HS_API hs_status hs_run(hs_job *job, hs_result **result);
HS_API hs_status hs_netlist(hs_job *job, hs_result **result);
HS_API hs_status hs_info(hs_job *job, hs_result **result);
HS_API hs_status hs_plan(hs_job *job, hs_result **result);
HS_API hs_status hs_montecarlo(hs_job *job, hs_result **result);
HS_API hs_status hs_sweep(hs_job *job, hs_result **result);
HS_API hs_status hs_solve(hs_job *job, hs_result **result);

/* These need no network. `recipe` is hebb, stereo, ring, adc, maxcut, qubo, ising or tsp. */
HS_API hs_status hs_make(hs_job *job, const char *recipe, const char *const *files, size_t file_count,
                         hs_result **result);
HS_API hs_status hs_capacity(hs_job *job, hs_result **result);
HS_API hs_status hs_merge(hs_job *job, const char *const *files, size_t file_count, hs_result **result);

/* ---- Reading a result. It stays valid after its job is changed or freed. ---- */

/* False for a check whose verdict is not "pass"; true for every other result. */
HS_API bool hs_result_passed(const hs_result *result);

/* A value of the JSON form by its path: "trajectory.max_error", "circuit.final.0". True and false are
 * 1 and 0. NaN where there is no number. */
HS_API double hs_result_number(const hs_result *result, const char *path);

/* The same for text: "verdict". NULL where there is none. */
HS_API const char *hs_result_string(const hs_result *result, const char *path);

/* What the command prints, without and with --json. False if the stream could not be written. */
HS_API bool hs_result_print(const hs_result *result, FILE *stream);
HS_API bool hs_result_print_json(const hs_result *result, FILE *stream);

/* The same as strings, which the result owns. The second is NULL when memory runs out. */
HS_API const char *hs_result_text(const hs_result *result);
HS_API const char *hs_result_json(hs_result *result);

/* A table of numbers in model units, with a row for each time. The result owns it. */
typedef struct {
    const char *name;
    size_t rows, columns; /* a column for each neuron; 0 for a plain vector */
    const double *values; /* row by row */
} hs_array;

/* NULL past the last. A check has "t", "circuit_outputs", "reference_outputs" and "energies", and a run has
 * "t", "outputs" and "energies". */
HS_API const hs_array *hs_result_array(const hs_result *result, size_t index);

/* Remarks for people, where hs_result_print gives a file's content and has no room for them. Never NULL. */
HS_API const char *hs_result_remarks(const hs_result *result);

HS_API void hs_result_free(hs_result *result);

/* ---- For front ends ---- */

typedef void hs_warning_fn(void *user, const char *message);
typedef void hs_progress_fn(void *user, const char *activity, double fraction);

/* Either function may be NULL. Each activity ends with a fraction of 1, also when it fails. */
HS_API void hs_job_watch(hs_job *job, hs_warning_fn *warning, hs_progress_fn *progress, void *user);

/* One row of the option table. The library owns it, and may add members at its end. */
typedef struct {
    const char *name;
    const char *value;    /* what it takes: "NUMBER", "a|b|c"; NULL for a switch */
    const char *fallback; /* the default, or NULL where the help explains it */
    const char *group;
    const char *commands; /* those that take it, separated by spaces */
    const char *help;
} hs_option;

/* NULL past the last option. */
HS_API const hs_option *hs_option_at(size_t index);

HS_API const char *hs_version(void);

/* Starts the simulator to ask it: "ngspice-39". False if it does not run. */
HS_API bool hs_simulator_version(char *text, size_t size);

#ifdef __cplusplus
}
#endif

#endif
