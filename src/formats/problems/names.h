/* Numbers for named nodes or variables, in the order in which they first appear. */
#pragma once

#include "formats/problems/problem.h"

#include <jansson.h>

/* A zeroed value is empty. */
typedef struct {
    json_t *numbers; /* an object, as a hash table */
    size_t count;
    char *lines;
    size_t length, capacity;
} Names;

/* The name's number, from 0. A new name gets the next. */
bool names_number(Names *names, Span name, size_t *number, Error *error);

/* Gives the problem its names and its size, and says how they were numbered. */
void names_hand_over(Names *names, Problem *problem);
void names_free(Names *names);
