/* One seeded circuit, written as each tool would export it, must get one verdict. */
#include "base/random.h"
#include "support/support.h"

enum { MOST = 4 };
typedef enum { NGSPICE, LTSPICE, PSPICE, KICAD, QUCS, DIALECTS } Author;

/* V = 1 is 1 V, u = 1 is 1 V, a weight of 1 is 10 µS, and a time unit is 10 ms. */
typedef struct {
    size_t n;
    int hundreds[MOST][MOST]; /* of ohms; negative on the inverted output */
    double start[MOST];       /* u */
} Design;

static const double GAIN = 1.4;

static Design put_network(Random *random) {
    Design design = {.n = 2 + random_below(random, MOST - 1)};
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write n.xml");
    fputs("<network format='1'><weights>\n", stream);
    for (size_t i = 0; i < design.n; i++) {
        for (size_t j = 0; j < design.n; j++) {
            const int size = (int)(601 + random_below(random, 900)) * (random_below(random, 2) ? 1 : -1);
            design.hundreds[i][j] = j < i ? design.hundreds[j][i] : j == i ? 0 : size;
            fprintf(stream, "%.12g ", j == i ? 0 : 1e3 / design.hundreds[i][j]);
        }
        fputc('\n', stream);
    }
    fputs("</weights><v0>", stream);
    for (size_t i = 0; i < design.n; i++) {
        design.start[i] = random_uniform(random, 0.1, 0.4) * (random_below(random, 2) ? 1 : -1);
        fprintf(stream, "%.12g ", 2 / M_PI * atan(M_PI / 2 * GAIN * design.start[i]));
    }
    fprintf(stream, "</v0><gain>%g</gain></network>\n", GAIN);
    fclose(stream);
    return design;
}

/* The weights are transconductances, so that the leak is 100 kΩ whatever they are. A resistor sets each. */
static void write_weight(FILE *stream, Author author, size_t i, size_t j, int hundreds) {
    const int size = abs(hundreds), sign = hundreds > 0 ? 1 : -1;
    const char *ground = author == KICAD ? "GND" : "0";
    if (author == LTSPICE)
        fprintf(stream,
                "R%zu%zu v%zu N%zu%zu %dk%d tol=1 pwr=0.1\r\nR%zu%zub N%zu%zu 0 1\u00B5\r\n"
                "B%zu%zu 0 u%zu I=%d*I(R%zu%zu)\r\n",
                i, j, j, i, j, size / 10, size % 10, i, j, i, j, i, j, i, sign, i, j);
    else if (author == PSPICE)
        fprintf(stream,
                "R_R%zu%zu v%zu $N_%zu%zu plain %.1fK TC=0,0\nV_V%zu%zu $N_%zu%zu 0 DC 0\n"
                "F_F%zu%zu 0 u%zu POLY(1) V_V%zu%zu\n+ 0 %d\n",
                i, j, j, i, j, size / 10.0, i, j, i, j, i, j, i, i, j, sign);
    else
        fprintf(stream, "R%zu%zu v%zu %s%zu%zu %s%d00%s\nV%zu%zu %s%zu%zu %s 0\nF%zu%zu %s u%zu V%zu%zu %d\n",
                i, j, j, author == KICAD ? "Net-_R-Pad" : "_net", i, j, author == NGSPICE ? "r='" : "", size,
                author == NGSPICE ? "'"
                : author == QUCS  ? " tc1=0.0 tc2=0.0"
                                  : "",
                i, j, author == KICAD ? "Net-_R-Pad" : "_net", i, j, ground, i, j, ground, i, i, j, sign);
}

static void put_deck(const Design *design, Author author) {
    static const struct {
        const char *head, *neuron, *tail; /* a neuron's # is its number, and its @ is its start */
    } texts[DIALECTS] = {
        [NGSPICE] = {"net\n.param lambda=1.4\n.func g(x) {2/pi*atan(pi*lambda*x/2)}\n",
                     "C# u# 0 100n\nRl# u# 0 100k $ leak\nB# v# 0 V=g(v(u#))\n.ic v(u#)=@\n",
                     ".tran 1m 200m\n.end\n"},
        [LTSPICE] =
            {"* C:\\Users\\lab\\net.asc\r\n",
             "C# u# 0 0.1\u03BC Rpar=100k V=50 mfg=\"A B\" IC=@\r\n"
             "B\u00A7amp# v# 0 V=limit(2/pi*arctan(pi*{lambda}*V(u#)/2),-2,2)\r\n",
             ".model D D\r\n.lib C:\\LTspice\\lib\\cmp\\standard.dio\r\n.step param lambda list 1.4 9\r\n"
             ".tran 0.2\r\n.backanno\r\n.end\r\n"},
        [PSPICE] = {"* source NET\n.MODEL plain RES(R=1 DEV=1%)\n.SUBCKT AMP in out PARAMS: K=1\n"
                    "E1 out 0 VALUE { LIMIT(0.63661977*ATAN(1.57079633*K*V(in)),-2,2) }\n.ENDS AMP\n",
                    "C_C# u# 0 .1UF IC=@\nR_L# u# 0 0.1MEG\nX_U# u# v# AMP PARAMS: K=1.4\n",
                    ".TRAN 1ms 200ms SKIPBP\n.PROBE\n.END\n"},
        [KICAD] = {".title KiCad schematic\n.save all\n.probe alli\nJ1 __J1\n",
                   "C# u# GND 100n\nRl# u# GND 100k\nB# v# GND V=2/pi*atan(0.7*pi*V(u#))\n.ic v(u#)=@\n",
                   ".tran 1m 200m\n.end\n"},
        [QUCS] = {"* Qucs 24.4.1 /home/lab/net.sch\n.INCLUDE \"/usr/share/qucs-s/ngspice_mathfunc.inc\"\n",
                  "C# 0 u# 100N IC={-(@)}\nRl# 0 u# 100K\nB# v# 0 V = 2/pi*atan(0.7*pi*V(u#))\n",
                  ".control\ntran 0.001 0.2 0 uic\nwrite plot.txt v(v1)\nexit\n.endc\n.END\n"}};
    FILE *stream = fopen("d.cir", "w");
    require(stream, "cannot write d.cir");
    fputs(texts[author].head, stream);
    for (size_t i = 0; i < design->n; i++) {
        for (const char *c = texts[author].neuron; *c; c++)
            *c == '#'   ? fprintf(stream, "%zu", i + 1)
            : *c == '@' ? fprintf(stream, "%.9g", design->start[i])
                        : fputc(*c, stream);
        for (size_t j = 0; j < design->n; j++)
            if (j != i)
                write_weight(stream, author, i + 1, j + 1, design->hundreds[i][j]);
    }
    fputs(texts[author].tail, stream);
    fclose(stream);
}

#define CHECK "hopspice check n.xml --tau 10m --volts-per-unit 1 --t-end 20 --json --deck "

TEST(a_sound_circuit_passes_and_a_wrong_one_fails_in_every_dialect) {
    for (size_t seed = 1; seed <= quick_or_full(3, 100); seed++) {
        Random random = random_stream(seed, STREAM_RECIPE, 0);
        const Design sound = put_network(&random);
        Design wrong = sound;
        Fixture fixture;
        double expected[MOST], wrong_error = 0;
        wrong.hundreds[0][1] /= 2;
        fixture_load(&fixture, "n.xml", "");
        oracle_solve(&fixture.network, 20, 4000, expected);
        fixture_free(&fixture);
        for (Author author = 0; author < DIALECTS; author++) {
            put_deck(&sound, author);
            assert_exit(0, CHECK "d.cir");
            assert_near(number_at("circuit.final.0"), expected[0], 1e-3);
            assert_exit(0, "hopspice netlist --deck d.cir -o plain.cir && " CHECK "plain.cir");
            put_deck(&wrong, author);
            assert_exit(1, CHECK "d.cir");
            assert_string_equal(string_at("verdict"), "fail");
            wrong_error = author ? wrong_error : number_at("trajectory.max_error");
            assert_near(number_at("trajectory.max_error"), wrong_error, 1e-3);
        }
    }
}

TEST_MAIN(CASE(a_sound_circuit_passes_and_a_wrong_one_fails_in_every_dialect))
