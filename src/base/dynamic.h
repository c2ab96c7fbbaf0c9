/* Libraries that most jobs never need, and that would slow every start if they were linked. */
#pragma once

#include "base/error.h"

typedef struct {
    void *slot; /* the address of a function pointer */
    const char *name;
} DynamicFunction;

/* For a struct whose members are named as the functions are. */
// NOLINTBEGIN(bugprone-macro-parentheses): `name` is a declarator.
#define DYNAMIC_MEMBER(name) __typeof__(name) *name
#define DYNAMIC_FUNCTION(table, name)                                                                        \
    { &(table).name, #name }
// NOLINTEND(bugprone-macro-parentheses)

/* The library stays loaded. */
bool dynamic_load(const char *library, const DynamicFunction *functions, size_t count, Error *error);
