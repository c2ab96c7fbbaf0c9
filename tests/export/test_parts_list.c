#include "support/support.h"

TEST(a_part_is_listed_as_what_it_is) {
    assert_exit(0, "mkdir own");
    put_file("own/real-inverter.cir", "Qa{i} {inverted} v{i} e{i} 2N3904\n"
                                      "Qb{i} vcc 0 e{i} vee 2N3904 2 off\n"
                                      "Mt{i} e{i} 0 vee vee nmos\n+ W=10u L=1u\n"
                                      "Xf{i} e{i} f{i} 0 filter\n"
                                      "Xb{i} f{i} b{i} vcc vee b{i} buffer\n"
                                      "Lc{i} vcc {inverted} 1m\n"
                                      "Re{i} e{i} vee\n+ 4.7k\n"
                                      ".subckt filter a b c\nR1 a b 1k\nC1 b c 1n\n.ends\n"
                                      ".subckt buffer p n vp vn o\nE1 o 0 p n 1e5\n.ends\n");
    put_file("w", "-1\n");
    assert_exit(0, "hopspice netlist w --parts real --templates own --bom b.csv");
    const char *list = get_file("b.csv");
    assert_contains(list, "1,transistor,2N3904,2N3904,Qa1\n");
    assert_contains(list, "1,transistor,2N3904 2 off,2N3904 2 off,Qb1\n");
    assert_contains(list, "1,transistor,nmos W=10u L=1u,");
    assert_contains(list, "1,subcircuit,filter,filter,Xf1\n");
    assert_contains(list, "1,op-amp (one amplifier),buffer,buffer,Xb1\n");
    assert_contains(list, "2,op-amp (one amplifier),TL072,TL072,Xa1 Xs1\n");
    assert_contains(list, "1,inductor,1m,1 mH,Lc1\n");
    assert_contains(list, "1,resistor,4.7k,4.7 k\u03A9,Re1\n");
    assert_lacks(list, "R1");
}

TEST_MAIN(CASE(a_part_is_listed_as_what_it_is))
