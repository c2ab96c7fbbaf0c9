#include "base/templates.h"
#include "support/support.h"

#define OPEN "<network format=\"1\">\n"
#define WEIGHTS "<weights>0 1\n1 0</weights>\n"

TEST(dense_sparse_and_linked_weights_read_the_same) {
    static const char *const forms[] = {"<weights>\n0 1.5 <!-- row 1 -->\n-2 0\n</weights>",
                                        "<weights layout=\"sparse\" neurons=\"2\">2 1 -2\n1 2 1.5</weights>",
                                        "<weights file=\"w.csv\"/>"};
    assert_exit(0, "mkdir -p deep && printf '0,1.5\\n-2,0\\n' >deep/w.csv");
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        assert_exit(0,
                    "echo '" OPEN "%s</network>' >deep/n.xml && hopspice info deep/n.xml --weights out.csv",
                    forms[k]);
        assert_string_equal(get_file("out.csv"), "0,1.5\n-2,0\n");
    }
}

TEST(the_command_line_wins_over_the_file) {
    put_file("n.xml", OPEN WEIGHTS "<gain>3</gain><u0>0.1 0.2</u0><bias>1k, 2</bias></network>");
    Fixture fixture;
    fixture_load(&fixture, "n.xml", "");
    assert_true(fixture.network.transfer.gain == 3 && fixture.network.start[1] == 0.2 &&
                fixture.network.bias[0] == 1000);
    fixture_free(&fixture);
    fixture_load(&fixture, "n.xml", "gain=2 transfer=clip v0=0.5");
    assert_true(fixture.network.transfer.gain == 2 && fixture.network.start[1] == 0.25);
    fixture_free(&fixture);
}

TEST(a_fault_is_named_with_its_line) {
    static const char *const cases[][2] = {
        {OPEN WEIGHTS "<gian>2</gian></network>", "n.xml:4: the element <gian> is unknown"},
        {OPEN WEIGHTS "<gain>2</gain>\n<gain>3</gain></network>", "n.xml:5: the element <gain>"},
        {OPEN WEIGHTS "<output>x</output></network>", "n.xml:4: the element <output>"},
        {OPEN WEIGHTS "<gain>-2</gain></network>", "n.xml:4: gain: -2 is not positive"},
        {OPEN WEIGHTS "<v0>0 0 0</v0></network>", "n.xml:4: v0: 3 values for 2 neurons"},
        {OPEN "<weights>\n0 1\n<!-- a\nb -->\n1\n</weights></network>", "n.xml:6: this row has 1 value"},
        {OPEN "<weights layout=\"sparse\" neurons=\"2\">\n1 3 1</weights></network>", "n.xml:3: '3' is not"},
        {OPEN "<weights layout=\"sparse\" neurons=\"2\">1 2 1\n1 2 1</weights></network>", "listed twice"},
        {OPEN "<weights layout=\"sparse\" neurons=\"1000000000\"/></network>", "more than the limit"},
        {OPEN "<gain>2</gain></network>", "weights"},
        {OPEN WEIGHTS, "n.xml:4:"},
        {"<network format=\"2\">" WEIGHTS "</network>", "format 2"},
        {"<network>" WEIGHTS "</network>", "'format' is required"},
        {"<!DOCTYPE n [<!ENTITY x SYSTEM \"w.csv\">]>" OPEN "<weights>&x;</weights></network>", "DOCTYPE"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_file("n.xml", cases[k][0]);
        assert_refused("hopspice info n.xml", cases[k][1]);
    }
}

TEST(the_schema_has_exactly_the_settings_of_the_option_table) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        char element[100];
        snprintf(element, sizeof element, "<xs:element name=\"%s\" type=\"xs:string\"",
                 option_table[id].about.name);
        require((strstr(get_file(COMMAND_DIR "/network.xsd"), element) != NULL) ==
                    option_may_stand_in_file(id),
                "the schema and the option table differ in %s", element);
    }
}

TEST_MAIN(CASE(dense_sparse_and_linked_weights_read_the_same), CASE(the_command_line_wins_over_the_file),
          CASE(a_fault_is_named_with_its_line), CASE(the_schema_has_exactly_the_settings_of_the_option_table))
