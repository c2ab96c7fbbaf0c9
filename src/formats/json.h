/* Helpers over Jansson. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* null for what is not finite. */
json_t *json_number(double value);
json_t *json_vector(size_t count, const double *values);

/* Takes over both objects. NULL if either is. */
json_t *json_merged(json_t *object, json_t *more);

/* The same for an array and its new last item. */
json_t *json_appended(json_t *array, json_t *item);

/* Takes over the object, which may be NULL, and removes those of the members "a b c" that are null. Optional
 * members are packed as null and then removed, since json_pack's "o*" and "s*" also leave out a member for
 * which memory ran out. */
json_t *json_without_nulls(json_t *object, const char *keys);

/* The value at "a.b.0", or NULL. */
const json_t *json_at(const json_t *root, const char *path);

/* NaN and "" where there is none. */
double json_number_at(const json_t *root, const char *path);
const char *json_text_at(const json_t *root, const char *path);

/* One value to a line, with the digits of json_print. Reading gives NULL for a line that is not whole. */
bool json_print_line(const json_t *root, FILE *stream);
json_t *json_read_line(FILE *stream);

/* Takes over the value, and gives it back with the digits of json_print. */
json_t *json_as_printed(json_t *root);

bool json_print(const json_t *root, FILE *stream);
