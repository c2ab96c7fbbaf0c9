#include "commands/result.h"

#include "base/locale_scope.h"
#include "base/text.h"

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

const char *hs_result_text(const hs_result *result) {
    return result->text ? result->text : "";
}

static bool write_json(FILE *stream, const void *result, Error *error) {
    (void)error;
    return hs_result_print_json(result, stream);
}

const char *hs_result_json(hs_result *result) {
    Error ignored;
    if (!result->json_text)
        result->json_text = text_written(write_json, result, &ignored);
    return result->json_text;
}

void result_take_array(hs_result *result, const char *name, size_t rows, size_t columns, double **values) {
    hs_array *array = result->arrays;
    while (array->name)
        array++;
    *array = (hs_array){name, rows, columns, *values};
    *values = NULL;
}

const hs_array *hs_result_array(const hs_result *result, size_t index) {
    return index < MOST_ARRAYS && result->arrays[index].name ? &result->arrays[index] : NULL;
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
    free(result->json_text);
    for (size_t k = 0; k < MOST_ARRAYS; k++)
        free((void *)result->arrays[k].values);
    free(result);
}
