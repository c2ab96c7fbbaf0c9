/* Each deck is written out by `netlist --deck`, and run in stand-alone ngspice. The values are closed forms.
 */
#include "support/support.h"

#define LTSPICE "* C:\\lab\\sheet.asc\n"
#define PSPICE "title\n.model mark vswitch\n"
#define NGSPICE "title\n"

typedef struct {
    const char *deck;
    double volts; /* of the node a: at the end of the .tran, or else at the operating point */
} Case;

static double volts_of(const char *options) {
    assert_exit(0,
                "hopspice netlist --deck d.cir %s -o plain.cir && "
                "sed 's/^.print tran all/.print tran v(a)/' plain.cir | ngspice -b 2>log | "
                "awk '$1 == \"a\" {v = $2} /^[0-9]+\\t/ {v = $3} END {print v}'",
                options);
    require(ran.out[0] != '\n', "no result from %s", get_file("plain.cir"));
    return strtod(ran.out, NULL);
}

static void check_cases(const Case *cases, size_t count, double share) {
    for (size_t k = 0; k < count; k++) {
        put_file("d.cir", cases[k].deck);
        const double volts = volts_of("");
        require(fabs(volts - cases[k].volts) <= share * fabs(cases[k].volts), "%.9g, not %.9g, from %s",
                volts, cases[k].volts, cases[k].deck);
    }
}

static void check_formula(const char *tool, const char *formula, double volts) {
    char deck[300];
    snprintf(deck, sizeof deck, "%sV1 p 0 2\nV2 m 0 -3\nB1 a 0 V=%s\n", tool, formula);
    check_cases(&(Case){deck, volts}, 1, 1e-5);
}

TEST(a_value_reads_as_its_author_meant) {
    static const Case values[] = {
        {"2k4", 2400},     {"4R7", 4.7},      {"1Meg5", 1.5e6},   {"0.1\u03BC", 1e-7}, {"0.1\u00B5F", 1e-7},
        {"0.1\xB5", 1e-7}, {"2u2", 2.2e-6},   {"10k\u03A9", 1e4}, {"4.7kOhm", 4700},   {"1M", 1e-3},
        {"3mil", 76.2e-6}, {"1.5e3k", 1.5e6}, {"{2k4/2}", 1200},  {"'1k+1k'", 2000},   {"-.5", -0.5}};
    for (size_t k = 0; k < COUNT_OF(values); k++) {
        char deck[80];
        snprintf(deck, sizeof deck, "title\nV1 a 0 %s\nR1 a 0 1\n", values[k].deck);
        check_cases(&(Case){deck, values[k].volts}, 1, 1e-6);
    }
}

TEST(a_function_means_what_it_does_in_its_tool) {
    check_formula(LTSPICE, "V(m)**3", -27);
    check_formula(NGSPICE, "V(m)^3", 27);
    check_formula(LTSPICE, "5+(V(p)^0)", 6);
    check_formula(PSPICE, "pwr(V(m),3)", 27);
    check_formula(PSPICE, "pwrs(V(m),3)", -27);
    check_formula(NGSPICE, "pwr(V(m),2)", -9);
    check_formula(LTSPICE, "if(V(p)/8,1,7)", 7);
    check_formula(PSPICE, "if(V(p)>1 & V(m)<0,1,7)", 1);
    check_formula(LTSPICE, "limit(V(m),1,-1)", -1);
    check_formula(LTSPICE, "table(V(p),0,0,4,10)+table(V(m),0,1,4,10)", 6);
    check_formula(LTSPICE, "uplim(V(p),1,0.5)", 1 - 0.5 * exp(-3));
    check_formula(LTSPICE, "dnlim(V(p),0,0.5)", 2);
    check_formula(LTSPICE, "atan2(V(p),V(m))", atan2(2, -3));
    check_formula(LTSPICE, "2/pi*arctan(V(p,m))", 2 / M_PI * atan(5));
    check_formula(LTSPICE, "u(V(p))+buf(V(p))+inv(V(p))+int(V(m)/2)+hypot(V(m),4)", 6);
    check_formula(NGSPICE, "-V(p)^2+V(m)*-2-(1-V(p))", 3);
    check_formula(NGSPICE, "V(p)>1 ? V(m)<0 ? 4 : 5 : 6", 4);
    check_formula(LTSPICE ".func twice(x) {2*x}\n.param k=3 j={k+1}\n", "twice(V(p)+j)", 12);
}

TEST(a_part_keeps_all_that_acts_in_a_transient) {
    static const Case cases[] = {
        {LTSPICE "V1 a 0 3 Rser=2k\nR1 a 0 1k tol=1 pwr=0.25\n", 1},
        {LTSPICE "I1 0 a 1m\nC1 a 0 1u Rpar=2k V=50 Irms=0 mfg=\"A B\" pn=\"x\" type=\"X7R\"\n", 2},
        {LTSPICE "I1 0 a 1\nL1 a 0 1m\n", 1e-3},
        {LTSPICE "I1 0 a 1\nL1 a 0 1m Rser=6 Rpar=3\n", 2},
        {PSPICE "I1 0 a 1m\nR1 a 0 1k TC=0.01,0.001\n.temp 37\n", 1.2},
        {PSPICE "I1 0 a 1m\nR1 a 0 warm 1k\n.model warm RES(R=2 TC1=0.01)\n.temp 37\n", 2.2},
        {PSPICE "V1 p 0 2\nV2 q 0 3\nE1 a 0 POLY(2) (p,0) (q,0) 1 10 100 1k 10k 100k\n", 964321},
        {PSPICE "V1 p 0 2\nR1 p 0 1\nH1 a 0 POLY(1) V1 0 0 1\n", 4},
        {PSPICE "V1 p 0 2\nG1 0 a TABLE {V(p)} = (0,0) (4,8m)\nR1 a 0 1k\n", 4},
        {PSPICE "V1 p 0 2\nE1 a 0 VALUE = { V(p) * 3 }\n", 6},
        {LTSPICE "V1 p 0 3\nR1 p a 1k\nI1 a 0 tbl=(0 0 1 1m)\n", 2},
        {LTSPICE "V1 p 0 2\nR1 p 0 4\nB1 a 0 V=I(R1)\n", 0.5},
        {LTSPICE "I1 0 a 1m\nD1 a 0 ideal\n.model ideal D(Ron=100 Roff=1T Vfwd=0.5)\n", 0.6},
        {LTSPICE "I1 a 0 1m\nD1 a 0 ideal\n.model ideal D(Ron=100 Roff=1T Vrev=3)\n", -3.1},
        {PSPICE "I1 0 a 1m\nV1 c 0 0.5\nS1 a 0 c 0 s\n.model s VSWITCH(Ron=10 Roff=100k Von=1 Voff=0)\n", 1},
        {LTSPICE "I1 0 a 1m\nV1 c 0 1\nS1 a 0 c 0 s\n.model s SW(Ron=10 Roff=100k Vt=0.5)\n", 0.01},
        {NGSPICE "X1 a box r=2k\nX2 a box\nI1 0 a 3m\n.subckt box p r=1k\nR1 p 0 {r}\n.ends\n", 2},
        {NGSPICE ".param big=1\n.if (big>0)\nV1 a 0 7\n.else\nV1 a 0 8\n.endif\n", 7},
        {LTSPICE "V1 $G_S 0 4\nX1 a half\n.subckt half o\nE1 o 0 $G_S 0 0.5\n.ends\n", 2},
        {".title KiCad\nV1 Net-_R1-Pad1_ GND 2\nR1 Net-_R1-Pad1_ /x 1k\nR2 /x GND 1k\nE1 a 0 /x 0 1\nJ1 "
         "__J1\n",
         1},
    };
    check_cases(cases, COUNT_OF(cases), 1e-5);
}

TEST(a_start_counts_wherever_it_stands) {
    const double left = 2 * exp(-1);
    const Case cases[] = {
        {LTSPICE "R1 a 0 1k\nC1 a 0 1u IC=2\n.tran 1m\n", left},
        {LTSPICE "R1 a 0 1k\nC1 a 0 1u IC=2\n.tran 0 1m 0 uic\n", left},
        {LTSPICE "R1 a 0 1k\nC1 0 a 1u IC=-2 Rser=1m\n.tran 1m uic\n", left},
        {LTSPICE "R1 a 0 1k\nC1 a 0 1u Rser=1m\n.ic V(a)=2\n.tran 1m uic\n", left},
        {LTSPICE "V1 b 0 1\nR1 a b 1k\nC1 a b 1u\n.ic V(a,b)=2\n.tran 1m\n", 1 + left},
        {NGSPICE "X1 a rc\n.subckt rc p\nR1 p 0 1k\nC1 p 0 1u\n.ic v(p)=2\n.ends\n.tran 1u 1m\n", left},
        {NGSPICE "R1 a 0 1k\nC1 a 0 1u IC=2\n.control\ntran 1u 1m 0 uic\n.endc\n", left},
        {LTSPICE "R1 a 0 1k\nC1 a 0 1u Rser=1k IC=4\n.tran 2m uic\n", left},
    };
    check_cases(cases, COUNT_OF(cases), 1e-3);
}

TEST(our_own_models_stand_in_for_those_of_the_tools) {
    static const Case cases[] = {
        {LTSPICE "V1 p 0 1\nXU1 n p a opamp Aol=100 GBW=10Meg\nR1 a n 9k\nR2 n 0 1k\n.lib opamp.sub\n",
         100 / 11.0},
        {LTSPICE
         "V1 p 0 1\nV2 s 0 5\nXU1 p 0 s 0 a level2 Rail=1 en=0\nR1 a 0 1Meg\n.lib UniversalOpAmp2.lib\n",
         4},
    };
    check_cases(cases, COUNT_OF(cases), 0.01);
    put_file("d.cir",
             LTSPICE "I1 0 a 1m\nD1 a 0 1N4148\n.model D D\n.lib C:\\LTspice\\lib\\cmp\\standard.dio\n");
    assert_between(volts_of(""), 0.55, 0.65);
    assert_contains(ran.err,
                    "d.cir:3: nothing defines 1N4148, so a simple model of hopspice's own stands in");
}

TEST(a_step_is_chosen_by_its_number) {
    put_file("d.cir", LTSPICE "V1 a 0 {x+y}\n.step param x list 1 2 3\n.step dec param y 10 1k 1\n");
    assert_near(volts_of(""), 11, 1e-4);
    assert_contains(ran.err, ".step makes 9 runs, and this is run 1");
    assert_near(volts_of("--run 6"), 103, 1e-4);
    assert_refused("hopspice netlist --deck d.cir --run 10", "the deck has 9 runs");
}

TEST(a_windows_path_finds_its_file) {
    assert_exit(0,
                "mkdir -p Models && printf '.param x=3\\r\\n' >Models/Mine.LIB && echo .param y=4 >far.inc");
    put_file("d.cir",
             LTSPICE ".inc models\\mine.lib\r\n.include \"C:\\My Files\\FAR.inc\"\r\nV1 a 0 {x*y}\r\n");
    assert_near(volts_of(""), 12, 1e-5);
    assert_exit(0, "iconv -t UTF-16LE d.cir >wide && mv wide d.cir");
    assert_near(volts_of(""), 12, 1e-5);
}

TEST(what_is_replaced_is_said_once) {
    put_file("d.cir", LTSPICE "R1 a 0 2k4 mfg=A\nR2 a 0 4k7 mfg=B\nC1 a 0 1u Rser=1\nC2 a 0 1u Rser=1\n");
    assert_exit(0, "hopspice netlist --deck d.cir 2>&1 >/dev/null | cut -d: -f2,3");
    assert_string_equal(ran.out, " d.cir:2\n d.cir:4\n d.cir:2\n");
}

TEST(what_is_not_understood_is_refused_at_its_line) {
    static const char *const cases[][2] = {
        {"R1 a 0 4,7k", "decimal comma"},
        {"R1 a 0 1.2.3", "is not a number"},
        {"R1 a 0 1k bogus=2", "has 'bogus'"},
        {"R1 a 0", "has no value"},
        {"R1 a 0 {x}", "no .param defines it"},
        {"R1 a 0 {1/0}", "not a finite number"},
        {"B1 a 0 V=wobble(1)", "knows no function wobble"},
        {"E1 a 0 b 0 Laplace=1/(1+s)", "frequency domain"},
        {"V1 a 0 PWL file=x.txt", "files and REPEAT"},
        {"A1 a 0 0 0 0 0 b 0 SCHMITT", "LTspice's SCHMITT"},
        {"D1 a 0 rare", "needs the model rare"},
        {"X1 a b opamp", "has 2 nodes, but opamp has 3 pins"},
        {".include gone.lib", "there is no file 'gone.lib'"},
        {".frobnicate", "does not know .frobnicate"},
        {".subckt open a", "has no .ends"},
        {"% note", "is not a SPICE statement"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char deck[100];
        snprintf(deck, sizeof deck, "title\nR9 a 0 1\n%s\n", cases[k][0]);
        put_file("d.cir", deck);
        assert_exit(2, "hopspice netlist --deck d.cir");
        assert_contains(ran.err, "d.cir:3: ");
        assert_contains(ran.err, cases[k][1]);
    }
    put_file("d.cir", "Version 4\nSHEET 1 880 680\n");
    assert_refused("hopspice check examples/two-neuron.xml --opamp ./d.cir", "this is an LTspice schematic");
    assert_refused("hopspice netlist", "the network is missing");
}

TEST_MAIN(CASE(a_value_reads_as_its_author_meant), CASE(a_function_means_what_it_does_in_its_tool),
          CASE(a_part_keeps_all_that_acts_in_a_transient), CASE(a_start_counts_wherever_it_stands),
          CASE(our_own_models_stand_in_for_those_of_the_tools), CASE(a_step_is_chosen_by_its_number),
          CASE(a_windows_path_finds_its_file), CASE(what_is_replaced_is_said_once),
          CASE(what_is_not_understood_is_refused_at_its_line))
