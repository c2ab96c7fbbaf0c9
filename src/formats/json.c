#include "formats/json.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>

json_t *json_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_appended(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *json_vector(size_t count, const double *values) {
    json_t *array = json_array();
    for (size_t k = 0; k < count; k++)
        array = json_appended(array, json_number(values[k]));
    return array;
}

json_t *json_merged(json_t *object, json_t *more) {
    if (json_object_update_new(object, more) == 0)
        return object;
    json_decref(object);
    return NULL;
}

typedef struct {
    char text[200];
} Key;

static Key key_of(Span word) {
    Key key;
    snprintf(key.text, sizeof key.text, "%.*s", (int)word.length, word.at);
    return key;
}

json_t *json_without_nulls(json_t *object, const char *keys) {
    for (Span rest = span_of(keys), word; span_next_word(&rest, " ", &word);) {
        const Key key = key_of(word);
        if (json_is_null(json_object_get(object, key.text)))
            json_object_del(object, key.text);
    }
    return object;
}

const json_t *json_at(const json_t *root, const char *path) {
    size_t index;
    for (Span rest = span_of(path), key; root && span_next_word(&rest, ".", &key);)
        root = json_is_array(root) && number_parse_count(key, &index)
                   ? json_array_get(root, index)
                   : json_object_get(root, key_of(key).text);
    return root;
}

bool json_print(const json_t *root, FILE *stream) {
    return json_dumpf(root, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(15)) == 0 &&
           fputc('\n', stream) != EOF;
}

double json_number_at(const json_t *root, const char *path) {
    const json_t *value = json_at(root, path);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *json_text_at(const json_t *root, const char *path) {
    const char *text = json_string_value(json_at(root, path));
    return text ? text : "";
}

bool json_print_line(const json_t *root, FILE *stream) {
    return json_dumpf(root, stream, JSON_COMPACT | JSON_REAL_PRECISION(15)) == 0 &&
           fputc('\n', stream) != EOF;
}

json_t *json_read_line(FILE *stream) {
    char *line = NULL;
    size_t capacity = 0;
    const ssize_t length = getline(&line, &capacity, stream);
    json_t *json = length > 0 && line[length - 1] == '\n' ? json_loadb(line, (size_t)length, 0, NULL) : NULL;
    free(line);
    return json;
}

json_t *json_as_printed(json_t *root) {
    char *text = json_dumps(root, JSON_COMPACT | JSON_REAL_PRECISION(15));
    json_t *printed = text ? json_loads(text, 0, NULL) : NULL;
    free(text);
    json_decref(root);
    return printed;
}
