#include "formats/pictures/pictures.h"
#include "support/support.h"

#include <png.h>

/* As "name:pixels name:pixels". */
static void assert_pictures(size_t rows, size_t columns, const char *expected) {
    Patterns patterns = {.rows = rows, .columns = columns};
    char found[400] = "", *end = found;
    require(pictures_read("p.in", NULL, rows > 0, &patterns, &error), "%s for %s", error.message, expected);
    for (size_t k = 0; k < patterns.count; k++) {
        end += sprintf(end, "%s%s:", k ? " " : "", patterns.items[k].name);
        for (size_t i = 0; i < patterns.rows * patterns.columns; i++)
            *end++ = patterns.items[k].bits[i] > 0 ? '#' : '.';
    }
    require(strcmp(found, expected) == 0, "%s, not %s, from:\n%s", found, expected, get_file("p.in"));
    patterns_free(&patterns);
}

TEST(every_way_to_draw_reads_the_same) {
    static const char *const forms[] = {"#.#\n.#.\n\n##.\n..#\n",
                                        "*.*\r\n.*.\r\n\r\n\r\n**.\r\n..*",
                                        "O O\n O\n\nOO\n  O\n",
                                        "101\n010\n\n110\n001\n",
                                        "1 0 1\n0 1 0\n\n1 1 0\n0 0 1\n",
                                        "+-+\n-+-\n\n++-\n--+\n",
                                        "1,-1,1\n-1,1,-1\n\n1.0,1.0,-1.0\n-1,-1,+1\n",
                                        "# . #\n. # .\n\n# # .\n. . #\n",
                                        "2 3 2\n\n*.*\n.*.\n\n**.\n..*\n",
                                        "\u2588 \u2588\n \u2588\n\n\u2588\u2588\n  \u2588\n"};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        put_file("p.in", forms[k]);
        assert_pictures(0, 0, "1:#.#.#. 2:##...#");
    }
}

TEST(a_line_above_a_picture_names_it) {
    put_file("p.in", "X\n#.#\n.#.\n\n0\n##.\n..#\nletter B:\n###\n...\n");
    assert_pictures(0, 0, "X:#.#.#. 0:##...# letter B:###...");
    put_file("p.in", "# X\n#.#\n.#.\n\n# O\n##.\n..#\n");
    assert_pictures(0, 0, "X:#.#.#. O:##...#");
    put_file("p.in", "P1\n101\n110\n");
    assert_pictures(0, 0, "P1:#.###.");
    put_file("p.in", "X:\nX X\n X\n\nO:\nOOO\nO O\n");
    assert_pictures(0, 0, "X:#.#.#. O:####.#");
    put_file("p.in", "X\nX X\n X\n\nO\nOOO\nO O\n");
    assert_pictures(2, 3, "X:#.#.#. O:####.#");
    assert_refused("hopspice make hebb p.in", "p.in:1: this 'X' could be a name or a pixel");
    put_file("p.in", "#.#\n.#.\n");
    assert_pictures(0, 0, "p:#.#.#.");
}

TEST(a_stated_size_allows_blank_rows_and_long_lines) {
    put_file("p.in", "equals\n***\n\n***\n\ndot\n\n *\n\n\nbar\n*\n*\n*\n");
    assert_pictures(3, 3, "equals:###...### dot:....#.... bar:#..#..#..");
    put_file("p.in", "1 -1 1 -1 1 -1 1 1 -1 -1 -1 1\n");
    assert_pictures(2, 3, "1:#.#.#. 2:##...#");
    put_file("p.in", "1,0,1,0,1,0\n1,1,0,0,0,1\n");
    assert_pictures(2, 3, "1:#.#.#. 2:##...#");
}

TEST(lists_in_a_program_are_named_pictures) {
    static const char PYTHON[] =
        "import numpy as np\n# The letters\nT = np.array([[1, 0, 1],  # top\n              [0, 1, 0]])\n\n"
        "L = np.array([\n  [1, 1, 0],\n  [0, 0, 1],\n], dtype=int).reshape(-1, 6)\nall = np.array([T, L])\n";
    static const char *const in_rows[] = {
        "T = [[1, -1, 1], [-1, 1, -1]]\nL = [[1, 1, -1], [-1, -1, 1]]", PYTHON,
        "T = [1 -1 1; -1 1 -1];\nL = [1 1 -1; ...\n -1 -1 1]; % last\n",
        "{\n  \"T\": [[1, 0, 1], [0, 1, 0]],\n  \"L\": [[1, 1, 0], [0, 0, 1]]\n}\n",
        "const int T[2][3] = {{1, 0, 1}, {0, 1, 0}};\nint L[] = {\n  1, 1, 0,\n  0, 0, 1\n};\n"};
    for (size_t k = 0; k < COUNT_OF(in_rows); k++) {
        put_file("p.in", in_rows[k]);
        assert_pictures(0, 0, "T:#.#.#. L:##...#");
        assert_pictures(2, 3, "T:#.#.#. L:##...#");
    }
    put_file("p.in", "T = [1,-1,1,-1,1,-1]\nL = [1;1;-1;-1;-1;1]\n");
    assert_pictures(2, 3, "T:#.#.#. L:##...#");
    put_file("p.in", "patterns = [[1, 0, 1, 0, 1, 0],\n            [1, 1, 0, 0, 0, 1]]\n");
    assert_pictures(2, 3, "1:#.#.#. 2:##...#");
}

TEST(dark_pixels_of_an_image_are_on) {
    static const char *const forms[] = {"P1\n# made by hand\n3 2\n1 0 1\n010\n", "P4\n3 2\n\xA0\x40",
                                        "P2 3 2 9 0 9 1 8 2 9\n"};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        put_file("p.in", forms[k]);
        assert_pictures(0, 0, "p:#.#.#.");
    }
    png_image image = {.version = PNG_IMAGE_VERSION, .width = 3, .height = 2, .format = PNG_FORMAT_GA};
    const unsigned char pixels[] = {0, 255, 255, 255, 40,  255,
                                    0, 0,   0,   255, 220, 255}; /* the fourth is transparent */
    assert_true(png_image_write_to_file(&image, "p.in", 0, pixels, 0, NULL));
    assert_pictures(0, 0, "p:#.#.#.");
    assert_refused("head -c 50 p.in >cut && hopspice make hebb cut", "cut: the PNG is damaged");
}

TEST(a_damaged_text_picture_is_refused_with_its_line) {
    static const char *const cases[][2] = {
        {"#.#\n.#\n", "p.in:2: this row has 2 pixels"},
        {"#.#\n.#.\n\n#.#\n", "p.in:4: this picture has 1 rows"},
        {"#.#.\n.?#.\n#.#.\n", "p.in:2: '.?#.' has a character"},
        {"1 0 1\n0 2 0\n", "p.in:2: '2' is not"},
        {"1 0 1 0 1 0 1 0 1\n0 1 0 1 0 1 0 1 1\n", "--shape"},
        {"2 3 2\n#.#\n.#.\n", "promises 2 pictures"},
        {"only words\n", "no picture"},
        {"1,,1\n,1,1\n", "p.in:1: this row has an empty cell"},
        {"T = [1, 0]\nL = -np.array([1, 1])\n", "p.in:2: 'L = -np.array([1, 1])' may change"},
        {"T = np.array([[1, 0],\n [1, 1]]).T\n", "p.in:2: ').T' may change"},
        {"T = [1, 0] * 2\n", "p.in:1: '* 2' may change"},
        {"T = [1, 0]\nT[0] = -1\n", "p.in:2: 'T[0] = -1' may change"},
        {"T = [1, 0,\n 1, x]\n", "p.in:2: 'x' is not"},
        {"T = [[1, 0],\n [1, 1]", "p.in:2: a bracket is never closed"},
        {"P3\n2 1\n1\n0 0 0 1 1 1\n", "colour PPM"},
        {"P1\n2 2\n1 0 0 1 1\n", "more than the 4 pixels"},
        {"P4\n8 4\nab", "cut short"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_file("p.in", cases[k][0]);
        assert_refused("hopspice make hebb p.in", cases[k][1]);
    }
}

TEST_MAIN(CASE(every_way_to_draw_reads_the_same), CASE(a_line_above_a_picture_names_it),
          CASE(a_stated_size_allows_blank_rows_and_long_lines), CASE(dark_pixels_of_an_image_are_on),
          CASE(lists_in_a_program_are_named_pictures), CASE(a_damaged_text_picture_is_refused_with_its_line))
