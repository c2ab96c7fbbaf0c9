/* Runs a job once for each of its allocations, and makes that one fail. This program defines malloc and its
 * relatives, so the allocations that libc and Jansson make for the library fail in their turn too. */
#include "base/files.h"
#include "support/support.h"

#include <dlfcn.h>
#include <errno.h>
#include <glob.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

/* ---- The allocator ---- */

#ifdef __SANITIZE_ADDRESS__
#define NEXT(name) __interceptor_##name
size_t __sanitizer_get_current_allocated_bytes(void);
#else
#define NEXT(name) __libc_##name
#endif

void *NEXT(malloc)(size_t size);
void *NEXT(calloc)(size_t count, size_t size);
void *NEXT(realloc)(void *block, size_t size);
void NEXT(free)(void *block);

/* AddressSanitizer allocates before it is ready to check anything. */
#define UNCHECKED __attribute__((no_sanitize("address", "undefined")))
#define REPLACEMENT __attribute__((visibility("default"))) UNCHECKED

static volatile struct {
    _Atomic size_t count; /* of allocations since the job began */
    size_t failing;       /* the number of the one that fails, from 1; or 0 */
    _Atomic long live_blocks;
} heap;

static _Thread_local bool spared;

#ifdef __SANITIZE_ADDRESS__
/* AddressSanitizer calls this in each new thread, and aborts if it fails. The library does not call it. */
REPLACEMENT int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes) {
    spared = true;
    int (*next)(pthread_t, pthread_attr_t *) = dlsym(RTLD_NEXT, "pthread_getattr_np");
    int reason = next(thread, attributes);
    spared = false;
    return reason;
}
#endif

UNCHECKED static bool fails_now(void) {
    if (spared || ++heap.count != heap.failing)
        return false;
    errno = ENOMEM;
    return true;
}

UNCHECKED static void *counted(void *block) {
    heap.live_blocks += block != NULL;
    return block;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's own names are reserved
REPLACEMENT void *malloc(size_t size) {
    return fails_now() ? NULL : counted(NEXT(malloc)(size));
}

REPLACEMENT void *calloc(size_t count, size_t size) {
    return fails_now() ? NULL : counted(NEXT(calloc)(count, size));
}

REPLACEMENT void *realloc(void *block, size_t size) {
    return !block ? malloc(size) : fails_now() ? NULL : NEXT(realloc)(block, size);
}

REPLACEMENT void *reallocarray(void *block, size_t count, size_t size) {
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? NULL : realloc(block, bytes);
}

REPLACEMENT void free(void *block) {
    heap.live_blocks -= block != NULL;
    NEXT(free)(block);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

/* AddressSanitizer's own strdup and realpath pass our malloc by, so there its count of bytes is used. */
static long memory_in_use(void) {
#ifdef __SANITIZE_ADDRESS__
    return (long)__sanitizer_get_current_allocated_bytes();
#else
    return heap.live_blocks;
#endif
}

/* ---- One attempt at a job ---- */

typedef struct {
    hs_status (*command)(hs_job *job, hs_result **result);
    const char *file;          /* of the weights; NULL takes two neurons from memory */
    const char *options[8][2]; /* names and values, up to a NULL */
    const char *written;       /* a file that the job writes, or NULL */
    size_t skipped;            /* allocations between two that are made to fail */
} Scenario;

typedef struct {
    char failure[1024];   /* empty after a success */
    char output[1 << 20]; /* the warnings, the text, the JSON and the written file */
} Attempt;

static void print_warning(void *stream, const char *message) {
    fprintf(stream, "%s\n", message);
}

static hs_status perform(const Scenario *scenario, hs_job *job, hs_result **result) {
    hs_status status = scenario->file ? hs_job_load(job, scenario->file)
                                      : hs_job_set_weights(job, 2, (double[]){0, 1, 1, 0});
    for (size_t k = 0; status == HS_OK && scenario->options[k][0]; k++)
        status = hs_job_add(job, scenario->options[k][0], scenario->options[k][1]);
    return status == HS_OK ? scenario->command(job, result) : status;
}

static void copy_and_remove(const char *path, FILE *stream) {
    Bytes bytes;
    assert_ok(file_read(path, &bytes, &error));
    fputs(bytes.data, stream);
    free(bytes.data);
    remove(path);
}

/* Returns the number of allocations. */
static size_t attempt_job(const Scenario *scenario, size_t failing, Attempt *attempt) {
    *attempt = (Attempt){0};
    FILE *stream = fmemopen(attempt->output, sizeof attempt->output, "w");
    require(stream && setvbuf(stream, NULL, _IONBF, 0) == 0, "cannot open a stream");
    hs_result *result = NULL;
    hs_status status = HS_BAD_INPUT;
    const char *failure = "out of memory"; /* what a NULL from hs_job_new means */

    heap.count = 0, heap.failing = failing;
    hs_job *job = hs_job_new();
    if (job) {
        hs_job_watch(job, print_warning, NULL, stream);
        status = perform(scenario, job, &result);
        failure = hs_job_error(job);
    }
    if (status == HS_OK && !(hs_result_print(result, stream) && hs_result_print_json(result, stream)))
        failure = errno == ENOMEM ? "out of memory" : "the result was not printed";
    const size_t count = heap.count;
    heap.failing = 0;

    snprintf(attempt->failure, sizeof attempt->failure, "%s", failure);
    require(status == HS_OK || (status == HS_BAD_INPUT && !result && failure[0]),
            "allocation %zu: status %d, '%s'", failing, status, failure);
    if (status == HS_OK && scenario->written)
        copy_and_remove(scenario->written, stream);
    require(!scenario->written || access(scenario->written, F_OK) != 0,
            "allocation %zu: an error, yet a file", failing);
    hs_result_free(result);
    hs_job_free(job);
    fclose(stream);
    return count;
}

/* ---- What an attempt may not leave behind ---- */

static size_t count_paths(const char *pattern) {
    glob_t found;
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static bool has_child(void) {
    return waitpid(-1, NULL, WNOHANG) >= 0;
}

enum { HANG_SECONDS = 60 }; /* after which SIGALRM ends the program */

/* Returns the output of the job when nothing fails. */
static const char *assert_each_failure_is_clean(const Scenario *scenario) {
    static Attempt whole, attempt;
    attempt_job(scenario, 0, &whole); /* also fills what libc keeps for good */
    require(!whole.failure[0], "%s", whole.failure);
    const size_t descriptors = count_paths("/proc/self/fd/*");
    const long memory = memory_in_use();
    size_t errors = 0;
    for (size_t k = 1, count = 1; k <= count + 1 + scenario->skipped; k += 1 + scenario->skipped) {
        alarm(HANG_SECONDS);
        count = attempt_job(scenario, k, &attempt);
        alarm(0);
        if (attempt.failure[0])
            require(k <= count && strstr(attempt.failure, "out of memory"), "allocation %zu: %s", k,
                    attempt.failure);
        else
            require(strcmp(attempt.output, whole.output) == 0, "allocation %zu: another result: %s", k,
                    attempt.output);
        require(memory_in_use() == memory, "allocation %zu: memory leaks", k);
        require(count_paths("/proc/self/fd/*") == descriptors, "allocation %zu: a file stays open", k);
        require(!has_child() && !count_paths("hopspice-*"), "allocation %zu: a worker is left", k);
        require(!count_paths(".hopspice-*"), "allocation %zu: a temporary file is left", k);
        errors += attempt.failure[0] != '\0';
    }
    print_message("%zu clean errors\n", errors);
    assert_true(errors > 20); /* the allocator above was in use */
    return whole.output;
}

/* ---- The jobs ---- */

TEST(each_failed_allocation_of_a_check_gives_a_clean_error_or_the_whole_result) {
    const Scenario check = {hs_check, NULL, {{"v0", "0.2,-0.5"}}};
    assert_contains(assert_each_failure_is_clean(&check), "\"verdict\": \"pass\"");
}

TEST(a_failed_allocation_drops_no_optional_key) {
    put_file("w.csv", "0,1\n1,0\n");
    const Scenario check = {
        hs_check, "w.csv", {{"v0", "0.2,-0.5"}, {"t-end", "0.1"}, {"dt", "0.01"}, {"solver", "split"}}};
    assert_contains(assert_each_failure_is_clean(&check), "\"plain_euler\"");
}

/* The text outgrows any first buffer, so that it is moved while it is written. */
TEST(a_failed_allocation_cuts_nothing_out_of_a_long_text) {
    const Scenario run = {hs_run, NULL, {{"v0", "0.2,-0.5"}, {"samples", "500"}}};
    assert_true(strlen(assert_each_failure_is_clean(&run)) > 2 * BUFSIZ);
}

TEST(a_failed_allocation_leaves_the_report_of_real_parts_whole_or_unwritten) {
    const Scenario check = {
        hs_check,
        NULL,
        {{"v0", "0.2,-0.5"}, {"t-end", "0.1"}, {"breakpoints", "1"}, {"report", "page.html"}},
        "page.html",
        quick_or_full(6, 0)};
    assert_contains(assert_each_failure_is_clean(&check), "</html>");
}

TEST(a_failed_allocation_drops_no_file_or_channel_of_a_record) {
    put_file("a.csv", "clock,CH1\n0,0.2\n0.001,0.1\n0.002,0\n");
    put_file("b.raw",
             "Plotname: Transient Analysis\nNo. Variables: 2\nNo. Points: 2\nVariables:\n0 time time\n"
             "1 CH2 voltage\nValues:\n0 0\n-0.5\n1 0.002\n-0.4\n");
    const Scenario check = {hs_check, NULL, {{"v0", "0.2,-0.5"}, {"waves", "a.csv"}, {"waves", "b.raw"}}};
    assert_contains(assert_each_failure_is_clean(&check), "\"file\": \"b.raw\"");
}

TEST_MAIN(CASE(a_failed_allocation_drops_no_file_or_channel_of_a_record),
          CASE(each_failed_allocation_of_a_check_gives_a_clean_error_or_the_whole_result),
          CASE(a_failed_allocation_drops_no_optional_key),
          CASE(a_failed_allocation_cuts_nothing_out_of_a_long_text),
          CASE(a_failed_allocation_leaves_the_report_of_real_parts_whole_or_unwritten))
