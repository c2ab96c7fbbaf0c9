/* Telling a list from a matrix. Three lines of three numbers may be either, so a text is read both ways, and
 * is refused if both make sense. */
#include "formats/problems/problem_file.h"

#include "base/memory.h"
#include "base/number.h"
#include "formats/matrix/matrix.h"
#include "formats/matrix/scalars.h"
#include "formats/matrix/stored.h"
#include "formats/problems/foreign_problems.h"
#include "formats/problems/list_row.h"
#include "formats/problems/readers.h"
#include "formats/problems/tuples.h"
#include "formats/xml.h"

#include <math.h>
#include <stdlib.h>

enum { LIST_WIDTH = 3 };

/* What a matrix shows of its purpose. */
typedef struct {
    bool symmetric, triangular, zero_diagonal;
    bool like_list; /* at most three columns, the first two of them whole numbers from 0 */
} MatrixFacts;

static MatrixFacts inspect(const Weights *weights) {
    MatrixFacts facts = {weights->symmetric, true, true, weights->n > 1 && weights->n <= LIST_WIDTH};
    bool above = false, below = false;
    for (size_t i = 0; i < weights->n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++) {
            const size_t j = weight_column(row, k);
            const double value = row.values[k];
            above |= value != 0 && j > i;
            below |= value != 0 && j < i;
            facts.zero_diagonal &= value == 0 || j != i;
            facts.like_list &= j > 1 || (value >= 0 && value == floor(value));
        }
    }
    facts.triangular = !above || !below;
    return facts;
}

static bool is_usual(MatrixFacts facts, ProblemKind kind) {
    return facts.symmetric || (kind == PROBLEM_GRAPH ? facts.zero_diagonal : facts.triangular);
}

/* A matrix that is symmetric only up to rounding must not have its edges counted in both directions. */
static bool take_matrix(const Weights *weights, ProblemKind kind, Problem *problem, Error *error) {
    problem_free(problem);
    problem->n = weights->n;
    for (size_t i = 0; i < weights->n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++) {
            const size_t j = weight_column(row, k);
            const bool is_mirror = kind != PROBLEM_QUBO && weights->symmetric && j < i;
            if (row.values[k] != 0 && !is_mirror &&
                !weight_list_add(&problem->terms, i, j, row.values[k], error))
                return false;
        }
    }
    return true;
}

static bool refuse_as_ambiguous(const ProblemRequest *request, Error *error) {
    return FAIL(error,
                "%s: this could be a matrix, or a list with a line for each %s; add --layout matrix or "
                "--layout list",
                request->path, request->kind == PROBLEM_GRAPH ? "edge" : "term");
}

static bool read_stored(const Bytes *bytes, const ProblemRequest *request, Problem *problem, Error *error) {
    const bool is_graph = request->kind == PROBLEM_GRAPH;
    if (request->layout != LAYOUT_AUTO && request->layout != LAYOUT_MATRIX)
        return FAIL(error, "%s: a file of this format is read as a matrix; save a list as text or CSV",
                    request->path);
    if (!is_graph && xml_detect(bytes))
        return FAIL(error, "%s: XML holds no QUBO problem; save Q as a matrix, or as dimod's JSON",
                    request->path);
    Weights weights = {0};
    bool ok = matrix_from_stored(bytes, request->path, &request->options, &weights, error);
    const MatrixFacts facts = inspect(&weights);
    const bool is_zip = span_starts((Span){bytes->data, bytes->length}, "PK"); /* such as a workbook */
    if (ok && is_zip && request->layout == LAYOUT_AUTO && facts.like_list && !is_usual(facts, request->kind))
        ok = FAIL(error, "%s: this looks like a list; save that as CSV, or else add --layout matrix",
                  request->path);
    ok = ok && take_matrix(&weights, request->kind, problem, error);
    weights_free(&weights);
    return ok;
}

static bool read_text_matrix(Span text, const ProblemRequest *request, Weights *weights, Error *error) {
    return (!request->options.select ||
            FAIL(error, "%s: a text file holds one matrix; leave out --select", request->path)) &&
           table_ends_whole(text, request->path, error) &&
           matrix_from_text(&(Source){text, request->path, 1}, &request->options, weights, error);
}

static size_t count_rows(Span text) {
    size_t rows = 0;
    for (ListRow row = {0}; list_next_row(&text, 0, &row);)
        rows++;
    return rows;
}

/* Whose error to show where neither reading works: by the last line, which is no title. No list begins with a
 * minus. */
static bool is_shaped_like_matrix(Span text) {
    size_t numbers = 0, rows = 0;
    const bool bracketed = bracketed_detect(text), negative = span_starts(span_trim(text), "-");
    for (ListRow row = {0}; !bracketed && list_next_row(&text, 0, &row); rows++) {
        numbers = 0;
        for (size_t k = 0; k < row.count && k < MOST_CELLS; k++)
            numbers += list_cell_is_number(row.cells[k]);
    }
    return bracketed || (negative && rows <= LIST_WIDTH) ||
           (numbers > LIST_WIDTH && (numbers == MOST_CELLS || rows < 2 * numbers));
}

typedef enum { IS_LIST, IS_MATRIX, IS_EITHER } Verdict;

/* Both readings work. A list with a zero or a loop is odd, and so is a matrix of no usual shape. */
static Verdict weigh(MatrixFacts matrix, ListFacts list, ProblemKind kind) {
    if (kind != PROBLEM_GRAPH)
        return is_usual(matrix, kind) == list.is_tidy ? IS_EITHER : list.is_tidy ? IS_LIST : IS_MATRIX;
    if (matrix.zero_diagonal && (matrix.symmetric || !list.is_tidy))
        return IS_MATRIX;
    return matrix.symmetric && !list.is_tidy ? IS_EITHER : IS_LIST;
}

/* Only the matrix can be read. It may yet be a list with a slip in it, whose error is in `error`. */
static bool accept_matrix(Span text, const Weights *weights, const ProblemRequest *request, Error *error) {
    const MatrixFacts facts = inspect(weights);
    const bool is_graph = request->kind == PROBLEM_GRAPH;
    const bool may_be_list =
        facts.like_list && !bracketed_detect(text) && (is_graph || weights->n == LIST_WIDTH);
    if (weights->n == 1 && (is_graph || count_rows(text) > 1))
        return false; /* one number, with a list's entries taken for its titles */
    if (may_be_list && is_graph ? facts.zero_diagonal : is_usual(facts, request->kind))
        return true;
    if (may_be_list) {
        const Error cause = *error;
        return FAIL(error, "%.900s; if this is a matrix, add --layout matrix", cause.message);
    }
    return !is_graph ||
           FAIL(error,
                "%s: this matrix is not symmetric and has entries on its diagonal; if it is an adjacency "
                "matrix all the same, add --layout matrix",
                request->path);
}

/* pandas' to_csv(index=False) writes "0,1,2" above a matrix of 3 by 3, which then reads as four entries. */
static bool is_no_matrix_below_numbering(Span text, const ProblemRequest *request, Error *error) {
    ProblemRequest headed = *request;
    ListRow first = {0};
    list_next_row(&text, 0, &first);
    for (size_t k = 0, label; k < first.count && k < MOST_CELLS; k++)
        if (!number_parse_count(first.cells[k], &label) || label != k)
            return true;
    Weights weights = {0};
    headed.options.header = ANSWER_NO;
    const bool is_matrix = request->options.header != ANSWER_NO &&
                           read_text_matrix(text, &headed, &weights, &(Error){0}) && weights.n == first.count;
    const MatrixFacts facts = inspect(&weights);
    weights_free(&weights);
    return !is_matrix ||
           !(request->kind == PROBLEM_GRAPH ? facts.symmetric && facts.zero_diagonal
                                            : is_usual(facts, PROBLEM_QUBO)) ||
           FAIL(error,
                "%s:%ld: this could be an entry of a list, or the header of a matrix; add --layout list, or "
                "--layout matrix --header yes",
                request->path, first.number);
}

static bool read_either(Span text, const ProblemRequest *request, Problem *problem, Error *error) {
    ListFacts list;
    const bool is_list = list_read(text, request, problem, &list, error);
    if (list.is_declared ||
        (is_list && list.entries > LIST_WIDTH + 1)) /* the rows, and a header of numbers */
        return is_list;
    Weights weights = {0};
    Error matrix_error;
    if (!read_text_matrix(text, request, &weights, &matrix_error)) {
        if (!is_list && is_shaped_like_matrix(text))
            *error = matrix_error;
        /* A matrix of 3 by 3 with a slip in it can pass for a list with loops. */
        if (is_list && request->kind == PROBLEM_GRAPH && !list.is_tidy && count_rows(text) == LIST_WIDTH)
            return FAIL(error, "%.900s; if this is a list, add --layout list", matrix_error.message);
        return is_list && is_no_matrix_below_numbering(text, request, error);
    }
    const Verdict verdict = is_list ? weigh(inspect(&weights), list, request->kind) : IS_MATRIX;
    const bool ok = verdict == IS_LIST || ((verdict == IS_MATRIX || refuse_as_ambiguous(request, error)) &&
                                           (is_list || accept_matrix(text, &weights, request, error)) &&
                                           take_matrix(&weights, request->kind, problem, error));
    if (ok && is_list && verdict == IS_MATRIX)
        problem_assume(problem, "read as a matrix of %zu by %zu; if it is a list, add --layout list",
                       weights.n, weights.n);
    else if (ok && is_list && request->kind != PROBLEM_GRAPH)
        problem_assume(problem, "if this is no list but a matrix, add --layout matrix");
    weights_free(&weights);
    return ok;
}

static bool read_lines(Span text, const ProblemRequest *request, Problem *problem, Error *error) {
    if (request->layout == LAYOUT_AUTO)
        return read_either(text, request, problem, error);
    if (request->layout != LAYOUT_MATRIX)
        return list_read(text, request, problem, &(ListFacts){0}, error);
    Weights weights = {0};
    const bool ok = read_text_matrix(text, request, &weights, error) &&
                    take_matrix(&weights, request->kind, problem, error);
    weights_free(&weights);
    return ok;
}

static bool read_text(Span text, const ProblemRequest *request, Problem *problem, Error *error) {
    if (dimod_json_detect(text))
        return dimod_json_read(text, request, problem, error);
    Tuples tuples;
    if (!tuples_unpack(text, &tuples, error))
        return false;
    if (!tuples.lines)
        return read_lines(text, request, problem, error);
    ProblemRequest plain = *request;
    plain.options.header = ANSWER_NO;
    plain.layout = tuples.keyed && plain.layout != LAYOUT_BIQ_MAC ? LAYOUT_LIST : plain.layout;
    const bool ok = read_lines(span_of(tuples.lines), &plain, problem, error);
    free(tuples.lines);
    if (ok)
        return true;
    const Error cause = *error;
    return FAIL(error, "%.900s (each tuple counts as a line)", cause.message);
}

bool problem_read(const ProblemRequest *request, Problem *problem, Error *error) {
    Bytes bytes;
    bool is_stored;
    char *bare = NULL;
    *problem = (Problem){0};
    if (request->kind != PROBLEM_QUBO && request->layout == LAYOUT_BIQ_MAC)
        return FAIL(error, "--layout biqmac is for QUBO problems; Biq Mac's graphs need no option");
    bool ok = file_read(request->path, &bytes, error) &&
              stored_or_decoded(&bytes, request->path, &is_stored, error);
    Span text = {bytes.data, bytes.length};
    ok = ok &&
         (is_stored ? read_stored(&bytes, request, problem, error)
                    : foreign_problem_is_absent(text, request->path, error) &&
                          scalars_strip(&text, &bare, error) && read_text(text, request, problem, error)) &&
         (problem_normalise(problem, request->kind, error) || FAIL_AT(error, "%s", request->path));
    free(bare);
    free(bytes.data);
    return ok;
}
