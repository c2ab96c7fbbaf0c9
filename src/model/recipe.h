/* What a network file keeps of the problem that it was made from, so that the answer can be read back. */
#pragma once

#include "base/text.h"
#include "model/weights.h"
#include "options/choices.h"

typedef struct {
    char *name;   /* one plain line */
    int8_t *bits; /* [rows * columns] of +1 and -1, row by row */
} Pattern;

/* A zeroed value is empty. */
typedef struct {
    size_t rows, columns;
    bool bottom_up; /* the first row is the lowest when drawn */
    Pattern *items;
    size_t count, capacity;
} Patterns;

/* A zeroed value is no recipe. */
typedef struct {
    RecipeKind kind;
    Patterns patterns; /* such as the pictures that a memory stores */
    WeightList terms;  /* such as a graph's edges, or an objective's coefficients */
    double offset;     /* the objective's constant */
    char *names;       /* a line for each neuron's node or variable; or NULL */
    double *points;    /* [point_count * 2] where its cities lie, across and up; or NULL */
    size_t point_count;
    bool maximize;
} Recipe;

const char *recipe_name(RecipeKind kind);
RecipeKind recipe_find(const char *name); /* ignores case; RECIPE_NONE if there is no such recipe */
void recipe_free(Recipe *recipe);

/* Appends a pattern that is all off, and returns its bits. An empty name becomes its number. */
int8_t *patterns_add(Patterns *patterns, Span name, Error *error);
void patterns_free(Patterns *patterns);

/* The index in the bits of the pixel that is drawn at this row, counted from the top. */
size_t patterns_pixel(const Patterns *patterns, size_t row, size_t column);
