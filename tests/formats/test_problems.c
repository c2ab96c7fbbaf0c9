#include "formats/problems/problem_file.h"
#include "support/support.h"

/* As "NEURONS: i j value, ... + OFFSET", counted from 1 and sorted. */
static void assert_problem(ProblemKind kind, const char *text, const char *expected, const char *warning) {
    Problem problem;
    Weights terms;
    char found[400];
    put_file("g", text);
    require(problem_read(&(ProblemRequest){.path = "g", .kind = kind}, &problem, &error), "%s for:\n%s",
            error.message, text);
    assert_ok(weights_from_list(&terms, problem.n, &problem.terms, &error));
    char *end = found + sprintf(found, "%zu:", problem.n);
    for (size_t i = 0; i < problem.n; i++)
        for (size_t j = 0; j < problem.n; j++)
            if (weights_at(&terms, i, j) != 0)
                end += sprintf(end, "%s %zu %zu %g", end[-1] == ':' ? "" : ",", i + 1, j + 1,
                               weights_at(&terms, i, j));
    if (problem.offset != 0)
        sprintf(end, " + %g", problem.offset);
    require(strcmp(found, expected) == 0, "%s, not %s, from:\n%s", found, expected, text);
    require(warning[0] ? strstr(problem.assumed, warning) != NULL : !problem.assumed[0], "'%s' for:\n%s",
            problem.assumed, text);
    weights_free(&terms);
    problem_free(&problem);
}

static const char NAMED[] = "names become neurons", AS_MATRIX[] = "read as a matrix";

TEST(a_weighted_path_reads_the_same_however_it_was_saved) {
    static const char *const forms[][2] = {
        {"3 2 J\n1 2 2\n2 3 0.5\n", ""},
        {"% konect\n1\t2\t2\n2\t3\t0.5 # last\n", ""},
        {"1;2;2\r\n2;3;0,5\r\n", ""},
        {"0 1 {'weight': np.float64(2.0), 'at': (1, 2)}\n1 2 {'label': 'a, b: }', 'weight': 0.5}\n", ""},
        {"c e {'weight': 2}\ne p {'weight': 0.5}\n", NAMED},
        {"(0, 0) (0, 1) {'weight': 2}\n(0, 1) (1, 1) {'weight': 0.5}\n", NAMED},
        {"New York,Los Angeles,2\nLos Angeles,\"Austin, TX\",0.5\n", NAMED},
        {"a A 2\nA b 0.5\n", NAMED},
        {"900001 900002 2\n900002 900003 0.5\n", NAMED},
        {"Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,2\n2,3,Undirected,1,,0.5\n", ""},
        {"\"from\" \"to\" \"weight\"\n\"1\" 1 2 2\n\"2\" 2 3 0.5\n", ""},
        {"weight,source,target\n2,0,1\n0.5,1,2\n", ""},
        {"from,to,miles\n1,2,2\n2,3,0.5\n", "the column 'miles' is taken"},
        {"EdgeDataView([('a', 'b c', {'weight': 2}), ('b c', 'd', {'weight': 0.5})])", NAMED},
        {"A =\n\n   (2,1)   2.0000\n   (1,2)   2.0000\n   (3,2)   0.5000\n   (2,3)   0.5000\n", ""},
        {"0 2 0\n2 0 0.5\n0 0.5 0\n", ""},
        {",a,b,c\na,0,2,0\nb,2,0,0.5\nc,0,0.5,0\n", ""},
        {"[[0, 2, 0], [0, 0, 0.5], [0, 0, 0]]", ""},
        {"1 2 2\n2 2 7\n2 3 0.5\n3 3 1\n", "from a node to itself"},
        {"1 2 1.5\n2 1 0.5\n2 3 0.5\n", "they are added"},
    };
    for (size_t k = 0; k < COUNT_OF(forms); k++)
        assert_problem(PROBLEM_GRAPH, forms[k][0], "3: 1 2 2, 2 3 0.5", forms[k][1]);
}

TEST(three_lines_of_three_numbers_are_told_apart_by_what_they_hold) {
    static const char *const triangles[][2] = {
        {"0 1 1\n1 0 1\n1 1 0\n", AS_MATRIX},
        {"0 1 1\n0 0 1\n0 0 0\n", AS_MATRIX},
        {"0 1 1\n0 2 1\n1 2 1\n", ""},
        {"[(0, 1), (0, 2), (1, 2)]", ""},
        {"[[0, 1], [0, 2], [1, 2]]", ""},
        {"source,target,id\n1,2,7\n1,3,8\n2,3,9\n", ""},
        {"c 1\nc 2\n1 2\n", NAMED},
        {"1 2 1\n1 3\n2 3 1\n", "as on line 2, counts 1"},
        {"source,target,weight\n1,2,\n1,3,\n2,3,\n", "as on line 2, counts 1"},
        {"0 1 {'km': 4}\n0 2 {'km': 4}\n1 2 {}\n", "add --select km"},
    };
    for (size_t k = 0; k < COUNT_OF(triangles); k++)
        assert_problem(PROBLEM_GRAPH, triangles[k][0], "3: 1 2 1, 1 3 1, 2 3 1", triangles[k][1]);
}

#define DIMOD(type, labels, head)                                                                            \
    "{\"type\": \"BinaryQuadraticModel\", \"variable_type\": \"" type "\", \"variable_labels\": " labels     \
    ", \"offset\": 0.0, \"linear_biases\": [-1, -2], \"quadratic_biases\": [6], \"quadratic_head\": [" head  \
    "], \"quadratic_tail\": [1]}"

TEST(a_pair_counts_twice_only_in_biq_macs_list) {
    static const char *const forms[][2] = {
        {"2 3\n1 1 -1\n1 2 3\n2 2 -2\n", "counts twice"},
        {"2 4\n1 1 -1\n1 2 3\n2 1 3\n2 2 -2\n", ""},
        {"p qubo 0 2 2 1\n0 0 -1\n1 1 -2\n0 1 6\n", ""},
        {"# vartype=BINARY\n0 0 -1\n0 1 6\n1 1 -2\n", ""},
        {"0 0 -1\n0 1 6\n1 1 -2\n", "taken to be 0 or 1"},
        {"-1,6\n0,-2\n", ""},
        {"-1 3\n3 -2\n", ""},
        {"defaultdict(<class 'int'>, {(0, 0): -1, (0, 1): 2, (1, 0): 4,\n (1, 1): -2})", ""},
        {"Q = {('x', 'x'): -1, ('x', 'y'): 6, ('y', 'y'): -2}", NAMED},
        {DIMOD("BINARY", "[0, 1]", "0"), ""},
        {DIMOD("BINARY", "[\"x\", [0, 1]]", "0"), NAMED},
    };
    for (size_t k = 0; k < COUNT_OF(forms); k++)
        assert_problem(PROBLEM_QUBO, forms[k][0], "2: 1 1 -1, 1 2 6, 2 2 -2", forms[k][1]);
    assert_problem(PROBLEM_QUBO, DIMOD("BINARY", "[1, 0]", "0"), "2: 1 1 -2, 1 2 6, 2 2 -1", "");
}

/* -s - 2t + 6st is least, -7, at s = -1 and t = 1. */
TEST(a_model_of_spins_keeps_its_energies_and_its_names) {
    assert_problem(PROBLEM_QUBO, "# vartype=SPIN\n0 0 -1\n0 1 6\n1 1 -2\n", "2: 1 1 -14, 1 2 24, 2 2 -16 + 9",
                   "");
    assert_problem(PROBLEM_QUBO, "# vartype=SPIN\n2 3\n0 0 -1\n0 1 6\n1 1 -2\n",
                   "2: 1 1 -14, 1 2 24, 2 2 -16 + 9", "");
    assert_refused("tail -n +2 g >h && hopspice make qubo h", "begin the file with '# vartype=SPIN'");
    put_file("g", DIMOD("SPIN", "[\"s\", \"t<&>\"]", "0"));
    assert_exit(0, "hopspice make qubo g -o m.xml >log && hopspice run m.xml --u0 -1,1 --json");
    assert_true(number_at("readout.value") == -7);
    assert_exit(0, "hopspice check m.xml --u0 -1,1");
    assert_contains(ran.out, "(on: t<&>)");
    assert_refused("sed '/^ *s$/d' m.xml >n.xml && hopspice run n.xml", "1 names for 2 neurons");
    assert_refused("sed 's/offset=\"9\"/offset=\"x\"/' m.xml >n.xml && hopspice run n.xml", "the offset 'x'");
}

TEST(shards_merge_only_if_their_objectives_have_one_constant) {
    put_file("g", DIMOD("SPIN", "[0, 1]", "0"));
    assert_exit(0, "hopspice make qubo g -o 9.xml && sed 's/offset=\"9\"/offset=\"8\"/' 9.xml >8.xml");
    assert_exit(0, "for c in 8 9; do for s in 1 2; do hopspice montecarlo $c.xml --engine euler --trials 2 "
                   "--shard $s/2 --json >$c-$s; done; done; hopspice merge 9-1 9-2");
    assert_refused("hopspice merge 9-1 8-2", "of another study");
}

TEST(options_settle_what_a_file_leaves_open) {
    static const char *const cases[][4] = {
        {"qubo", "1 2 3\n0 1 2\n0 0 1\n", "--layout matrix", "|1 1 1|1 2 2|1 3 3|2 2 1|2 3 2|3 3 1|"},
        {"qubo", "1 2 3\n0 1 2\n0 0 1\n", "--layout list", "|1 1 1|1 2 2|2 3 3|"},
        {"qubo", "2 1\n0 1 3\n", "--layout biqmac", "|1 2 6|"},
        {"qubo", "2 1\n0 1 3\n", "--layout list", "|1 2 3|"},
        {"maxcut", "0,1,2\n0,1,2\n1,0,3\n2,3,0\n", "--layout matrix --header yes", "|1 2 1|1 3 2|2 3 3|"},
        {"maxcut", "left right\na b\nb c\n", "--header yes", "|1 2 1|2 3 1|"},
        {"maxcut", "left right\na b\nb c\n", "--header no", "|1 2 1|3 4 1|4 5 1|"},
        {"maxcut", "from,to,km,hours\n1,2,9,3\n", "--select hours", "|1 2 3|"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char command[60], option[20];
        put_file("g", cases[k][1]);
        snprintf(command, sizeof command, "hopspice make %s g", cases[k][0]);
        snprintf(option, sizeof option, "%.8s", cases[k][2]);
        assert_refused(command, option);
        assert_exit(0, "%s %s | sed -n '/<terms>/,/<.terms>/{s/^ *//;s/<.*//;p}' | head -c -1 | tr '\\n' '|'",
                    command, cases[k][2]);
        assert_string_equal(ran.out, cases[k][3]);
    }
}

TEST(what_would_be_misread_is_refused_with_its_place) {
    static const char *const cases[][3] = {
        {"maxcut", "0 -- 1\n1 -- 2\n", "g:1: '--' is no name"},
        {"maxcut", "0: 1\n1: 2\n2: 1\n", "g:1: '0:' is no name"},
        {"maxcut", "0 3\n1 {}\n2 {}\n3 {}\n1 1\n2 {}\n", "g:2: '{}' is no name"},
        {"maxcut", "0 1 2 3\n1 2\n2 3\n3\n", "g:1: '0 1 2 3' has 4 cells"},
        {"maxcut", "1,2,1\n2,,5\n", "g:2: '2,,5' has an empty cell"},
        {"maxcut", "Ann Lee E1 {}\nBo Ek E1 {}\n", "Put commas between names"},
        {"maxcut", "0 1 {'weight': 2}\n1 2 {'weight': 3", "g:2: the attributes are damaged or cut short"},
        {"maxcut", "0 1 {'weight': nan}\n", "g:1: 'nan' is not a finite number"},
        {"maxcut", "(0, 1) 1\n(0, 1) 1\n...\n", "g:1: '(0, 1) 1' is a pair and its value"},
        {"maxcut", "[(0, 1), (1, 2), (2,", "g:1: "},
        {"maxcut", "0 1 1 0\n1 0 1 0\n1 1 0\n0 0 1 0\n", "g:3: "},
        {"maxcut", "1 1 0\n1 1 1\n0 1 1\n", "could be a matrix, or a list"},
        {"maxcut", "1 2 1 100\n2 3 1 160\n1 3 1 130\n3 4 1 200\n", "not symmetric"},
        {"maxcut", "n/a,1,1\n1,0,1\n1,1,0\n", "g:1: 'n/a' in column 1 is not a number"},
        {"maxcut", "source,target,weight\na,b,1\nTotal,,1\n", "g:3: 'Total,,1' has an empty cell"},
        {"maxcut", "a,b,1\nb,c,1\n2\n", "g:3: '2' is too short"},
        {"maxcut", "a,b,1\nb,\"c\nd\",1\n", "g:2: '\"c' is no name"},
        {"maxcut", "a,b,1\nb,c (old,4\n", "g:2: 'c (old,4' is no name"},
        {"maxcut", "graph [\n  node [\n", "a graph in GML"},
        {"maxcut", "NAME: a\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 2 3\n", "TSPLIB's format"},
        {"maxcut", "{\"directed\": false, \"multigraph\": false}", "networkx's JSON"},
        {"qubo", "Minimize\n x + y\nSubject To\nBinary\n x y\nEnd\n", "the LP format"},
        {"qubo", "{\"variable_ids\": [7], \"variable_domain\": \"spin\"}", "BQPJSON"},
        {"maxcut", "# vartype=SPIN\n0 1 1\n", "use make qubo"},
        {"maxcut", "p qubo 0 2 0 1\n0 1 1\n", "use make qubo"},
        {"maxcut", DIMOD("SPIN", "[0, 1]", "0"), "use make qubo"},
        {"qubo", "# vartype=INTEGER\n0 1 1\n", "g:1: the vartype is 'INTEGER'"},
        {"qubo", "3 4\n1 1 -5\n1 2 3\n", "g:1: this line promises 4 entries"},
        {"qubo", "3 3 3\n1 1 1\n1 2 2\n2 3 -1\n", "the sizes as Matrix Market gives them"},
        {"qubo", "# vartype=BINARY\n0 0 1\n0 1\n", "g:3: the value is missing"},
        {"qubo", DIMOD("SPIN", "[0, 1]", "2"), "quadratic_head"},
        {"qubo", DIMOD("SPIN", "[0, 1, 2]", "0"), "linear_biases"},
        {"qubo", DIMOD("SPIN", "[\"a\", \"a\"]", "0"), "two variables are called 'a'"},
        {"qubo", "{\"variable_type\": \"SPIN\",\n", "the JSON is damaged"},
        {"qubo", "DIMODBQM\2", "dimod's binary file"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char command[60];
        put_file("g", cases[k][1]);
        snprintf(command, sizeof command, "hopspice make %s g", cases[k][0]);
        assert_refused(command, cases[k][2]);
    }
}

TEST(a_name_has_at_most_200_bytes) {
    assert_exit(0, "printf 'a b%%0199d\\n' 0 >g && hopspice make maxcut g -o m.xml && hopspice run m.xml");
    assert_refused("printf 'a b%0200d\\n' 0 >g && hopspice make maxcut g", "a name has 1 to 200 bytes");
}

TEST_MAIN(CASE(a_weighted_path_reads_the_same_however_it_was_saved),
          CASE(three_lines_of_three_numbers_are_told_apart_by_what_they_hold),
          CASE(a_pair_counts_twice_only_in_biq_macs_list),
          CASE(a_model_of_spins_keeps_its_energies_and_its_names),
          CASE(shards_merge_only_if_their_objectives_have_one_constant),
          CASE(options_settle_what_a_file_leaves_open), CASE(what_would_be_misread_is_refused_with_its_place),
          CASE(a_name_has_at_most_200_bytes))
