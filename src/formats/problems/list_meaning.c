/* QUBO lists look alike, but differ in what an entry stands for. */
#include "formats/problems/readers.h"

/* dimod's COO text may begin with "# vartype=SPIN". */
bool list_find_vartype(Span text, const char *path, Vartype *vartype, Error *error) {
    static const char SEPARATORS[] = "# \t=:,;\"";
    long number = 1;
    *vartype = VARTYPE_UNSTATED;
    for (Span line, word; span_next_line(&text, &line); number++) {
        if (!span_starts(span_trim(line), "#"))
            continue;
        while (span_next_word(&line, SEPARATORS, &word) && !span_is(word, "vartype")) {
        }
        if (!span_next_word(&line, SEPARATORS, &word))
            continue;
        if (!span_is(word, "SPIN") && !span_is(word, "BINARY"))
            return FAIL(error, "%s:%ld: the vartype is '%.*s'; only BINARY and SPIN make a QUBO problem",
                        path, number, SPAN_SHOWN(word));
        *vartype = span_is(word, "SPIN") ? VARTYPE_SPIN : VARTYPE_BINARY;
        break;
    }
    return true;
}

/* The entries off the diagonal, and those among them whose mirror image is listed too. */
static bool count_pairs(Problem *problem, size_t *pairs, size_t *mirrored, Error *error) {
    Weights listed;
    if (!weights_from_list(&listed, problem->n, &problem->terms, error))
        return false;
    for (size_t k = 0; k < problem->terms.count; k++) {
        const WeightEntry entry = problem->terms.items[k];
        *pairs += entry.row != entry.column;
        *mirrored += entry.row != entry.column && weights_at(&listed, entry.column, entry.row) != 0;
    }
    weights_free(&listed);
    return true;
}

/* D-Wave's Qubist files have the same layout, but hold a model of spins. */
static const char FOR_SPINS[] = "for variables of -1 or 1, begin the file with '# vartype=SPIN'";

/* Biq Mac and MQLib list one triangle of a symmetric Q, from 1, and mean x'Qx. So an entry off the diagonal
 * counts twice. A list of both triangles is the whole of Q. */
bool list_count_pairs_as_biq_mac(const ProblemRequest *request, size_t base, Problem *problem, Error *error) {
    size_t pairs = 0, mirrored = 0;
    if (!count_pairs(problem, &pairs, &mirrored, error))
        return FAIL_AT(error, "%s", request->path);
    if (request->layout == LAYOUT_AUTO) {
        if (mirrored == pairs)
            return true;
        if (mirrored || base == 0)
            return FAIL(error,
                        "%s: the size line is Biq Mac's, but %s; add --layout biqmac if an entry off the "
                        "diagonal counts twice, or --layout list if it counts once; %s",
                        request->path,
                        mirrored ? "some pairs are listed both ways" : "the variables begin at 0", FOR_SPINS);
        problem_assume(problem,
                       "read as Biq Mac's list, in which an entry off the diagonal counts twice; if "
                       "it counts once, add --layout list; %s",
                       FOR_SPINS);
    }
    for (size_t k = 0; k < problem->terms.count; k++)
        if (problem->terms.items[k].row != problem->terms.items[k].column)
            problem->terms.items[k].value *= 2;
    return true;
}
