#include "support/support.h"

#include <sys/wait.h>

Ran ran;

int shell(const char *format, ...) {
    char command[4000], line[4100];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    snprintf(line, sizeof line, "(%s\n) >.out 2>.err </dev/null", command);
    const int status = system(line); // NOLINT(cert-env33-c): the tests type commands as a user does
    free(ran.out);
    free(ran.err);
    json_decref(ran.json);
    ran.out = strdup(get_file(".out"));
    ran.err = strdup(get_file(".err"));
    ran.json = json_loads(ran.out, 0, NULL);
    ran.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    return ran.status;
}

void assert_refused(const char *command, const char *part) {
    assert_exit(2, "%s", command);
    assert_contains(ran.err, part);
    require(strchr(ran.err, '\n') == ran.err + strlen(ran.err) - 1, "not one line: %s", ran.err);
    assert_string_equal(ran.out, "");
}

double number_at(const char *format, ...) {
    char path[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);
    const json_t *value = json_at(ran.json, path);
    require(json_is_number(value) || json_is_boolean(value), "no number at %s in: %s%s", path, ran.out,
            ran.err);
    return json_is_boolean(value) ? json_is_true(value) : json_number_value(value);
}

const char *string_at(const char *path) {
    const char *text = json_string_value(json_at(ran.json, path));
    require(text, "no text at %s in: %s%s", path, ran.out, ran.err);
    return text;
}

double csv_at(size_t row, size_t column) {
    const char *at = ran.out;
    for (size_t k = 0; k <= row + column; k++) {
        at = strchr(at, k <= row ? '\n' : ',');
        require(at && at[1], "the CSV has no row %zu, column %zu", row, column);
        at++;
    }
    return strtod(at, NULL);
}
