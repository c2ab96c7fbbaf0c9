/* The cities of a travelling salesman, from a file. */
#pragma once

#include "formats/problems/problem.h"

enum { FEWEST_CITIES = 3, MOST_CITIES = 100 };

/* A zeroed value is empty. */
typedef struct {
    size_t n;
    double *distances;   /* [n * n] from the row's city to the column's; 0 on the diagonal */
    double *points;      /* [n * 2] across and up, to draw them; or NULL */
    bool are_in_degrees; /* by their heading, and yet were read as points of a plane */
} Cities;

/* From TSPLIB's format, a list of coordinates or a matrix of distances. The caller frees them, also on
 * failure. */
bool cities_read(const ProblemRequest *request, Cities *cities, Error *error);
void cities_free(Cities *cities);

/* For the readers: refuses too few or too many, and makes room. */
bool cities_init(Cities *cities, size_t n, Error *error);

/* tsplib.c */
bool tsplib_detect(Span text);
bool tsplib_read(Span text, const char *path, Cities *cities, Error *error);
