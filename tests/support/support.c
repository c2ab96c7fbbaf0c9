#include "support/support.h"

#include "base/files.h"
#include "spice/prepare.h"

#include <ftw.h>
#include <unistd.h>

Error error;
static char scratch[] = "/tmp/hopspice_test_XXXXXX";

int scratch_enter(void **state) {
    char path[8192];
    (void)state;
    snprintf(path, sizeof path, "%s:%s", COMMAND_DIR, getenv("PATH"));
    return !mkdtemp(scratch) || chdir(scratch) || setenv("PATH", path, 1) || setenv("TMPDIR", scratch, 1) ||
           setenv("XDG_CACHE_HOME", scratch, 1) || symlink(SOURCE_DIR "/examples", "examples");
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int scratch_leave(void **state) {
    (void)state;
    return nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

_Noreturn void stop_test(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

void check_between(double value, double low, double high, const char *what, const char *file, int line) {
    if (!(value >= low && value <= high))
        stop_test(file, line, "%s is %.10g, not within [%.10g, %.10g]", what, value, low, high);
}

size_t quick_or_full(size_t quick, size_t full) {
    return getenv("HOPSPICE_FULL") ? full : quick;
}

void put_bytes(const char *path, const void *data, size_t length) {
    FILE *stream = fopen(path, "w");
    require(stream && fwrite(data, 1, length, stream) == length && fclose(stream) == 0, "cannot write %s",
            path);
}

void put_file(const char *path, const char *text) {
    put_bytes(path, text, strlen(text));
}

const char *get_file(const char *path) {
    static Bytes last;
    free(last.data);
    assert_ok(file_read(path, &last, &error));
    return last.data;
}

void fixture_load(Fixture *fixture, const char *path, const char *options) {
    char copy[1000], *rest = copy;
    *fixture = (Fixture){0};
    snprintf(copy, sizeof copy, "%s", options);
    while (rest && *rest) {
        char *value = strsep(&rest, " ");
        const OptionId id = option_find(strsep(&value, "="));
        require(id < OPTION_COUNT, "an unknown option in: %s", options);
        assert_ok(settings_set(&fixture->given, id, value, NULL, 0, &error));
    }
    assert_ok(document_load(&fixture->document, path, &fixture->given, &error));
    fixture->options =
        options_resolve("check", (Layers){.file = &fixture->document.settings, .callers = &fixture->given});
    assert_ok(setup_network(&fixture->document, &fixture->options, NULL, &fixture->network, &error));
}

void fixture_build(Fixture *fixture) {
    assert_ok(circuit_spec_prepare(&fixture->options, fixture->options.parts, NULL, &fixture->spec, &error) &&
              circuit_build(&fixture->network, &fixture->spec, NULL, &fixture->circuit, &error));
}

size_t column_named(const Circuit *circuit, const char *name) {
    const Placeholder *placeholder = circuit->netlist.vocabulary;
    while (strcmp(placeholder->name, name) != 0)
        placeholder++;
    return placeholder->index;
}

bool fixture_plan(const Fixture *fixture, Plan *plan) {
    return plan_make(&fixture->network, &fixture->options,
                     criteria_of(&fixture->options, fixture->options.parts, false), NULL, plan, &error);
}

void fixture_free(Fixture *fixture) {
    circuit_free(&fixture->circuit);
    circuit_spec_free(&fixture->spec);
    network_free(&fixture->network);
    settings_free(&fixture->given);
    document_free(&fixture->document);
}
