/* The readers behind problem_read. Each fills a zeroed problem, which the caller frees, also on failure. */
#pragma once

#include "base/files.h"
#include "formats/problems/problem.h"

/* What a list shows beside its problem. */
typedef struct {
    bool is_declared; /* by a line such as "p edge" or "# vartype", which no matrix has */
    bool is_tidy;     /* it has no zero, and no loop in a graph; as a QUBO list, no gap or repeat either */
    size_t entries;
} ListFacts;

/* A line "i j value" for each edge or term. The text is decoded. */
bool list_read(Span text, const ProblemRequest *request, Problem *problem, ListFacts *facts, Error *error);

/* What json.dump(bqm.to_serializable(), file) writes. */
bool dimod_json_detect(Span text);
bool dimod_json_read(Span text, const ProblemRequest *request, Problem *problem, Error *error);

/* list_meaning.c: what the entries of a QUBO list stand for. `base` is the number of the first variable. */
bool list_find_vartype(Span text, const char *path, Vartype *vartype, Error *error);
bool list_count_pairs_as_biq_mac(const ProblemRequest *request, size_t base, Problem *problem, Error *error);
