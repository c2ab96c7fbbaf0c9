/* What the readers of records make of small files. */
#include "formats/waves/record.h"
#include "support/support.h"

static Record record;

static bool read_run(const char *text, size_t run) {
    record_free(&record);
    put_file("w", text);
    return record_read("w", run, &record, &error);
}

static bool is_close(double value, double expected) {
    return fabs(value - expected) <= 1e-12 * fabs(expected);
}

/* The rows 0,5 / 2,3 / 4,7 / 6,1 below a heading. */
static bool read_headed(const char *heading) {
    char text[200];
    snprintf(text, sizeof text, "%s\n0,5\n2,3\n4,7\n6,1\n", heading);
    return read_run(text, 0);
}

TEST(units_are_read_in_their_usual_spellings) {
    static const struct {
        const char *heading;
        double seconds, volts;
    } cases[] = {
        {"time,v1", 1, 1},
        {"Time (ms),CH1 (mV)", 1e-3, 1e-3},
        {"t/ms,U/mV", 1e-3, 1e-3},
        {"t / us,U / V", 1e-6, 1},
        {"Time in ms,out in mV", 1e-3, 1e-3},
        {"time_ms,v1_mV", 1e-3, 1e-3},
        {"TimeMs,CH1mV", 1e-3, 1e-3},
        {"Time (msec),A (millivolts)", 1e-3, 1e-3},
        {"Time [\u00B5s],A [\u03BCV]", 1e-6, 1e-6},
        {"Time [\xB5s],A [kV]", 1e-6, 1e3},
        {"TIME (NS),CH1_Voltage(mV)", 1e-9, 1e-3},
        {"Zeit (min),V(out) [mV]", 60, 1e-3},
        {"\u65F6\u95F4\uFF08ms\uFF09,a\uFF3BmV\uFF3D", 1e-3, 1e-3},
        {"Time step (ms),a (mV)", 1e-3, 1e-3},
        {"dt (ms),a (mV)", 1e-3, 1e-3},
        {"Time step (ms),2\nt,a (mV)", 1, 1e-3},
        {"millis,V(mV)", 1e-3, 1e-3},
        {"milliseconds since start,a", 1e-3, 1},
        {"Time,A\n(ms),(mV)", 1e-3, 1e-3},
        {"ms,mV\nTime,A", 1e-3, 1e-3},
        {"# time in ms, voltages in mV\nt,a", 1e-3, 1e-3},
        {"Horizontal Units,ms\nVertical Units,mV\nTIME,CH1", 1e-3, 1e-3},
        {"Horizontal Units,us\nSource,CH1\nSecond,Volt", 1, 1}, /* Siglent means the screen's unit */
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_ok(read_headed(cases[k].heading));
        const Channel *channel = record.channels;
        require(record.count == 1 && !channel->unknown_unit && channel->samples == 4 &&
                    is_close(channel_seconds(channel, 3), 6 * cases[k].seconds) &&
                    is_close(channel_volts(channel, 2), 7 * cases[k].volts),
                "%s: %g s, %g V", cases[k].heading, channel_seconds(channel, 3), channel_volts(channel, 2));
    }
}

TEST(an_unknown_unit_is_never_taken_for_seconds_or_volts) {
    static const char *const times[] = {"time (ticks),a", "t/tau,a",       "time_frames,a", "Time in days,a",
                                        "time 10 ms,a",   "time (x10),a",  "Time (V),a",    "Time (10 ms),a",
                                        "t,a\n(div),(V)", "time [1e-3],a", "t,a\nticks,V",  "Time step,a"};
    static const char *const voltages[] = {"t,a (counts)", "t,a [dB]",  "t,a/div",   "t,a (10 mV)",
                                           "t,a_adc",      "t,a (x10)", "t,a mVrms", "t,a\n(s),(lsb)"};
    for (size_t k = 0; k < COUNT_OF(times); k++) {
        require(!read_headed(times[k]), "%s was read", times[k]);
        assert_contains(error.message, "is no unit of time");
    }
    for (size_t k = 0; k < COUNT_OF(voltages); k++) {
        assert_ok(read_headed(voltages[k]));
        require(record.channels[0].unknown_unit, "%s was read as volts", voltages[k]);
    }
}

TEST(the_time_is_found_by_its_name_its_values_or_the_stated_interval) {
    static const struct {
        const char *text;
        size_t time_column;
        double last_seconds;
    } cases[] = {
        {",time,a\n0,0,5\n1,0.5,3\n2,1,7\n", 2, 1},
        {"a,time\n5,0\n3,0.5\n7,1\n", 2, 1},
        {"time,a\n0,5\n1,3\n2,7\n", 1, 2},
        {"0 0 5\n1 0.25 3\n2 0.5 7\n", 2, 0.5},
        {"Index TIME V(A)\n0 0 5\n1 0.1 3\n2 0.4 7\nEnd of Xyce(TM) Simulation\n", 2, 0.4},
        {"Time interval:,5uS\nindex,CH1\n1,5\n2,3\n3,7\n", 0, 1e-5},
        {"Sample rate,2 kSa/s\nsample,CH1\n0,5\n1,3\n2,7\n", 0, 1e-3},
        {"CH1V,t0 = -1s, tInc = 0.25,\n5,,\n6,,\n7,,\n", 0, -0.5},
        {"X,CH1,Start,Increment,\nSequence,Volt,-1,2\n0,5,\n1,3,\n2,7,\n", 0, 3},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_ok(read_run(cases[k].text, 0));
        const Channel *channel = record.channels;
        require(record.count == 1 && channel->samples == 3 && channel->time_column == cases[k].time_column &&
                    is_close(channel_seconds(channel, 2), cases[k].last_seconds) &&
                    channel_volts(channel, 2) == 7,
                "misread: %s", cases[k].text);
    }
}

TEST(a_file_that_is_no_whole_record_is_refused_with_its_place_and_cause) {
    static const char *const cases[][2] = {
        {"index,a\n0,5\n1,3\n2,7\n", "w:1: column 1 only numbers the rows"},
        {"v1\tV(out)\n0\t5\n0.5\t3\n1\t7\n", "w:1: there is no time column, for the first is 'v1'"},
        {"Frequency (Hz),a\n10,5\n20,3\n30,7\n", "w:1: there is no time column"},
        {"5,1\n3,2\n7,1\n1,0\n", "no column rises as a time does"},
        {"Time interval,5 ticks\nindex,a\n0,5\n1,3\n2,7\n", "the sample interval '5 ticks'"},
        {"Time interval,5us,6us\nindex,a,b\n0,5,1\n1,3,1\n2,7,1\n", "differ in their sample interval"},
        {"t,a\n0,5\n1,3\n2,7\n3,x\n4,1\n", "w:5: 'x' is not a number"},
        {"t,a\n0,5\n1,3\n2,7\n3,1,1\n4,1\n", "w:5: this line is not a row of 2 numbers"},
        {"t,a\n0,5\n1,3\n2,7\nlost sync\n3,1\n4,1\n", "w:5: "},
        {"t,a,b\n0,5,1\n1,3,1\n2,7,1\n3,1", "w:5: the file is cut short"},
        {"t,a\n0,5\n1,3\n3,7\n2,1\n4,1\n", "w:5: the time falls back"},
        {"t;a\n0;5,5\n1;3.5\n2;7\n", "w:3: the numbers have both points and commas"},
        {"time\n0\n0.5\n1\n", "a time but no channel"},
        {"Plotname: AC Analysis\nFlags: complex\nNo. Variables: 2\nNo. Points: 1\nCommand: QSPICE64\n"
         "Variables:\n0 Frequency frequency\n1 V(a) voltage\nBinary:\nFFFFFFFFRRRRRRRRIIIIIIII",
         "no transient analysis"},
        {"nothing\n", "there are no waveforms here"},
        {"Index   frequency  v(a)\n----------\n0\t1\t5\n1\t2\t3\n", "no table here has a time column"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        require(!read_run(cases[k][0], 0), "this was read: %s", cases[k][0]);
        assert_contains(error.message, cases[k][1]);
    }
}

#define PLOT(name, last)                                                                                     \
    "Title: t\nPlotname: " name "\nFlags: real\nNo. Variables: 2\nNo. Points: 2\nVariables:\n0 time time\n"  \
    "1 v(a) voltage\nValues:\n0 0\n 1\n1 1\n " last "\n"
#define PRINTED(last) "Index   time   v(a)\n----------\n0\t0\t1\n1\t1\t" last "\n"

TEST(several_runs_are_refused_until_one_is_chosen) {
    static const char *const files[] = {
        PLOT("Transient Analysis", "5") PLOT("DC transfer characteristic", "6")
            PLOT("Transient Analysis", "7"),
        PRINTED("5") PRINTED("7"),
        "t,a\n0,1\n1,2\n2,5\n0,1\n1,2\n2,7\n",
        "t,a\n0,1\n1,2\n2,5\n\nt,a\n0,1\n1,2\n2,7\n",
        "time\tV(a)\nStep Information: R=1\n0\t1\n1\t2\n2\t5\nStep Information: R=2\n0\t1\n1\t2\n2\t7\n",
        "Index TIME V(A)\n0 0 1\n1 0.1 2\n2 0.2 2\n3 0.3 5\n0 0 1\n1 0.1 2\n2 0.2 2\n3 0.3 7\nEnd of Xyce\n",
        "Index TIME V(A)\n0 0 1\n1 0.1 5\n0 0 1\n1 0.1 7\n",
        "0 1\n0.5 2\n1 0\n1.5 5\n0 1\n0.5 2\n1 0\n1.5 7\n",
    };
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        require(!read_run(files[k], 0), "this was read: %s", files[k]);
        assert_contains(error.message, "holds 2 runs");
        assert_fails(read_run(files[k], 3), "there is no run 3");
        for (size_t run = 1; run <= 2; run++) {
            assert_ok(read_run(files[k], run));
            const Channel *channel = record.channels;
            assert_int_equal(record.count, 1);
            assert_true(channel_seconds(channel, 0) == 0);
            assert_true(channel_volts(channel, channel->samples - 1) == (run == 1 ? 5 : 7));
        }
    }
}

TEST(each_channel_keeps_its_own_times) {
    static const char *const files[] = {
        "t1 (ms),CH1,t2 (s),CH2\n0,1,0.5,4\n1,2,1.5,5\n2,3,2.5,6\n",
        "Source,CH1\nt (ms),Volt\n0,1\n1,2\n2,3\nSource,CH2\nt (s),Volt\n0.5,4\n1.5,5\n2.5,6\n",
        "Record Length,3,,0,1,,Record Length,3,,0.5,4\nSource,CH1,,1e-3,2,,Source,CH2,,1.5,5\n"
        ",,,2e-3,3,,,,,2.5,6\n",
    };
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        const Channel *rival;
        assert_ok(read_run(files[k], 0));
        const Channel *first = record_find(&record, span_of("CH1"), &rival),
                      *second = record_find(&record, span_of("ch2"), &rival);
        require(record.count == 2 && first && second, "misread: %s", files[k]);
        assert_true(is_close(channel_seconds(first, 2), 2e-3) && channel_volts(first, 2) == 3);
        assert_true(channel_seconds(second, 2) == 2.5 && channel_volts(second, 2) == 6);
    }
}

TEST(a_number_never_finds_a_channel_that_has_another_name) {
    const Channel *rival;
    assert_ok(read_run("t,CH2,CH3\n0,1,2\n1,1,2\n2,1,2\n", 0));
    assert_null(record_find(&record, span_of("2"), &rival));
    assert_ok(read_run("t,Volts,Volts\n0,1,2\n1,1,2\n2,1,2\n", 0));
    assert_ptr_equal(record_find(&record, span_of("2"), &rival), &record.channels[1]);
    assert_non_null(record_find(&record, span_of("Volts"), &rival));
    assert_non_null(rival);
}

TEST(a_record_has_limits_on_its_columns_and_tables) {
    record_free(&record);
    assert_exit(0, "yes 1 | head -n 1000001 | paste -sd, >wide && "
                   "seq 10001 | sed 's/.*/time,a&\\n0,1\\n1,2\\n2,3/' >tall");
    assert_fails(record_read("wide", 0, &record, &error), "limit of 1000000 columns");
    assert_fails(record_read("tall", 0, &record, &error), "limit of 10000 tables");
    record_free(&record);
}

TEST_MAIN(CASE(units_are_read_in_their_usual_spellings),
          CASE(an_unknown_unit_is_never_taken_for_seconds_or_volts),
          CASE(the_time_is_found_by_its_name_its_values_or_the_stated_interval),
          CASE(a_file_that_is_no_whole_record_is_refused_with_its_place_and_cause),
          CASE(several_runs_are_refused_until_one_is_chosen), CASE(each_channel_keeps_its_own_times),
          CASE(a_number_never_finds_a_channel_that_has_another_name),
          CASE(a_record_has_limits_on_its_columns_and_tables))
