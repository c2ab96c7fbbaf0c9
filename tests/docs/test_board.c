#include "support/scope.h"

TEST(the_walk_leads_to_the_part_as_the_page_shows) {
    assert_exit(0, "hopspice netlist examples/three-neuron.xml --parts real --trial 1 --resistor-tol 5%% "
                   "--capacitor-tol 10%% | "
                   "LC_ALL=C awk '$1 == \"Rw1_2\" { $4 *= 2 } 1' >board.cir && "
                   "hopspice plan examples/three-neuron.xml --channels 4 -o plan.csv --json");
    json_t *plan = json_incref(ran.json);
    scope_follow_plan(plan, "board.cir", (Transfer){SHAPE_CLIP, 1, false, NULL}, &(Random){1});
    json_decref(plan);
    assert_exit(1, "hopspice check examples/three-neuron.xml --plan plan.csv --t-zero auto --diagnose");

    assert_contains(ran.out, "  fault      neuron 1: the weight from neuron 2 measures");
    assert_contains(ran.out, "Rw1_2 has ");
    assert_exit(1, "hopspice check examples/three-neuron.xml --deck board.cir --diagnose --resistor-tol 5%% "
                   "--capacitor-tol 10%% --json");
    assert_string_equal(string_at("faults.0.part"), "Rw1_2");
}

TEST_MAIN(CASE(the_walk_leads_to_the_part_as_the_page_shows))
