#include "formats/matrix/matrix.h"
#include "support/support.h"

static void assert_reads(const char *what, const ReadOptions *options) {
    Weights weights;
    require(matrix_from_file("w", options, &weights, &error), "%s: %s", what, error.message);
    require(weights.n == 2 && weights_at(&weights, 0, 0) == 0 && weights_at(&weights, 0, 1) == 1.5 &&
                weights_at(&weights, 1, 0) == -2.5 && weights_at(&weights, 1, 1) == 0,
            "misread: %s", what);
    weights_free(&weights);
}

static void assert_all_read(const char *const *forms, size_t count) {
    for (size_t k = 0; k < count; k++) {
        put_file("w", forms[k]);
        assert_reads(forms[k], &(ReadOptions){0});
    }
}

/* Each case is a text and a part of its error. */
static void assert_all_refused(const char *const (*cases)[2], size_t count) {
    Weights weights;
    for (size_t k = 0; k < count; k++) {
        put_file("w", cases[k][0]);
        assert_fails(matrix_from_file("w", &(ReadOptions){0}, &weights, &error), cases[k][1]);
    }
}

TEST(every_common_way_to_save_a_matrix_reads_the_same) {
    static const char *const forms[] = {
        "0,1.5\n-2.5,0\n",
        "0 1.5\n-2.5 0",
        "   0    1.5\n  -2.5  0  \n",
        "0\t1.5\n-2.5\t0\n",
        "0, 1.5\n-2.5, 0\n",
        "0;1,5\n-2,5;0\n",
        "0\t1,5\n-2,5\t0\n",
        "0 1,5\n-2,5 0\n",
        "\"0\",\"1,5\"\n\"-2,5\",\"0\"\n",
        "\uFEFF0,1.5\r\n-2.5,0\r\n",
        "0,1.5\r-2.5,0\r",
        "0,1.5\n\u22122.5,0\n",
        "0 1.5D+00\n-0.25d1 0\n",
        "# weights\n% more\n0 1.5 # first\n\n-2.5 0\n",
        "Gewichte\n\n0;1,5\n-2,5;0\n;",
        "Gr\366\337e\n0;1,5\n-2,5;0\n",
        "2\n2\n0,1.5,\n-2.5,0,",
        "2 2\n0 1.5\n-2.5 0\n",
        "2 neurons\n0 1.5\n-2.5 0\n",
        "Weights 2024\n0 1.5\n-2.5 0\n",
        "W =\n\n  1.0e+01 *\n\n  0  0.1500\n -0.2500 0\n",
        "a,b\n0,1.5\n-2.5,0\n",
        ",a,b\na,0,1.5\nb,-2.5,0\n",
        ",0,1\n0,0.0,1.5\n1,-2.5,0.0",
        "0,1\n0.0,1.5\n-2.5,0.0\n",
        "\"\",\"V1\",\"V2\"\n\"1\",0,1.5\n\"2\",-2.5,0\n",
        "\"V1\" \"V2\"\n\"1\" 0 1.5\n\"2\" -2.5 0\n",
        "     [,1] [,2]\n[1,]  0.0  1.5\n[2,] -2.5  0.0\n",
        "     0    1\n0  0.0  1.5\n1 -2.5  0.0\n",
        ",10,20\n10,0,1.5\n20,-2.5,0\n",
        "Title;;\n;;\n;0;1,5\n;-2,5;0\n",
        "sep=;\n0;1.5\n-2.5;0\n",
        "\tn 1\tn 2\nn 1\t0\t1.5\nn 2\t-2.5\t0\n",
        "[[ 0.   1.5]\n [-2.5  0. ]]\n",
        "array([[ 0. ,\n  1.5],\n [-2.5,  0. ]], dtype=float32)\n",
        "T = [0 1.5; -2.5 0];\n",
        "T = [0, ...\n1.5\n-2.5, 0]\n",
        "{{0, 1.5}, {-25*^-1, 0}}",
        "{\"weights\": [[0, 1.5], [-2.5, 0]]}",
        "[0, 1.5]\n[-2.5, 0]\n",
        "import numpy as np\n# see a/b/\nT = np.array(\n  [[0, 1.5], [-2.5, 0]])  # T is W\nT2 = 1\n",
        "```python\nT = [[0, 1.5], [-2.5, 0]]\nprint(T)\nplt.show()\n```\n",
        "double T[2][2] = {{0, 1.5}, {-2.5, 0}};",
        "Out[1]= {{0, 1.5}, {-2.5, 0}}",
        "T = pd.DataFrame(np.array([[0, 1.5], [-2.5, 0]]), columns=list('ab'))",
        "**Weights**\n[[0, 1.5], [-2.5, 0]]",
        "Final weights (%)\nlayer one tensor([[0, 1.5], [-2.5, 0]])",
        "T: list[list[float]] = np.array (  # rows\n[[0, 1.5], [-2.5, 0]])\ngain = 2  # not T\n",
        "{\"name\": \"net # one\",\n \"weights\": [[0, 1.5], [-2.5, 0]]\n}",
        "Out[3]: tensor([[0, 1.5], [-2.5, 0]])",
        "0.000000000e+00 1.500000000e+00\n-2.500000000e+00 0.000000000e+00",
        "0 1.5;\n-2.5 0;\n",
        "T = ... the weights\n[0 1.5; -2.5 0];\n",
        "Training... done\n[[0, 1.5], [-2.5, 0]]"};
    assert_all_read(forms, COUNT_OF(forms));
}

TEST(wrapped_print_outs_typed_scalars_and_old_indices_read_the_same) {
    static const char *const forms[] = {
        "W =\n\n  Column 1\n\n  0\n -2.5000\n\n  Column 2\n\n 1.5000\n 0\n\n>>\n",
        "W =\n\n 1.0e+01 *\n\n Column 1:\n\n 0\n -0.25\n\n Column 2:\n\n 0.15\n 0\n",
        " Columns 1 and 2:\n 0 1.5\n -2.5 0\n",
        "     0  \\\n0  0.0\n1 -2.5\n\n     1\n0  1.5\n1  0.0\n\n[2 rows x 2 columns]\n",
        "> W\n     [,1]\n[1,]  0.0\n[2,] -2.5\n     [,2]\n[1,]  1.5\n[2,]  0.0\n",
        "[0.\n 1.5]\n[-2.5\n 0.]\n",
        "[[np.int64(0), np.float64(1.5)], [np.float32(-2.5), np.float64(0.0)]]",
        "tensor(0.),tensor(1.5000)\n\"tensor(-2.5000, grad_fn=<NegBackward0>)\",tensor(0.)\n",
        ",Unnamed: 0,0,1\n0,0,0.0,1.5\n1,1,-2.5,0.0\n",
        ",Unnamed: 0.1,Unnamed: 0,a,b\n0,0,a,0,1.5\n1,1,b,-2.5,0\n",
        "Unnamed: 0,0,1\n0,0,1.5\n1,-2.5,0\n",
        ",index,0,1\n0,0,0,1.5\n1,1,-2.5,0\n",
        "Unnamed: 0,Unnamed: 1\n0,1.5\n-2.5,0\n",
    };
    assert_all_read(forms, COUNT_OF(forms));
}

TEST(a_damaged_print_out_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {"[[np.int64(0), np.int64(1.5)], [1, 0]]", "'np.int64(1.5)' is not a number"},
        {"Columns 1 through 2\n0 1\n1 0\n2 2\nColumn 3\n1\n2\n",
         "w:7: the last block of columns is cut short"},
        {"Column 1\n0\n1\nColumn 3\n1\n0\n", "w:4: column 2 should come next"},
        {"Columns 3 through 4\n0 1\n1 0\n", "w:1: column 1 should come next"},
        {"Column 1\n0\n1\nColumn 2\n1 2\n0\n", "w:5: this row has 2 values under"},
        {"  a\nx 0\ny 1\n  b\ny 2\nx 0\n", "w:4: "},
        {"   0 ... 9\n0  1 ... 2\n9  1 ... 2\n\n[10 rows x 10 columns]\n", "leaves values out"},
    };
    assert_all_refused(cases, COUNT_OF(cases));
}

#define C_ARRAY "double T[2][2] = {{0, 1.5}, {-2.5, 0}};\n"

TEST(a_c_program_may_read_its_array) {
    static const char *const programs[] = {
        "#include <stdio.h>\n\n" C_ARRAY "\n/* T is the matrix. */\nint main(void) {\n"
        "    double sum = 0; // over T\n    for (int i = 0; i < 2; i++)\n"
        "        if (i && T[i][0] != 0)\n            sum += T[i][0] * T[0][i] - fabs(T[i][i]);\n"
        "    printf(\"%g %g\\n\", sum, T[0][1]);\n    return T[0][0] == 0;\n}\n",
        C_ARRAY "double weight(int i, int j) { return T[i][order[j]]; }\n",
        "static const " C_ARRAY "void run(void) { step(T, v); }\n"};
    for (size_t k = 0; k < COUNT_OF(programs); k++) {
        put_file("w", programs[k]);
        assert_reads(programs[k], &(ReadOptions){0});
    }
}

TEST(a_c_program_that_may_write_to_its_array_is_refused) {
    static const char *const lines[] = {"T[0][1] *= 2;",
                                        "T[0][1]++;",
                                        "x = --T[0][1];",
                                        "x = T[0][1] = 2;",
                                        "x = T[0][0]; T[0][1] = x;",
                                        "x = (T[0][1])\n = 2;",
                                        "if (i % 2) T[i][0] = 1;",
                                        "scale(T, 2);",
                                        "double *row = T[0];",
                                        "*T[0] = 1;",
                                        "p = &T[0][0] + 1;",
                                        "double &w = T[0][1];",
                                        "SWAP(T[0][1], T[1][0]);",
                                        "cin >> T[0][1];"};
    Weights weights;
    for (size_t k = 0; k < COUNT_OF(lines); k++) {
        char program[200];
        snprintf(program, sizeof program, C_ARRAY "%s\n", lines[k]);
        put_file("w", program);
        assert_fails(matrix_from_file("w", &(ReadOptions){0}, &weights, &error), "w:2: '");
    }
}

TEST(every_unicode_encoding_reads_the_same) {
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    put_file("plain", "0\t1.5\r\n\u22122.5\t0\r\n");
    for (size_t k = 0; k < COUNT_OF(encodings); k++) {
        assert_exit(0, "iconv -f UTF-8 -t %s plain >w", encodings[k]);
        assert_reads(encodings[k], &(ReadOptions){0});
    }
}

TEST(options_settle_what_is_ambiguous) {
    put_file("w", "0\t1,500\n-2,500\t0\n");
    assert_refused("hopspice info w", "--decimal comma");
    assert_reads("comma", &(ReadOptions){.decimal = ','});
    assert_exit(0, "hopspice info w --decimal point --weights out.csv");
    assert_string_equal(get_file("out.csv"), "0,1500\n-2500,0\n");
    put_file("w", "1,2\n0,1.5\n-2.5,0\n");
    assert_refused("hopspice info w", "--header yes");
    assert_reads("header", &(ReadOptions){.header = ANSWER_YES});
    put_file("w", "1,0,1.5\n2,-2.5,0\n");
    assert_refused("hopspice info w", "--index yes");
    assert_reads("index", &(ReadOptions){.index = ANSWER_YES});
}

TEST(a_damaged_matrix_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {"", "w: there are no numbers"},
        {"0 1\n1\n", "w:2: this row has 1 value"},
        {"0 1 2\n1 0\n2 3 0\n", "w:2: this row has 2 values"},
        {"1,2,3\n4,5,6\n", "w:1: the matrix has 2 rows and 3 columns"},
        {"0 1\n1 0\n1 1\n", "3 rows and 2 columns"},
        {"a,b\n0,1\n1,0\n1,1\n", "remove any row of totals"},
        {"0,1\n\nnan,0\n", "w:3: row 2, column 1 is NaN"},
        {"0,1e999\n1,0\n", "w:1: row 1, column 2 is infinite"},
        {"0,x\n1,0\n", "w:1: 'x' in column 2"},
        {"0,1\n1,O\n", "w:2: 'O' in column 2"},
        {"0,1\nl,0\n", "w:2: 'l' in column 1"},
        {"0,1,2\n1,,3\n2,3,0\n", "w:2: column 2 is empty"},
        {",1\n1,0\n", "w:1: column 1 is empty"},
        {"0;1,5\n2.5;0\n", "has a point"},
        {"[[0 1 ... 2]\n [1 0 ... 3]]", "w:1: '...'"},
        {"[[0, 1], [1, 0", "never closed"},
        {"[[0, 1], [1, 0]] * 2", "follows the array"},
        {"[0 1; 2 0]'", "follows the array"},
        {"A = [0 1; 1 0];\nB = [1 2; 3 4];\n", "another array"},
        {",b,a\na,1,0\nb,0,2\n", "w:2: row 1 has the label of column 2"},
        {"#N/A,1\n1,0\n", "'#N/A' in column 1"},
        {"O,1,2\n1,0,3\n2,3,0\n", "w:1: 'O' in column 1"},
        {"np.array([[0,1],[2,0]]).T", "follows the array"},
        {"0 1e31\n1 0\n", "row 1, column 2"},
        {"T = -np.array([[0,1],[2,0]])", "w:1: 'T = -np.array("},
        {"T = 1/3 * np.array(\n[[0,1],[2,0]])", "may change the array"},
        {"T = 0.5 * ...\n[0 1; 2 0]", "may change the array"},
        {"T = (np.array([[0, 1], [1, 0]])\n  / 2)", "w:2: '/ 2)' follows"},
        {"np.array([[0, 1], [1, 0]]) \\\n / 2", "follows"},
        {"np.array([[0, 3], [1, 0]]) % 2", "follows"},
        {"np.array([[0, 3], [1, 0]]) != 0", "follows"},
        {"np.array([[0, 1.5], [1, 0]], dtype=int)", "'int)' follows"},
        {"np.array([[0, 5], [1, 0]], bool)", "'bool)' follows"},
        {"T: np.ndarray = np.array([[0, 1], [1, 0]])\nprint('#'); T *= 2", "w:2: 'print"},
        {"T(2:3,2:3) = [0 1; 2 0]", "may change"},
        {"[[0, 1], [1, 0]]\n2 3", "follows"},
        {"n = 3; T(2:3,2:3) = [0 1; 2 0]", "may change"},
        {"T = transpose ([0 1; 2 0]);", "'transpose ("},
        {"T = 0.5 * ... % scale\n[0 1; 2 0]", "w:1: 'T = 0.5"},
        {"T = 0.5 * ... scale\n[0 1; 2 0]", "w:1: 'T = 0.5"},
        {"T = 0.5 *... by:\n ... half\n[0 1; 2 0]", "w:1: 'T = 0.5"},
        {"T = transpose ... it\n([0 1; 2 0])", "w:1: 'transpose"},
        {"T = ... weights\n[0 1; 2 0];\nT = T/3;", "w:3: 'T = T/3;' follows"},
        {"\x80\x04\x95", "w: this is a Python pickle"},
        {"T = A > np.array([[0, 1], [2, 0]])", "may change"},
        {"np.array([[0, 3], [1, 0]]) % n", "'% n' follows"},
        {"double T[N][N] = {{0, 1}, {2, 0}};\nT[0][0] = 5;", "w:2: 'T[0][0] = 5;' follows"},
        {"T *= [0 1; 2 0]", "may change the array"},
        {"T = transpose([0 1; 2 0]);", "'transpose("},
        {"np.dot(A, np.array([[0,1],[2,0]]))", "may change the array"},
        {"np.array([[0,1],[2,0]],\n dtype=float) / 2", "w:2: '/ 2' follows"},
        {"T = [0 1; 2 0];\nT = T/3;\n", "w:2: 'T = T/3;' follows"},
        {"0,1,2\n0.5,0.5,0.5\n0.5,0.5,0.5\n", "--header no"},
        {",a,b\n0,1,1\n1,1,1\n2,1,1\n", "--index no"},
        {"id,0,1\n0,0,1\n1,1,0\n", "--header yes --index yes"},
        {"0.000000000e+00 1.500000000e+00\n-2.500000000e+00 5.75000", "cut short in its last value"},
    };
    assert_all_refused(cases, COUNT_OF(cases));
}

TEST(a_vector_file_is_a_row_or_a_column_of_the_right_length) {
    static const char *const forms[] = {"0.2,-0.5",
                                        "0.2\n-0.5\n",
                                        "v0\n0.2\n-0.5\n",
                                        ",0\n0,0.2\n1,-0.5\n",
                                        "[0.2, -0.5]",
                                        "0,2;-0,5",
                                        "Column 1\n0.2\n-0.5\n",
                                        "Column 1\n0.2\nColumn 2\n-0.5\n",
                                        ",Unnamed: 0,0\n0,0,0.2\n1,1,-0.5\n"};
    double values[2];
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        put_file("v", forms[k]);
        assert_ok(vector_from_file("v", NULL, 2, values, &error));
        assert_true(values[0] == 0.2 && values[1] == -0.5);
    }
    put_file("v", "2\n0.2\n-0.5\n");
    assert_fails(vector_from_file("v", NULL, 2, values, &error), "3 by 1 values");
    put_file("v", "v0\nn/a\n-0.5\n");
    assert_fails(vector_from_file("v", NULL, 2, values, &error), "v:3: this is the only number");
    put_file("v", "# for all\n-0.25\n");
    assert_ok(vector_from_file("v", NULL, 2, values, &error) && values[1] == -0.25);
    put_file("v", "0,2\n-0,5\n");
    assert_fails(vector_from_file("v", NULL, 2, values, &error), "FILE#comma");
}

TEST(a_printed_vector_may_run_over_several_lines) {
    double values[7];
    put_file("v",
             "[ 0.12345678 -0.12345678  0.12345678 -0.12345678  0.12345678 -0.12345678\n  0.5       ]\n");
    assert_ok(vector_from_file("v", NULL, 7, values, &error));
    assert_true(values[5] == -0.12345678 && values[6] == 0.5);
    put_file("v", "[1 2\n 3 4]\n");
    assert_fails(vector_from_file("v", NULL, 4, values, &error), "2 by 2 values");
}

TEST(labels_titles_and_size_lines_leave_a_symmetric_matrix) {
    static const char *const forms[] = {",0,1\n0,0.0,1.5\n1,1.5,0.0", "Gewichte\n\n0;1,5\n1,5;0\n;",
                                        "2\n2\n0,1.5,\n1.5,0,"};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        put_file("w", forms[k]);
        assert_exit(0, "hopspice info w --weights out.csv");
        assert_string_equal(get_file("out.csv"), "0,1.5\n1.5,0\n");
    }
}

TEST(a_matrix_of_distances_is_no_numbering) {
    put_file("w", "0,1,2\n1,0,1\n2,1,0\n");
    assert_exit(0, "hopspice info w --weights out.csv && cmp w out.csv");
    put_file("w", "0,1,2\n0.5,0.5,0.5\n0.5,0.5,0.5\n");
    assert_exit(0, "hopspice info w --header no --weights out.csv && cmp w out.csv");
}

TEST(a_vector_and_the_weights_each_have_their_own_options) {
    put_file("w", "0 1.500\n-2.250 0\n");
    put_file("v#1", "0\n0,1\n0,2\n");
    assert_exit(0, "hopspice run w --v0 'v#1#header#comma' --t-end 1");
    assert_near(csv_at(0, 2), 0.2, 1e-9);
    assert_refused("hopspice run w --v0 'v#1#comma'", "FILE#header");
    assert_refused("hopspice run w --v0 'v#1#header#comma' -o v#1", "also the file of --v0");
    put_file("w", "0;1,500\n-2,250;0\n");
    put_file("v", "1.500\n2.250\n");
    assert_exit(0, "hopspice run w --decimal comma --u0 v --transfer clip --gain 0.1 --t-end 1");
    assert_near(csv_at(0, 2), 0.225, 1e-9);
}

TEST_MAIN(CASE(every_common_way_to_save_a_matrix_reads_the_same), CASE(a_c_program_may_read_its_array),
          CASE(a_c_program_that_may_write_to_its_array_is_refused),
          CASE(every_unicode_encoding_reads_the_same), CASE(options_settle_what_is_ambiguous),
          CASE(a_damaged_matrix_is_refused_with_its_place),
          CASE(a_damaged_print_out_is_refused_with_its_place),
          CASE(wrapped_print_outs_typed_scalars_and_old_indices_read_the_same),
          CASE(a_vector_file_is_a_row_or_a_column_of_the_right_length),
          CASE(labels_titles_and_size_lines_leave_a_symmetric_matrix),
          CASE(a_printed_vector_may_run_over_several_lines), CASE(a_matrix_of_distances_is_no_numbering),
          CASE(a_vector_and_the_weights_each_have_their_own_options))
