/* One record gets one verdict, whichever tool wrote it. */
#include "base/number.h"
#include "base/random.h"
#include "support/support.h"

enum { ROWS = 400, MOST_NEURONS = 4 };
static const double ROWS_PER_TIME_UNIT = 40;

typedef enum { ONE_TABLE, TABLE_PER_CHANNEL, FILE_PER_CHANNEL } Arrangement;

/* In a pattern, <...> is repeated for each channel, and these are replaced:
 *   @c the channel, from 1      @t the time           @v the voltage        @d the sample interval
 *   @i the row, from 0          @j the row, from 1    @r the count of rows  @w the count of raw variables
 *   @T the time as a double     @V the voltage as a double                  @F the voltage as a float */
typedef struct {
    const char *name;
    double unit_seconds, unit_volts;
    const char *head, *row, *foot;
    const char *first_row; /* where it differs from the others */
    Arrangement arrangement;
    bool is_reversed;   /* the last channel comes first */
    bool has_wide_head; /* UTF-16 */
    const char *filter; /* a command that rewrites the file */
} Layout;

#define RAW_HEAD(plot, command)                                                                              \
    "Title: t\nDate: d\nPlotname: " plot "\nFlags: real\nNo. Variables: @w\nNo. Points: @r\n" command        \
    "Variables:\n\t0\ttime\ttime\n<\t@c\tv(v@c)\tvoltage\n>"
#define PRINT_HEAD "Index   time            <v(v@c)           >\n------------------------------\n"
#define TEK_ROW(setting) "<" setting ",,@t,@v,,>\n"

static const Layout LAYOUTS[] = {
    {"plain", 1, 1, "time<,v@c>\n", "@t<,@v>\n"},
    {"no heading", 1, 1, "", "@t< @v>\n"},
    {"ngspice binary", 1, 1, RAW_HEAD("Transient Analysis", "") "Binary:\n", "@T<@V>"},
    {"ngspice text", 1, 1, RAW_HEAD("Transient Analysis", "") "Values:\n", " @i\t@t\n<\t@v\n>\n"},
    {"LTspice binary", 1, 1, RAW_HEAD("Transient Analysis", "Command: LTspice\n") "Binary:\n", "@T<@F>",
     .has_wide_head = true},
    {"Xyce raw", 1, 1,
     RAW_HEAD("Step Analysis: Step 1 of 1 params: r = 1  Transient Analysis", "") "Binary:\n", "@T<@V>"},
    {"LTspice export", 1, 1, "time<\tV(out@c)>\nStep Information: R=1K  (Step: 1/1)\n", "@t<\t@v>\r\n",
     .is_reversed = true},
    {".print", 1, 1, "Circuit: c\n\nNo. of Data Rows : @r\n" PRINT_HEAD, "@i\t@t\t<@v\t>\n",
     "\nTotal analysis time (seconds) = 0.1\n"},
    {".print, too wide", 1, 1, "\f\n" PRINT_HEAD, "@i\t@t\t<@v\t>\n", .arrangement = TABLE_PER_CHANNEL},
    {"wrdata", 1, 1, "", "< @t  @v >\n"},
    {"wrdata with names", 1, 1, "< time  v(v@c) >\n", "< @t  @v >\n"},
    {"Xyce prn", 1, 1, "Index  TIME<  V(V@c)>\n", "@i  @t<  @v>\n", "End of Xyce(TM) Simulation\n"},
    {"pandas", 1e-3, 1, ",time_ms<,v@c>\n", "@i,@t<,@v>\n"},
    {"R", 1e-6, 1, "\"t/\u00B5s\"< \"v@c\">\n", "\"@j\" @t< @v>\n"},
    {"time last", 1e-3, 1e-3, "<U@c in mV,>Time in ms\n", "<@v,>@t\n"},
    {"spreadsheet", 1e-3, 1, "Zeit [msec]<;U@c [V]>\n", "@t<;@v>\r\n", ";;\r\n",
     .filter = "tr . , | iconv -t UTF-16"},
    {"Keysight", 1, 1, "x-axis<,@c>\nsecond<,Volt>\n-2<,>\n-1<,>\n", "@t<,@v>\n"},
    {"PicoScope", 1e-3, 1e-3, "Time<;Channel @c>\n(ms)<;(mV)>\n\n", "@t<;@v>\n", .filter = "tr . ,"},
    {"Rigol Sequence", 1, 1, "X<,CH@c>,Start,Increment,\nSequence<,Volt>,0,@d\n", "@i<,@v>,\n"},
    {"Rigol tInc", 1, 1, "<CH@cV,>t0 = 0s, tInc = @d,\n", "<@v,>,\n"},
    {"a time for each channel", 1, 1, "<X(CH@c),CH@c,>\n<Second,Volt,>\n", "<@t,@v,>\n"},
    {"Siglent", 1, 1, "Record Length,Analog:@r\nHorizontal Units,us\nSource<,CH@c>\nSecond<,Value>\n",
     "@t<,@v>\n", .is_reversed = true},
    {"OWON", 1e-6, 1e-3, "Channel  :<,CH@c>\nTime interval  :<,@duS>\n\nindex<,CH@c_Voltage(mV)>\n",
     "@j<,@v>\n"},
    {"GW Instek", 1, 1, "<Source,CH@c,>\n<Vertical Units,V,>\n<Sampling Period,@d,>\n<Waveform Data,,>\n",
     "<@t,@v,>\n"},
    {"Tektronix side by side", 1, 1, "", TEK_ROW(","), .first_row = TEK_ROW("Record Length,@r")},
    {"Tektronix files", 1, 1, "", TEK_ROW(","), .first_row = TEK_ROW("Record Length,@r"),
     .arrangement = FILE_PER_CHANNEL},
    {"blocks one below another", 1e-3, 1, "\nChannel <@c>\nTime (ms),Voltage (V)\n", "@t<,@v>\n",
     .arrangement = TABLE_PER_CHANNEL},
    {"files in any order", 1, 1, "Time (s)<,CH@c (V)>\n", "@t<,@v>\n", .arrangement = FILE_PER_CHANNEL,
     .is_reversed = true},
};

typedef struct {
    size_t n;
    double interval_seconds, volts[ROWS][MOST_NEURONS];
} Samples;

typedef struct {
    FILE *stream;
    const Layout *layout;
    const Samples *samples;
    size_t first, end; /* the channels of the present table */
    size_t row;
} Cursor;

static void put_field(const Cursor *cursor, char field, size_t place) {
    const Layout *layout = cursor->layout;
    const size_t n = cursor->samples->n, channel = layout->is_reversed ? n - 1 - place : place;
    const double interval = cursor->samples->interval_seconds / layout->unit_seconds,
                 time = interval * (double)cursor->row,
                 volts = cursor->samples->volts[cursor->row][channel] / layout->unit_volts;
    const size_t counts[] = {channel + 1, cursor->row, cursor->row + 1, ROWS, n + 1};
    static const char COUNTS[] = "cijrw";
    if (strchr(COUNTS, field))
        fprintf(cursor->stream, "%zu", counts[strchr(COUNTS, field) - COUNTS]);
    else if (field == 'F')
        fwrite(&(float){(float)volts}, sizeof(float), 1, cursor->stream);
    else if (field == 'T' || field == 'V')
        fwrite(field == 'T' ? &time : &volts, sizeof(double), 1, cursor->stream);
    else
        fprintf(cursor->stream, "%.9e", field == 't' ? time : field == 'v' ? volts : interval);
}

static void put_pattern(const Cursor *cursor, const char *pattern) {
    size_t place = cursor->first;
    for (const char *at = pattern, *repeated = pattern; at && *at; at++) {
        if (*at == '<')
            repeated = at, place = cursor->first;
        else if (*at == '>' && place + 1 < cursor->end)
            at = repeated, place++;
        else if (*at == '@')
            put_field(cursor, *++at, place);
        else if (*at != '>')
            fputc(*at, cursor->stream);
    }
}

static void put_table(Cursor cursor, const char *path) {
    const Layout *layout = cursor.layout;
    require(cursor.stream = fopen(path, "a"), "cannot write");
    put_pattern(&cursor, layout->head);
    fflush(cursor.stream);
    if (layout->has_wide_head)
        assert_exit(0, "iconv -t UTF-16LE %s >head && cat head >%s", path, path);
    for (; cursor.row < ROWS; cursor.row++)
        put_pattern(&cursor, !cursor.row && layout->first_row ? layout->first_row : layout->row);
    put_pattern(&cursor, layout->foot);
    fclose(cursor.stream);
    if (layout->filter)
        assert_exit(0, "(%s) <%s >filtered && mv filtered %s", layout->filter, path, path);
}

/* Into record1, record2, ... */
static void put_record(const Layout *layout, const Samples *samples) {
    const size_t width = layout->arrangement == ONE_TABLE ? samples->n : 1;
    assert_exit(0, "rm -f record?");
    for (size_t first = 0; first < samples->n; first += width) {
        char path[32];
        snprintf(path, sizeof path, "record%zu", layout->arrangement == FILE_PER_CHANNEL ? first + 1 : 1);
        put_table((Cursor){NULL, layout, samples, first, first + width, 0}, path);
    }
}

/* Weights below 1 / (n gain) leave one stable state, so no start is sensitive. */
static void put_network(Random *random, size_t n) {
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write");
    fputs("<network format='1'><gain>1</gain><weights>", stream);
    for (size_t k = 0; k < n * n; k++)
        fprintf(stream, "%de-2%c", (int)random_below(random, 41) - 20, (k + 1) % n ? ' ' : '\n');
    fputs("</weights><v0>", stream);
    for (size_t i = 0; i < n; i++)
        fprintf(stream, "%de-2 ", (i % 2 ? -1 : 1) * (30 + 10 * (int)i + (int)random_below(random, 10)));
    fputs("</v0></network>", stream);
    fclose(stream);
}

/* `broken` is the neuron whose capacitor is doubled, or n for none. Returns the largest departure from the
 * sound network, by the oracle. */
static double solve(size_t broken, double volts_per_unit, Samples *samples) {
    Fixture sound;
    fixture_load(&sound, "n.xml", "");
    double capacitance[MOST_NEURONS];
    for (size_t i = 0; i < samples->n; i++)
        capacitance[i] = i == broken ? 2 : 1;
    Network built = sound.network;
    built.capacitance = capacitance;
    Oracle intended = oracle_start(&sound.network), actual = oracle_start(&built);
    double departure = 0, outputs[MOST_NEURONS];
    for (size_t row = 0; row < ROWS; row++) {
        oracle_advance(&intended, (double)row / ROWS_PER_TIME_UNIT, outputs);
        oracle_advance(&actual, (double)row / ROWS_PER_TIME_UNIT, samples->volts[row]);
        for (size_t i = 0; i < samples->n; i++) {
            departure = fmax(departure, fabs(samples->volts[row][i] - outputs[i]));
            samples->volts[row][i] *= volts_per_unit;
        }
    }
    fixture_free(&sound);
    return departure;
}

TEST(every_layout_of_one_record_gets_the_same_verdict_and_the_oracles_error) {
    for (size_t seed = 0; seed < quick_or_full(6, 200); seed++) {
        Random random = {seed};
        const size_t n = 2 + seed % (MOST_NEURONS - 1), broken = seed % 2 ? random_below(&random, n) : n;
        const double tau_seconds = pow(10, random_uniform(&random, -5, 0)),
                     volts_per_unit = random_uniform(&random, 0.5, 10);
        Samples samples = {.n = n, .interval_seconds = tau_seconds / ROWS_PER_TIME_UNIT};
        put_network(&random, n);
        const double departure = solve(broken, volts_per_unit, &samples);
        for (const Layout *layout = LAYOUTS; layout < LAYOUTS + COUNT_OF(LAYOUTS); layout++) {
            put_record(layout, &samples);
            const int status = shell("hopspice check n.xml --tol 0.01 --json --tau %s --volts-per-unit %s "
                                     "$(printf ' --waves %%s' record?)",
                                     number_exact(tau_seconds).text, number_exact(volts_per_unit).text);
            /* The reference may be off by a tenth of the tolerance. */
            require(status == (broken < n) && !strcmp(string_at("verdict"), broken < n ? "fail" : "pass") &&
                        fabs(number_at("trajectory.max_error") - departure) < 1e-3,
                    "seed %zu, %s: expected an error of %g: %s%s", seed, layout->name, departure, ran.out,
                    ran.err);
        }
    }
}

TEST_MAIN(CASE(every_layout_of_one_record_gets_the_same_verdict_and_the_oracles_error))
