/* One seeded problem, written in each layout, must give one network. The values are quarters, so that every
 * layout holds them exactly. */
#include "base/random.h"
#include "support/support.h"

enum { LEAST = 5, MOST = 24, BLOCK = 4 }; /* variables; columns on one screen */

/* The terms q[i][j] with i <= j. A graph has none on the diagonal. */
typedef struct {
    size_t n, entries;
    bool is_graph;
    double q[MOST][MOST];
} Seeded;

/* Each variable is tied to the one before it, so that names first appear in their order. */
static Seeded draw_problem(uint64_t seed, bool is_graph) {
    Random random = {seed};
    Seeded problem = {.n = LEAST + random_below(&random, MOST - LEAST + 1), .is_graph = is_graph};
    const size_t sparseness = 1 + random_below(&random, 6);
    for (size_t j = 0; j < problem.n; j++)
        for (size_t i = 0; i + is_graph <= j; i++)
            if (i + 1 == j || !random_below(&random, sparseness)) {
                problem.q[i][j] =
                    (double)(1 + random_below(&random, 40)) / (random_below(&random, 3) ? 4 : -4);
                problem.entries++;
            }
    return problem;
}

typedef struct {
    const char *head; /* @ and $ stand for the counts of variables and entries, */
    const char *line; /* I, J and V for an entry, and W for its value with a decimal comma */
    const char *tail;
    size_t base;
    double pair_factor; /* on the values off the diagonal */
} ListLayout;

static void fill_in(FILE *stream, const char *form, const char *marks, const double *values) {
    for (; *form; form++) {
        const char *mark = strchr(marks, *form);
        char text[32] = {*form};
        if (mark)
            snprintf(text, sizeof text, "%.17g", values[mark - marks]);
        if (*form == 'W' && strchr(text, '.'))
            *strchr(text, '.') = ',';
        fputs(text, stream);
    }
}

static void write_list(FILE *stream, const Seeded *problem, const ListLayout *layout) {
    fill_in(stream, layout->head, "@$", (double[]){(double)problem->n, (double)problem->entries});
    for (size_t j = 0; j < problem->n; j++)
        for (size_t i = 0; i <= j; i++) {
            const double value = problem->q[i][j] * (i == j ? 1 : layout->pair_factor);
            if (value != 0)
                fill_in(stream, layout->line, "IJVW",
                        (double[]){(double)(i + layout->base), (double)(j + layout->base), value, value});
        }
    fputs(layout->tail, stream);
}

static const ListLayout GRAPH_LISTS[] = {
    {"@ $\n", "I J V\n", "", 1, 1},
    {"@ $ tag\r\n", "J I V \r\n", "", 1, 1},
    {"c seeded\np edge @ $\n", "e I J V\n", "", 1, 1},
    {"", "I J V\n", "", 0, 1},
    {"# both ways\n", "I\tJ\tV\nJ\tI\tV\n", "", 1, 1},
    {"", "I J {'colour': 'red', 'weight': V}\n", "", 0, 1},
    {"", "nI nJ {'weight': np.float64(V)}\n", "", 0, 1},
    {"", "(0, I) (0, J) V\n", "", 0, 1},
    {"source,target,weight\n", "town I,town J,V\n", "", 0, 1},
    {"from;to;weight\n", "I;J;W\n", "", 1, 1},
    {"edges = [", "(I, J, V), ", "]", 0, 1},
    {"", "  (I, J)\tV\n  (J, I)\tV\n", "", 0, 1},
    {"%%MatrixMarket matrix coordinate real symmetric\n@ @ $\n", "J I V\n", "", 1, 1},
};

static const ListLayout QUBO_LISTS[] = {
    {"p qubo 0 @ 0 $\n", "I J V\n", "", 0, 1},
    {"@ $\n", "I J V\n", "", 1, 0.5},
    {"# vartype=BINARY\n", "I J V\n", "", 0, 1},
    {"", "J I V\n", "", 0, 1},
    {"", "xI xJ V\n", "", 0, 1},
    {"i,j,value\n", "I,J,V\n", "", 1, 1},
    {"Q = {", "(I, J): V,\n", "}\n", 0, 1},
    {"%%MatrixMarket matrix coordinate real symmetric\n@ @ $\n", "J I V\n", "", 1, 0.5},
};

typedef enum {
    UPPER_CSV,
    SPACED,
    PANDAS_CSV,
    NUMPY,
    MATLAB_PRINT,
    PANDAS_PRINT,
    MATRIX_LAYOUTS
} MatrixLayout;

static double matrix_entry(const Seeded *problem, MatrixLayout layout, size_t i, size_t j) {
    if (layout == UPPER_CSV || i == j)
        return problem->q[i][j];
    return (problem->q[i][j] + problem->q[j][i]) / (problem->is_graph ? 1 : 2);
}

static void write_block(FILE *stream, const Seeded *problem, MatrixLayout layout, size_t first, size_t end) {
    const bool labelled = layout == PANDAS_CSV || layout == PANDAS_PRINT;
    const char *gap = layout == UPPER_CSV || layout == PANDAS_CSV ? "," : "  ";
    if (layout == MATLAB_PRINT)
        fprintf(stream, "\n  Columns %zu through %zu\n\n", first + 1, end);
    for (size_t j = first; labelled && j < end; j++)
        fprintf(stream, "%s%zu%s", gap, j, j + 1 < end ? "" : end < problem->n ? "  \\\n" : "\n");
    for (size_t i = 0; i < problem->n; i++) {
        if (labelled)
            fprintf(stream, "%zu%s", i, gap);
        if (layout == NUMPY)
            fputs(i ? " [" : "[[", stream);
        for (size_t j = first; j < end; j++)
            fprintf(stream, "%s%.4f",
                    j == first                          ? ""
                    : layout == NUMPY && j % BLOCK == 0 ? "\n  "
                                                        : gap,
                    matrix_entry(problem, layout, i, j));
        fputs(layout != NUMPY ? "\n" : i + 1 < problem->n ? "]\n" : "]]\n", stream);
    }
}

static void write_matrix(FILE *stream, const Seeded *problem, MatrixLayout layout) {
    const size_t n = problem->n, width = layout >= MATLAB_PRINT ? BLOCK : n;
    for (size_t first = 0; first < n; first += width)
        write_block(stream, problem, layout, first, first + width < n ? first + width : n);
}

/* With x = (s + 1)/2, q x is q s/2 + q/2, and q x y is q (s t + s + t + 1)/4. The labels run backwards. */
static void write_spins_as_json(FILE *stream, const Seeded *problem) {
    const size_t n = problem->n;
    json_t *labels = json_array(), *linear = json_array(), *pairs = json_array(), *heads = json_array(),
           *tails = json_array();
    double offset = 0;
    for (size_t i = n; i--;) {
        double field = problem->q[i][i] / 2;
        offset += field;
        for (size_t j = 0; j < n; j++) {
            field += i == j ? 0 : (problem->q[i][j] + problem->q[j][i]) / 4;
            if (j <= i || problem->q[i][j] == 0)
                continue;
            offset += problem->q[i][j] / 4;
            json_array_append_new(pairs, json_real(problem->q[i][j] / 4));
            json_array_append_new(heads, json_integer((json_int_t)(n - 1 - i)));
            json_array_append_new(tails, json_integer((json_int_t)(n - 1 - j)));
        }
        json_array_append_new(labels, json_integer((json_int_t)i));
        json_array_append_new(linear, json_real(field));
    }
    json_t *model = json_pack("{ss sf so so so so so}", "variable_type", "SPIN", "offset", offset,
                              "variable_labels", labels, "linear_biases", linear, "quadratic_biases", pairs,
                              "quadratic_head", heads, "quadratic_tail", tails);
    json_dumpf(model, stream, 0);
    json_decref(model);
}

static void make_network(const Seeded *problem, size_t layout, Fixture *made) {
    FILE *stream = fopen("problem", "w");
    require(stream, "cannot write");
    if (layout < MATRIX_LAYOUTS)
        write_matrix(stream, problem, (MatrixLayout)layout);
    else if (problem->is_graph)
        write_list(stream, problem, &GRAPH_LISTS[layout - MATRIX_LAYOUTS]);
    else if (layout - MATRIX_LAYOUTS < COUNT_OF(QUBO_LISTS))
        write_list(stream, problem, &QUBO_LISTS[layout - MATRIX_LAYOUTS]);
    else
        write_spins_as_json(stream, problem);
    fclose(stream);
    require(shell("hopspice make %s problem -o made.xml", problem->is_graph ? "maxcut" : "qubo") == 0, "%s%s",
            ran.err, get_file("problem"));
    fixture_load(made, "made.xml", "");
}

static bool holds_problem(const Recipe *recipe, const Seeded *problem) {
    Seeded left = *problem;
    for (size_t k = 0; k < recipe->terms.count; k++)
        left.q[recipe->terms.items[k].row][recipe->terms.items[k].column] -= recipe->terms.items[k].value;
    bool same = recipe->offset == 0;
    for (size_t k = 0; k < (size_t)MOST * MOST; k++)
        same &= left.q[k / MOST][k % MOST] == 0;
    return same;
}

static bool is_same_network(const Fixture *first, const Fixture *second) {
    bool same = true;
    for (size_t i = 0; i < first->network.n; i++) {
        same &= first->network.bias[i] == second->network.bias[i];
        for (size_t j = 0; j < first->network.n; j++)
            same &= weights_at(&first->document.weights, i, j) == weights_at(&second->document.weights, i, j);
    }
    return same;
}

static void assert_one_network(bool is_graph, size_t layouts) {
    for (uint64_t seed = 1; seed <= quick_or_full(10, 200); seed++) {
        const Seeded problem = draw_problem(seed, is_graph);
        Fixture first, other;
        make_network(&problem, 0, &first);
        for (size_t layout = 0; layout < layouts; layout++) {
            make_network(&problem, layout, &other);
            require(other.network.n == problem.n && holds_problem(&other.document.recipe, &problem) &&
                        is_same_network(&first, &other),
                    "seed %d, layout %zu:\n%s", (int)seed, layout, get_file("problem"));
            fixture_free(&other);
        }
        fixture_free(&first);
    }
}

TEST(a_graph_gives_one_network_in_every_layout) {
    assert_one_network(true, MATRIX_LAYOUTS + COUNT_OF(GRAPH_LISTS));
}

TEST(a_qubo_problem_gives_one_network_in_every_layout) {
    assert_one_network(false, MATRIX_LAYOUTS + COUNT_OF(QUBO_LISTS) + 1);
}

TEST_MAIN(CASE(a_graph_gives_one_network_in_every_layout),
          CASE(a_qubo_problem_gives_one_network_in_every_layout))
