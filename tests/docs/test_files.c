/* The figures of docs/files.md. Where a file at a limit would be slow, the refusal must name the limit. */
#include "support/support.h"

#define SPARSE(neurons)                                                                                      \
    "<network format=\"1\"><weights layout=\"sparse\" neurons=\"" neurons "\">1 1 1</weights></network>"

TEST(a_network_has_at_most_100000_neurons) {
    put_file("n.xml", SPARSE("100000"));
    assert_exit(0, "hopspice run n.xml --v0 0.1 --dt 1 --t-end 1 -o out.csv");
    put_file("n.xml", SPARSE("100001"));
    assert_refused("hopspice info n.xml", "more than the limit of 100000\n");
}

TEST(there_are_at_most_400_million_weights_each_at_most_1e30) {
    put_file("w", "%%MatrixMarket matrix coordinate real general\n30000 30000 400000001\n1 1 1\n");
    assert_refused("hopspice info w", "more than the limit of 400000000\n");
    assert_exit(0, "echo 1e30 | hopspice info -");
    assert_refused("echo 1.01e30 | hopspice info -", "at most 1e+30");
}

/* The file is one hole, and takes no room. */
TEST(a_file_has_at_most_1_gib) {
    assert_refused("truncate -s 1073741825 large && hopspice info large", "limit of 1 GiB");
    assert_refused("printf '\\223NUMPY' >large && truncate -s 3221225473 large && hopspice info large",
                   "limit of 3 GiB");
}

/* A workbook of one part. Its entry in the zip file's directory has the unpacked size at byte 24. */
TEST(a_part_of_a_zip_file_unpacks_to_at_most_512_mib) {
    assert_exit(0, "mkdir xl && echo '<workbook/>' >xl/workbook.xml && "
                   "cmake -E tar cf book.xlsx --format=zip xl/workbook.xml && "
                   "entry=$(LC_ALL=C grep -abo \"$(printf 'PK\\1\\2')\" book.xlsx | cut -d: -f1) && "
                   "printf '\\1\\0\\0\\40' | dd of=book.xlsx bs=1 seek=$((entry + 24)) conv=notrunc");
    assert_refused("hopspice info book.xlsx", "more than the limit of 512 MiB");
}

TEST(xml_nests_at_most_16_deep) {
    for (int depth = 16; depth <= 17; depth++) {
        assert_exit(2,
                    "(echo '<network format=\"1\">'; yes '<a>' | head -%d; yes '</a>' | head -%d; "
                    "echo '</network>') >n.xml; hopspice info n.xml",
                    depth - 1, depth - 1);
        assert_contains(ran.err, depth == 16 ? "<a> is unknown" : "nested too deeply");
    }
}

TEST(a_memory_has_at_most_5000_patterns) {
    assert_refused("yes '#.' | head -5001 | sed G >pictures && hopspice make hebb pictures -o m.xml",
                   "more than 5000 patterns");
}

TEST(a_trajectory_has_at_most_10_million_rows_and_250_million_values) {
    assert_refused("hopspice run examples/two-neuron.xml --samples 10000001", "to 10000000\n");
    put_file("n.xml", SPARSE("100000"));
    assert_refused("hopspice run n.xml --v0 0.1 --samples 2501 --t-end 1", "limit of 250000000 values");
}

TEST(plain_euler_takes_at_most_1e9_steps) {
    assert_refused("hopspice run examples/two-neuron.xml --dt 1e-9 --t-end 1.01", "limit of 1000000000;");
}

TEST(a_numbering_of_five_counts_as_labels_and_one_of_four_does_not) {
    assert_exit(0, "(echo 1,2,3,4,5; yes 7,7,7,7,7 | head -5) | hopspice info - --json");
    assert_true(number_at("neurons") == 5);
    assert_refused("(echo 1,2,3,4; yes 7,7,7,7 | head -4) | hopspice info -", "--header yes");
}

/* Steps too short to move the time on meet the same refusal at once. */
TEST(the_error_controlled_solver_takes_at_most_5_million_steps) {
    assert_refused("echo 0 | hopspice run - --u0 0 --capacitance 1e-30 --pulses 1:1:2:1 --t-end 3",
                   "more than 5000000 steps");
}

TEST_MAIN(CASE(a_network_has_at_most_100000_neurons),
          CASE(there_are_at_most_400_million_weights_each_at_most_1e30), CASE(a_file_has_at_most_1_gib),
          CASE(a_part_of_a_zip_file_unpacks_to_at_most_512_mib), CASE(xml_nests_at_most_16_deep),
          CASE(a_memory_has_at_most_5000_patterns),
          CASE(a_trajectory_has_at_most_10_million_rows_and_250_million_values),
          CASE(plain_euler_takes_at_most_1e9_steps),
          CASE(a_numbering_of_five_counts_as_labels_and_one_of_four_does_not),
          CASE(the_error_controlled_solver_takes_at_most_5_million_steps))
