#include "base/locale_scope.h"
#include "commands/job.h"

#include <math.h>
#include <stdlib.h>

bool hs_result_passed(const hs_result *result) {
    return result && result->passed;
}

double hs_result_number(const hs_result *result, const char *path) {
    const json_t *value = json_at(result->json, path);
    return json_is_boolean(value)  ? json_is_true(value)
           : json_is_number(value) ? json_number_value(value)
                                   : NAN;
}

const char *hs_result_string(const hs_result *result, const char *path) {
    return json_string_value(json_at(result->json, path));
}

bool hs_result_print(const hs_result *result, FILE *stream) {
    return !result->text || fputs(result->text, stream) != EOF;
}

bool hs_result_print_json(const hs_result *result, FILE *stream) {
    locale_t previous = locale_enter();
    const bool ok = json_print(result->json, stream);
    locale_leave(previous);
    return ok;
}

const char *hs_result_remarks(const hs_result *result) {
    return result->remarks ? result->remarks : "";
}

void hs_result_free(hs_result *result) {
    if (!result)
        return;
    json_decref(result->json);
    free(result->text);
    free(result->remarks);
    free(result);
}
