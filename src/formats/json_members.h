/* Typed reading of a JSON object. A member that is missing or has another type reads as zero and is
 * remembered, so that a reader can take all its members and then check once. */
#pragma once

#include "base/error.h"
#include "formats/json.h"

typedef struct {
    const json_t *object;
    const char *wrong_key; /* the first member that could not be read, or NULL */
} Members;

bool members_have(const Members *members, const char *key);

/* The value is borrowed. */
json_t *members_value(Members *members, const char *key, json_type type);
const char *members_text(Members *members, const char *key);

/* null reads as NaN. */
double members_number(Members *members, const char *key);

/* A whole number from 1 to `most`. */
size_t members_count(Members *members, const char *key, size_t most);

/* The position of the member's text among `count` words. */
size_t members_choice(Members *members, const char *key, const char *const *words, size_t count);

/* Marks the member as wrong unless the condition holds. Returns the condition. */
bool members_require(Members *members, const char *key, bool condition);

/* Fails if any member was wrong. The caller adds the place. */
bool members_check(const Members *members, const char *remedy, Error *error);
