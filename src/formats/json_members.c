#include "formats/json_members.h"

#include <math.h>
#include <string.h>

bool members_have(const Members *members, const char *key) {
    return json_object_get(members->object, key) != NULL;
}

bool members_require(Members *members, const char *key, bool condition) {
    if (!condition && !members->wrong_key)
        members->wrong_key = key;
    return condition;
}

json_t *members_value(Members *members, const char *key, json_type type) {
    json_t *value = json_object_get(members->object, key);
    return members_require(members, key, value && json_typeof(value) == type) ? value : NULL;
}

const char *members_text(Members *members, const char *key) {
    return json_string_value(members_value(members, key, JSON_STRING));
}

double members_number(Members *members, const char *key) {
    const json_t *value = json_object_get(members->object, key);
    if (json_is_null(value))
        return NAN;
    members_require(members, key, json_is_number(value));
    return json_number_value(value);
}

size_t members_count(Members *members, const char *key, size_t most) {
    const json_int_t count = json_integer_value(json_object_get(members->object, key));
    return members_require(members, key, count > 0 && (unsigned long long)count <= most) ? (size_t)count : 0;
}

size_t members_choice(Members *members, const char *key, const char *const *words, size_t count) {
    const char *text = members_text(members, key);
    for (size_t k = 0; text && k < count; k++)
        if (strcmp(text, words[k]) == 0)
            return k;
    members_require(members, key, false);
    return 0;
}

bool members_check(const Members *members, const char *remedy, Error *error) {
    return !members->wrong_key ||
           FAIL(error, "\"%s\" is missing or has the wrong type or value; %s", members->wrong_key, remedy);
}
