/* Picks among a file's variables, sheets or attributes.
 * It takes the one that --select names, or else the only one that suits. */
#pragma once

#include "base/error.h"

typedef struct {
    const char *wanted; /* or NULL */
    size_t suitable, index;
    bool found;
    char listed[300], others[200];
} Choice;

void choice_offer(Choice *choice, size_t index, const char *name, bool suits);
bool choice_settle(const Choice *choice, const char *noun, Error *error);
