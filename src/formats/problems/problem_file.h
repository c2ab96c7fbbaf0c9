/* Graphs and QUBO problems from files of any layout. */
#pragma once

#include "formats/problems/problem.h"

/* The content decides the layout, unless the request names it. The problem comes normalised. The caller frees
 * it, also on failure. */
bool problem_read(const ProblemRequest *request, Problem *problem, Error *error);
