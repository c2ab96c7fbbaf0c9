#include "base/random.h"
#include "formats/matrix/matrix.h"
#include "support/support.h"

#include <matio.h>
#include <zlib.h>

static void assert_matrix(const char *path, const char *select, const char *expected) {
    Weights weights;
    assert_ok(matrix_from_file(path, &(ReadOptions){.select = select}, &weights, &error));
    char *text = text_written(matrix_write_csv, &weights, &error);
    assert_string_equal(text, expected);
    free(text);
    weights_free(&weights);
}

#define MARKET "%%MatrixMarket matrix "

TEST(matrix_market_reads_in_all_its_real_forms) {
    static const char *const cases[][2] = {
        {MARKET "coordinate real general\r\n% note\r\n\r\n2 2 2\r\n1 2 1.5\r\n2 1 -2\r\n", "0,1.5\n-2,0\n"},
        {"\uFEFF" MARKET "coordinate integer symmetric\n2 2 2\n2 1 3\n2 2 4\n", "0,3\n3,4\n"},
        {MARKET "Coordinate Pattern General\n2 2 1\n1 2\n", "0,1\n0,0\n"},
        {MARKET "coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "0,-3\n3,0\n"},
        {MARKET "array real general\n2 2\n1\n2\n3\n4\n", "1,3\n2,4\n"},
        {MARKET "array real symmetric\n2 2\n1\n2\n3\n", "1,2\n2,3\n"},
        {MARKET "array real skew-symmetric\n3 3\n1\n2\n3\n", "0,-1,-2\n1,0,-3\n2,3,0\n"}};
    static const char *const refused[][2] = {
        {MARKET "coordinate complex general\n1 1 1\n1 1 1 1\n", "w:1: this is no real matrix"},
        {MARKET "coordinate real general\n2 2 2\n1 2 1\n", "w:2: this line promises 2 entries"},
        {MARKET "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "stands twice"},
        {MARKET "coordinate real general\n1000000000 1000000000 1\n1 1 1\n", "more than the limit"},
        {MARKET "array real general\n2 2\n1\n2\n3\n", "cut short before the entry (2,2)"},
        {MARKET "array real general\n2 2\n1\ninf\n3\n4\n", "the entry (2,1) is inf"},
        {MARKET "array real general\n2 3\n", "must be square"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_file("w", cases[k][0]);
        assert_matrix("w", NULL, cases[k][1]);
    }
    for (size_t k = 0; k < COUNT_OF(refused); k++) {
        put_file("w", refused[k][0]);
        assert_refused("hopspice info w", refused[k][1]);
    }
    put_file("w", cases[0][0]);
    assert_refused("hopspice info w --select X", "no 'X' to select");
}

static void put_npy(const char *path, const char *type, const char *order, const char *shape,
                    const void *data, size_t bytes) {
    FILE *stream = fopen(path, "w");
    char header[119];
    require(stream, "cannot write");
    snprintf(header, sizeof header, "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", type, order,
             shape);
    fprintf(stream, "\x93NUMPY\1%c%c%c%-117s\n", 0, 118, 0, header);
    fwrite(data, 1, bytes, stream);
    fclose(stream);
}

TEST(numpy_arrays_read_by_their_type_and_order) {
    const double doubles[] = {1, 2.5, -3, 4};
    put_npy("a.npy", "<f8", "False", "2, 2", doubles, sizeof doubles);
    assert_matrix("a.npy", NULL, "1,2.5\n-3,4\n");
    put_npy("b.npy", ">i2", "True", "2, 2", "\0\1\xFF\xFE\1\0\0\4", 8);
    assert_matrix("b.npy", NULL, "1,256\n-2,4\n");
    put_npy("w", "<f2", "False", "2, 2", "\0\x3C\0\xC1\0\x34\0\0", 8);
    assert_matrix("w", NULL, "1,-2.5\n0.25,0\n");
    put_npy("v.npy", "<f4", "False", "2,", (const float[]){0.5F, -0.25F}, 8);
    assert_exit(0, "cmake -E tar cf one.zip --format=zip v.npy a.npy && cmake -E tar cf two.zip --format=zip "
                   "a.npy b.npy");
    assert_matrix("one.zip", NULL, "1,2.5\n-3,4\n");
    assert_matrix("two.zip", "b", "1,256\n-2,4\n");
    assert_exit(0, "hopspice run one.zip --v0 one.zip --t-end 1");
    assert_near(csv_at(0, 2), -0.25, 1e-9);
    put_npy("x.npy", "|i1", "False", "2,", "\0\0", 2);
    assert_refused(
        "cmake -E tar cf three.zip --format=zip x.npy v.npy a.npy && hopspice run three.zip --v0 three.zip",
        "would do: x, v");
    assert_exit(0, "hopspice run three.zip --select a --v0 three.zip#v --bias three.zip#x --t-end 1");
    assert_near(csv_at(0, 2), -0.25, 1e-9);
    assert_refused("hopspice run a.npy --v0 three.zip#v -o three.zip", "also the file of --v0");
    assert_refused("hopspice info two.zip", "would do: a, b");
    assert_refused("hopspice info two.zip --select c", "no NumPy array 'c'; choose from a, b");
    assert_refused("head -c 100 two.zip >cut && hopspice info cut", "cut: the zip file is damaged");
    assert_refused("head -c 150 a.npy >cut && hopspice info cut", "cut: the array is cut short");
    put_npy("w", "<c16", "False", "2, 2", doubles, sizeof doubles);
    assert_refused("hopspice info w", "plain real numbers");
    put_npy("w", "<f8", "False", "1000000000, 1000000000", doubles, sizeof doubles);
    assert_refused("hopspice info w", "more than the limit");
}

TEST(scipys_sparse_matrices_read_in_each_compression) {
    static const char *const cases[][2] = {{"csr", "0,5,6\n0,0,0\n7,0,0\n"},
                                           {"csc", "0,0,7\n5,0,0\n6,0,0\n"},
                                           {"coo", "0,0,0\n11,0,0\n0,0,7\n"}};
    static const char PACK[] =
        "cmake -E tar cf w --format=zip format.npy shape.npy data.npy ind*.npy row.npy col.npy";
    put_npy("shape.npy", "|i1", "False", "2,", "\3\3", 2);
    put_npy("data.npy", "<f8", "False", "3,", (const double[]){5, 6, 7}, 24);
    put_npy("indices.npy", "|i1", "False", "3,", "\1\2\0", 3);
    put_npy("indptr.npy", "|i1", "False", "4,", "\0\2\2\3", 4);
    put_npy("row.npy", "|i1", "False", "3,", "\1\1\2", 3);
    put_npy("col.npy", "|i1", "False", "3,", "\0\0\2", 3);
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_npy("format.npy", "|S3", "False", "", cases[k][0], 3);
        assert_exit(0, PACK);
        assert_matrix("w", NULL, cases[k][1]);
    }
    put_npy("col.npy", "|i1", "False", "3,", "\0\0\3", 3);
    assert_exit(0, PACK);
    assert_refused("hopspice info w", "w: the sparse matrix is damaged");
}

/* Level 5: a matrix element holds its flags, its dimensions, its name and its values by columns. */
static void put_variable(FILE *stream, char name, uint32_t rows, uint32_t columns, const double *values) {
    const uint32_t bytes = 8 * rows * columns,
                   words[] = {14,      48 + bytes,     6, 8,    6, 0, 5, 8, rows, columns,
                              0x10001, (uint32_t)name, 9, bytes};
    fwrite(words, sizeof words, 1, stream);
    fwrite(values, 1, bytes, stream);
}

TEST(a_mat_file_gives_its_one_square_variable) {
    const double values[] = {1, 2, 3, 4, 5};
    FILE *stream = fopen("w", "w");
    require(stream, "cannot write");
    fprintf(stream, "%-124s%c\1IM", "MATLAB 5.0 MAT-file", 0);
    put_variable(stream, 's', 1, 1, values);
    put_variable(stream, 'e', 0, 0, values);
    put_variable(stream, 'T', 2, 2, values);
    fflush(stream);
    assert_matrix("w", NULL, "1,3\n2,4\n");
    put_variable(stream, 'U', 2, 2, values + 1);
    fclose(stream);
    assert_refused("hopspice info w", "would do: T, U");
    assert_matrix("w", "U", "2,4\n3,5\n");
    assert_refused("(printf '%-124s\\0\\2IM' 'MATLAB 7.3'; head -c 999 /dev/zero) >new && hopspice info new",
                   "new: the .mat file is");
    assert_refused("head -c -8 w >cut && hopspice info cut --select U",
                   "cut: the .mat file is damaged or cut short");
}

TEST(a_compressed_variable_is_held_to_its_checksum) {
    unsigned char plain[88], packed[200];
    FILE *memory = fmemopen(plain, sizeof plain, "r+");
    uLongf length = sizeof packed;
    require(memory, "cannot write");
    put_variable(memory, 'T', 2, 2, (const double[]){1, 2, 3, 4});
    fclose(memory);
    assert_int_equal(compress2(packed, &length, plain, sizeof plain, Z_NO_COMPRESSION), Z_OK);
    for (int damaged = 0; damaged < 2; damaged++) {
        FILE *stream = fopen("w", "w");
        require(stream, "cannot write");
        packed[length - 6] ^= damaged; /* a bit of the last value */
        fprintf(stream, "%-124s%c\1IM", "MATLAB 5.0 MAT-file", 0);
        fwrite((const uint32_t[]){15, length}, 8, 1, stream);
        fwrite(packed, 1, length, stream);
        fclose(stream);
        if (damaged)
            assert_refused("hopspice info w", "damaged");
        else
            assert_matrix("w", NULL, "1,3\n2,4\n");
    }
}

static void put_workbook(const char *second_sheet) {
    shell("mkdir -p xl/_rels");
    put_file("xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='My net' r:id='a'/><sheet "
                                "name='B' r:id='b'/></sheets></workbook>");
    put_file("xl/_rels/workbook.xml.rels",
             "<Relationships><Relationship Id='b' Target='/xl/2.xml'/><Relationship Id='a' "
             "Target='1.xml'/></Relationships>");
    shell("(echo '<sst><si><t>x</t></si><si><t>y</t></si>'; yes '<si><t>4</t></si>' | head -n 99; echo "
          "'</sst>') >xl/sharedStrings.xml");
    put_file("xl/1.xml",
             "<worksheet><sheetData><row><c r='C2' t='s'><v>0</v></c><c r='D2' t='s'><v>1</v></c></row>"
             "<row><c r='B3' t='inlineStr'><is><t>x</t></is></c><c r='C3'><v>1</v></c><c "
             "r='D3'><f>5/2</f><v>2.5</v></c><c r='F3'/></row>"
             "<row><c r='B4' t='s'><v>1</v></c><c r='C4'><v>-3</v></c><c r='D4' "
             "t='s'><v>2</v></c></row></sheetData></worksheet>");
    put_file("xl/2.xml", second_sheet);
    assert_exit(0, "cmake -E tar cf w --format=zip xl");
}

TEST(a_workbook_gives_its_sheet_or_range) {
    put_workbook("<worksheet><sheetData/></worksheet>");
    assert_matrix("w", NULL, "1,2.5\n-3,4\n");
    assert_matrix("w", "D3:D3", "2.5\n");
    put_workbook("<worksheet><sheetData><row><c><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></"
                 "c><c><f>1+1</f></c></row></sheetData></worksheet>");
    assert_refused("hopspice info w", "would do: My net, B");
    assert_matrix("w", "'My net'!$C$3:$D$4", "1,2.5\n-3,4\n");
    assert_refused("hopspice info w --select B", "a formula without its value");
}

#define SHEET(rows) "<w><sheetData>" rows "</sheetData></w>"
#define ROW(cells) "<row>" cells "</row>"
#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(value) "<c><v>" #value "</v></c>"

TEST(a_sheet_of_notes_is_no_rival_to_the_matrix) {
    put_workbook(
        SHEET(ROW(TEXT("Measured in May")) ROW(TEXT("gain") NUMBER(1.4)) ROW(TEXT("run") NUMBER(7))));
    assert_matrix("w", NULL, "1,2.5\n-3,4\n");
    assert_refused("hopspice info w --select C", "choose from My net, B");
    put_workbook(SHEET(ROW(NUMBER(0) TEXT("l")) ROW(NUMBER(1) NUMBER(0))));
    assert_refused("hopspice info w", "would do: My net, B");
}

TEST(numbers_stored_as_text_read_as_in_csv) {
    put_workbook(SHEET(ROW(NUMBER(0.5) TEXT("1,5")) ROW(TEXT("\u22122,25\u00A0") TEXT("0"))));
    assert_matrix("w", "B", "0.5,1.5\n-2.25,0\n");
    put_workbook(SHEET(ROW(NUMBER(0.125) TEXT("1,500")) ROW(TEXT("2") TEXT("0"))));
    assert_refused("hopspice info w --select B", "w:1: '1,500' could hold decimals or thousands");
    assert_exit(0, "hopspice info w --select B --decimal comma --weights out.csv");
    assert_string_equal(get_file("out.csv"), "0.125,1.5\n2,0\n");
}

TEST(a_pytorch_file_is_refused_with_the_way_to_save_it) {
    assert_refused("mkdir -p net && echo x >net/data.pkl && cmake -E tar cf w.pt --format=zip net && "
                   "hopspice info w.pt",
                   "w.pt: this is a PyTorch file; in Python, save the tensor as .npy");
}

#define GRAPH(keys, direction, edges)                                                                        \
    "<graphml>" keys "<graph edgedefault='" direction "'><node id='b'/><node id='a'/>" edges                 \
    "</graph></graphml>"
#define KEY(name)                                                                                            \
    "<key id='" name "' for='edge' attr.name='" name "' attr.type='double'><default>7</default></key>"

TEST(graphml_edges_are_weights_into_their_targets) {
    put_file("w", GRAPH("", "undirected", "<edge source='a' target='b'/>"));
    assert_matrix("w", NULL, "0,1\n1,0\n");
    assert_exit(0, "hopspice make maxcut w -o cut.xml >log && hopspice run cut.xml --json");
    assert_true(number_at("readout.cut") == 1);
    assert_exit(0, "iconv -t UTF-16 w >wide && hopspice info wide --weights out.csv");
    assert_string_equal(get_file("out.csv"), "0,1\n1,0\n");
    put_file("w", GRAPH(KEY("p") KEY("q"), "directed",
                        "<edge source='b' target='a'><data key='p'>2</data></edge>"));
    assert_refused("hopspice info w", "would do: p, q");
    assert_matrix("w", "p", "0,0\n2,0\n");
    assert_matrix("w", "q", "0,0\n7,0\n");
    put_file("w", GRAPH("", "directed", "<edge source='b' target='c'/>"));
    assert_refused("hopspice info w", "w:1: this edge's target is not a node");
}

TEST(what_is_written_reads_back) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        Random random = {seed};
        const size_t n = 1 + random_below(&random, 8);
        char shape[16];
        double values[64];
        for (size_t k = 0; k < n * n; k++)
            values[k] = random_below(&random, 3)
                            ? random_normal(&random) * pow(10, random_uniform(&random, -20, 20))
                            : 0;
        snprintf(shape, sizeof shape, "%zu, %zu", n, n);
        put_npy("w", "<f8", "False", shape, values, 8 * n * n);
        Weights first, second;
        assert_ok(matrix_from_file("w", &(ReadOptions){0}, &first, &error) &&
                  file_write("w", matrix_write_csv, &first, &error) &&
                  matrix_from_file("w", &(ReadOptions){0}, &second, &error));
        for (size_t k = 0; k < n * n; k++)
            require(second.n == n && weights_at(&second, k / n, k % n) == values[k], "seed %d", (int)seed);
        weights_free(&first);
        weights_free(&second);
    }
}

#define VARIABLE(name, type) "# name: " name "\n# type: " type "\n"
#define SQUARE "# rows: 2\n# columns: 2\n"

TEST(octaves_text_reads_by_the_type_of_each_variable) {
    put_file(
        "w", "# Created by Octave\n" VARIABLE("T", "matrix") SQUARE
        " 1 2.5\n -3 4\n\n\n" VARIABLE("n", "int32 matrix") "# ndims: 2\n 2 2\n 1\n 3\n 2\n 4\n\n" VARIABLE(
            "S", "sparse matrix") "# nnz: 2\n" SQUARE "2 1 -4\n1 2 1.5\n\n" VARIABLE("D", "diagonal matrix")
            SQUARE
        "5\n6\n\n" VARIABLE("r", "double_range") "# base, limit, increment\n0.1 0.35 0.2\n\n" VARIABLE(
            "z", "complex matrix") SQUARE " (0,0) (0,1)\n (0,2) (0,0)\n");
    assert_refused("hopspice info w", "would do: T, n, S, D;");
    assert_matrix("w", "T", "1,2.5\n-3,4\n");
    assert_matrix("w", "n", "1,2\n3,4\n");
    assert_matrix("w", "S", "0,1.5\n-4,0\n");
    assert_matrix("w", "D", "5,0\n0,6\n");
    assert_exit(0, "hopspice run w --select T --v0 w --t-end 1");
    assert_near(csv_at(0, 2), 0.3, 1e-9);
    assert_refused("hopspice info w --select z", "z is not a plain real matrix");
    assert_refused("head -n 6 w >cut && hopspice info cut", "cut:6: value 3 of T is missing");
    assert_refused("(cat w; tail -n +2 w) >twice && hopspice info twice --select T", "T stands twice");
    put_file("w",
             VARIABLE("old", "scalar struct") "# ndims: 2\n 1 1\n# length: 1\n" VARIABLE("T", "matrix") SQUARE
             " 1 2\n 3 4\n\n" VARIABLE("T", "permutation matrix") "# size: 3\n# orient: c\n2\n3\n1\n");
    assert_matrix("w", NULL, "0,0,1\n1,0,0\n0,1,0\n");
    put_file("w", VARIABLE("b", "matrix") "# rows: 1\n# columns: 2\n 5 6\n" VARIABLE(
                      "c", "matrix") "# rows: 1\n# columns: 2\n 7 8\n");
    assert_refused("hopspice info w", "it has b, c");
}

TEST(graphml_keys_of_one_name_are_one_attribute) {
    put_file("w", GRAPH("<key id='0' attr.name='weight' attr.type='long'/><key id='1' attr.name='weight' "
                        "attr.type='double'/>",
                        "directed",
                        "<edge source='b' target='a'><data key='0'>2</data></edge><edge source='a' "
                        "target='b'><data key='1'>0.5</data></edge>"));
    assert_matrix("w", NULL, "0,0.5\n2,0\n");
}

TEST(a_date_is_no_weight_and_a_shifted_range_no_matrix) {
    shell("mkdir -p xl");
    put_file("xl/styles.xml", "<s><numFmts><f numFmtId='164' formatCode='dd\\.mmm'/><f numFmtId='165' "
                              "formatCode='[Red]0.0 \"mS\"\\h'/></numFmts>"
                              "<cellXfs><xf numFmtId='0'/><xf numFmtId='16'/><xf numFmtId='164'/><xf "
                              "numFmtId='165'/></cellXfs></s>");
    put_workbook("<w><sheetData><row><c s='1'><v>45413</v></c><c s='2'><v>45413</v></c><c "
                 "s='3'><v>2</v></c></row></sheetData></w>");
    assert_refused("hopspice info w --select 'B!A1:A1'", "'a date'");
    assert_refused("hopspice info w --select 'B!B1:B1'", "'a date'");
    assert_matrix("w", "B!C1:C1", "2\n");
    assert_matrix("w", "My net!D4:C3", "1,2.5\n-3,4\n");
    assert_refused("hopspice info w --select 'My net!A3:C3'", "ends inside the table");
}

TEST(saved_arrays_are_pictures_by_rows_or_by_columns) {
    static const int8_t pixels[] = {1, -1, 1, 1, -1, -1, 0, 1, 1, 0, 0, 1};
    put_file("p", "#.#\n#..\n\n.##\n..#\n");
    assert_exit(0, "hopspice make hebb p -o drawn.xml");
    for (int by_columns = 0; by_columns < 2; by_columns++) {
        put_npy("p", "|i1", by_columns ? "True" : "False", by_columns ? "6, 2" : "2, 6", pixels,
                sizeof pixels);
        assert_exit(0, "hopspice make hebb p --shape 2x3 -o saved.xml && cmp drawn.xml saved.xml");
    }
    assert_refused("hopspice make hebb p", "--shape");
    assert_refused("hopspice make hebb p --shape 2x2", "a picture has 4 pixels");
    assert_refused("hopspice make hebb p --shape 3x4", "a picture has 3 of 4");
    put_npy("p", "|i1", "False", "2, 2", "\1\0\2\1", 4);
    assert_refused("hopspice make hebb p --shape 1x2", "the entry (2,1) is 2");
}

TEST(a_mat_file_of_version_7_3_reads_by_name_and_from_standard_input) {
    double by_columns[] = {0, -2, 1.5, 0};
    mat_t *file = Mat_CreateVer("hdf5", NULL, MAT_FT_MAT73);
    matvar_t *variable = Mat_VarCreate("T", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){2, 2}, by_columns, 0);
    assert_int_equal(Mat_VarWrite(file, variable, MAT_COMPRESSION_NONE), 0);
    Mat_VarFree(variable);
    Mat_Close(file);
    assert_matrix("hdf5", "T", "0,1.5\n-2,0\n");
    assert_exit(0, "hopspice info - <hdf5");
    assert_refused("cat hdf5 | hopspice info -", "cannot be read from a pipe");
}

TEST_MAIN(CASE(a_mat_file_of_version_7_3_reads_by_name_and_from_standard_input),
          CASE(matrix_market_reads_in_all_its_real_forms), CASE(numpy_arrays_read_by_their_type_and_order),
          CASE(scipys_sparse_matrices_read_in_each_compression),
          CASE(a_mat_file_gives_its_one_square_variable), CASE(a_compressed_variable_is_held_to_its_checksum),
          CASE(a_workbook_gives_its_sheet_or_range), CASE(graphml_edges_are_weights_into_their_targets),
          CASE(what_is_written_reads_back), CASE(octaves_text_reads_by_the_type_of_each_variable),
          CASE(graphml_keys_of_one_name_are_one_attribute), CASE(a_sheet_of_notes_is_no_rival_to_the_matrix),
          CASE(numbers_stored_as_text_read_as_in_csv),
          CASE(a_pytorch_file_is_refused_with_the_way_to_save_it),
          CASE(a_date_is_no_weight_and_a_shifted_range_no_matrix),
          CASE(saved_arrays_are_pictures_by_rows_or_by_columns))
