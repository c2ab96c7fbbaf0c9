#include "formats/csv.h"
#include "formats/xml.h"
#include "support/support.h"

static void assert_well_formed(const char *path) {
    Bytes bytes;
    assert_ok(file_read(path, &bytes, &error));
    xmlDoc *document = xml_parse(&bytes, path, &error);
    assert_ok(document);
    xmlFreeDoc(document);
    free(bytes.data);
}

TEST(every_example_gives_well_formed_figures) {
    static const char *const cases[][2] = {{"two-neuron", "landscape"},
                                           {"letters", "pattern"},
                                           {"ring", "bump"},
                                           {"adc", "bits"},
                                           {"qubo", "bits"},
                                           {"maxcut", "cut"},
                                           {"mixture", "weights"},
                                           {"xor", "plane"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char path[40];
        assert_exit(0,
                    "rm -rf f; hopspice check examples/%s.xml --figures f --report r.html && ! grep -Ei "
                    "'[^a-z+/]-?(nan|inf)[, \"<]' f/*",
                    cases[k][0]);
        snprintf(path, sizeof path, "f/%s.svg", cases[k][1]);
        assert_well_formed(path);
        assert_contains(get_file("r.html"), "with ngspice-");
    }
    assert_exit(0, "hopspice capacity --neurons 50 --figures f --report r.html");
    assert_well_formed("f/capacity.svg");
}

TEST(the_readmes_figures_are_current) {
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --schematic s.svg && cmp s.svg '" SOURCE_DIR
                   "/docs/figures/schematic.svg'");
}

TEST(users_names_stay_text) {
    put_file("=1+<b>\n&.txt", "=SUM(<i>)\n#.\n.#\n\n</script>\n##\n..\n");
    assert_exit(0,
                "hopspice make hebb =1*.txt -o '=<u>\n.xml' && sed -i 's/name=\"Memory[^\"]*\"//' =*.xml && "
                "hopspice check =*.xml --report r.html --figures f --bom b.csv");
    assert_well_formed("f/schematic.svg");
    assert_well_formed("f/plane.svg");
    assert_lacks(get_file("r.html"), "<u>");
    assert_lacks(get_file("r.html"), "<i>");
    assert_contains(get_file("r.html"), "&lt;/script&gt;");
    FILE *stream = fopen("c.csv", "w");
    csv_write_text(stream, "=1+\"2\"", ',');
    csv_write_text(stream, "-2.5", '\n');
    fclose(stream);
    assert_string_equal(get_file("c.csv"), "\"'=1+\"\"2\"\"\",-2.5\n");
}

TEST_MAIN(CASE(every_example_gives_well_formed_figures), CASE(the_readmes_figures_are_current),
          CASE(users_names_stay_text))
