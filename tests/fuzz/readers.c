/* A libFuzzer target for the parser that FUZZ_READER names. tests/scripts/fuzz.sh builds and runs it. */
#include "base/memory.h"
#include "captures/capture_list.h"
#include "diagnosis/defects.h"
#include "diagnosis/own_names.h"
#include "export/parts_list.h"
#include "export/schematic.h"
#include "formats/matrix/stored.h"
#include "formats/network/document.h"
#include "formats/pictures/pictures.h"
#include "formats/problems/cities.h"
#include "formats/problems/problem_file.h"
#include "formats/waves/record.h"
#include "netlist/writer.h"
#include "recipes/table.h"
#include "setup/setup.h"
#include "spice/deck.h"
#include "trials/specimen.h"
#include "verify/alignment.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

static void read_network(const char *path, Error *error) {
    Document document;
    Network network = {0};
    if (document_load(&document, path, &(Settings){0}, error) && recipe_validate(&document, error)) {
        const Options options = options_resolve("check", (Layers){.file = &document.settings});
        setup_network(&document, &options, NULL, &network, error);
    }
    network_free(&network);
    document_free(&document);
}

/* A changed byte would fail a zip file's checksum, so the input is its members: a name, a line end, the
 * content, a form feed. */
static void read_archive(const char *path, Error *error) {
    Bytes input;
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    if (!zip || !file_read(path, &input, error))
        abort();
    zip_source_keep(packed);
    for (Span rest = {input.data, input.length}, line; span_next_line(&rest, &line);) {
        const char *end = memchr(rest.at, '\f', rest.length);
        const size_t length = end ? (size_t)(end - rest.at) : rest.length;
        char name[48];
        snprintf(name, sizeof name, "%.*s", SPAN_SHOWN(line));
        zip_source_t *member = zip_source_buffer(zip, rest.at, length, 0);
        const zip_int64_t index = zip_file_add(zip, name, member, 0);
        if (index < 0)
            zip_source_free(member);
        else
            zip_set_file_compression(zip, index, ZIP_CM_STORE, 0);
        rest = span_after(rest, length + (end != NULL));
    }
    if (zip_close(zip) != 0)
        zip_discard(zip);
    static char data[1 << 20];
    const zip_int64_t length =
        zip_source_open(packed) == 0 ? zip_source_read(packed, data, sizeof data - 1) : 0;
    Stored stored = {0};
    if (length > 0)
        stored_read(&(Bytes){data, length}, &(Request){path, &(ReadOptions){0}, {WANT_SQUARE, 0}}, &stored,
                    error);
    stored_free(&stored);
    zip_source_free(packed);
    free(input.data);
}

/* The JSON of a shard, or a checkpoint. */
static void read_shard(const char *path, Error *error) {
    hs_job *job = hs_job_new();
    hs_result *result = NULL;
    (void)error;
    hs_merge(job, &path, 1, &result);
    hs_result_free(result);
    hs_job_free(job);
}

static void read_pictures(const char *path, Error *error) {
    Patterns patterns = {0};
    pictures_read(path, &(ReadOptions){0}, false, &patterns, error);
    patterns_free(&patterns);
    patterns = (Patterns){.rows = 1, .columns = 2};
    pictures_read(path, &(ReadOptions){0}, true, &patterns, error);
    patterns_free(&patterns);
}

static void read_graph(const char *path, Error *error) {
    for (ProblemKind kind = PROBLEM_GRAPH; kind <= PROBLEM_SPINS; kind++) {
        for (ProblemLayout layout = LAYOUT_AUTO; layout <= LAYOUT_BIQ_MAC; layout++) {
            const ReadOptions options = {.header = (Answer)(layout % 3), .index = (Answer)(layout / 2)};
            Problem problem;
            problem_read(&(ProblemRequest){path, kind, layout, options}, &problem, error);
            problem_free(&problem);
        }
    }
}

static void read_waves(const char *path, Error *error) {
    for (size_t run = 0; run <= 2; run += 2) {
        Record record = {0};
        Trace trace = {0};
        Alignment alignment;
        const Channel *rival;
        if (record_read(path, run, &record, error)) {
            const Channel *ends[] = {record.channels, &record.channels[record.count - 1]};
            record_find(&record, span_of("2"), &rival);
            channels_align(ends, COUNT_OF(ends), 0, record.simulated, &trace, &alignment, error);
        }
        trace_free(&trace);
        record_free(&record);
    }
}

static bool write_netlist(FILE *stream, const void *netlist, Error *error) {
    (void)error;
    parts_write(stream, parts_of(netlist, BLOCK_COMMON, 0), "", NULL);
    return true;
}

static bool mend_deck(const UserDeck *deck, const Circuit *outline, const Options *options, Error *error) {
    Defects defects = {0};
    UserDeck mended = {0};
    bool ok = deck->header.ours ? wiring_find_defects(deck, outline, deck->header.tolerances, &defects, error)
                                : pitfalls_find_defects(deck, options, &defects, error);
    for (size_t k = 0; k < defects.count; k++)
        defects.items[k].is_mended = true;
    ok = ok && defects_mend(&defects, deck, &mended, error);
    if (ok)
        free(text_written(write_netlist, &mended.netlist, error));
    user_deck_free(&mended);
    defects_free(&defects);
    return ok;
}

/* As far as a trial and a diagnosis take it, short of ngspice. */
static void cut_deck(Netlist *deck, const Network *network, Error *error) {
    const Transient transient = transient_plan(network, 1, 1e-3, 1);
    DeckCut found;
    const Cut *cut = &found.cut;
    deck->scales = (Scales){.seconds_per_unit = 1, .volts_per_unit = 1};
    const bool ok = deck_cut_init(&found, deck, network, error) && !found.refusal;
    const OpAmpModel *unlimited = cut->opamp.output_ohms > 0 ? &cut->opamp : NULL;
    for (size_t k = 0; ok && k < cut->share_count; k++)
        free(
            text_written(cut->write, &(ShareDeck){cut, &cut->shares[k], deck, &transient, unlimited}, error));
    deck_cut_free(&found);
}

static void name_faults(const Netlist *deck, Error *error) {
    Fault items[] = {{FAULT_WEIGHT, 1, 2}, {FAULT_LEAK, 2}, {FAULT_CAPACITOR, 1}, {FAULT_GAIN, 2}};
    Faults faults = {items, COUNT_OF(items), COUNT_OF(items)};
    faults_find_parts(deck, &faults, error);
    faults_use_references(deck, &faults);
}

static void read_deck(const char *path, Error *error) {
    Options options = options_resolve("check", (Layers){0});
    UserDeck deck;
    Circuit outline = {0};
    LiteralCounts counts;
    const Weights weights = {2, 2, false, .values = (double[]){0, 1, -1, 0}};
    const double ones[] = {1, 1};
    const Network network = {.n = 2,
                             .weights = &weights,
                             .transfer.gain = 1,
                             .resistance = ones,
                             .capacitance = ones,
                             .bias = (double[]){0.5, 0}};
    options.offset_tol = 1e-3;
    if (user_deck_load(path, 2, &options, NULL, &deck, error) &&
        specimen_prepare_deck(&deck, NULL, &counts, error) &&
        specimen_draw_deck(&options, 1, &deck.netlist, error) &&
        header_outline(&deck.header, &network, &outline, error) &&
        mend_deck(&deck, &outline, &options, error) &&
        user_deck_find_start(&deck, deck.header.ours ? &outline : NULL, &options, error)) {
        netlist_edit_row(&deck.netlist, 0)[COLUMN_START] = 0.5;
        name_faults(&deck.netlist, error);
        free(text_written(write_netlist, &deck.netlist, error));
        cut_deck(&deck.netlist, &network, error);
    }
    circuit_free(&outline);
    user_deck_free(&deck);
}

/* The input is a folder's files: a name, a line end, the content, a form feed. The first is the schematic. */
static void read_schematic(const char *path, Error *error) {
    char folder[] = "/tmp/hopspice-fuzz-XXXXXX", files[4][80];
    size_t count = 0;
    Bytes input;
    if (!mkdtemp(folder) || !file_read(path, &input, error))
        abort();
    for (Span rest = {input.data, input.length}, line;
         count < COUNT_OF(files) && span_next_line(&rest, &line);) {
        const char *end = memchr(rest.at, '\f', rest.length);
        const size_t length = end ? (size_t)(end - rest.at) : rest.length;
        snprintf(files[count], sizeof *files, "%s/%.*s", folder, SPAN_SHOWN(line));
        FILE *stream = memchr(line.at, '/', line.length) ? NULL : fopen(files[count], "w");
        if (stream)
            fwrite(rest.at, 1, length, stream), fclose(stream), count++;
        rest = span_after(rest, length + (end != NULL));
    }
    if (count)
        read_deck(files[0], error);
    while (count)
        unlink(files[--count]);
    rmdir(folder);
    free(input.data);
}

static void read_opamp(const char *path, Error *error) {
    Settings settings = {0};
    if (!settings_set(&settings, OPT_opamp, path, NULL, 0, error) ||
        !settings_set(&settings, OPT_cell, path, NULL, 0, error))
        abort();
    const Options options = options_resolve("check", (Layers){.callers = &settings});
    OpAmp opamp = {0};
    OwnCell cell;
    own_cell_load(&options, NULL, &cell, error);
    own_cell_free(&cell);
    if (opamp_load(&options, NULL, &opamp, error)) {
        OpAmp trial = opamp;
        for (size_t k = 0; opamp_try_pins(&opamp, k, &trial).text[0];)
            k++;
    }
    opamp_free(&opamp);
    settings_free(&settings);
}

static void write_circuit(const Network *network, const Options *options, Circuit *circuit, Error *error) {
    const Transient transient = transient_plan(network, 1, 1e-3, 1);
    LiteralCounts counts;
    if (!literals_prepare(&circuit->netlist, "", NULL, &counts, error) ||
        !specimen_draw_parts(options, 1, network, circuit, error))
        return;
    free(text_written(deck_write, &(Deck){.circuit = circuit, .transient = &transient}, error));
    free(text_written(parts_list_write_csv, circuit, error));
    free(text_written(schematic_write, &(Schematic){circuit, NULL}, error));
}

/* The input replaces the ideal amplifier's template or, if its length is odd, the common one. */
static void read_template(const char *path, Error *error) {
    static const char NETWORK[] =
        "<network format='1'><weights>-1</weights><bias>1</bias><pulses>1:1:2:1</pulses></network>";
    char folder[] = "/tmp/hopspice-fuzz-XXXXXX", link[80], file[80];
    struct stat facts;
    if (!mkdtemp(folder) || stat(path, &facts) != 0)
        abort();
    snprintf(link, sizeof link, "%s/ideal-%s.cir", folder, facts.st_size % 2 ? "common" : "arctan");
    snprintf(file, sizeof file, "%s/n.xml", folder);
    FILE *stream = fopen(file, "w");
    Document document;
    if (!stream || fputs(NETWORK, stream) < 0 || fclose(stream) != 0 || symlink(path, link) != 0 ||
        !document_load(&document, file, &(Settings){0}, error))
        abort();
    Options options = options_resolve("netlist", (Layers){.file = &document.settings});
    Network network = {0};
    CircuitSpec spec = {0};
    Circuit circuit = {0};
    options.templates = folder;
    if (!setup_network(&document, &options, NULL, &network, error) ||
        !circuit_spec_read(&options, CELL_IDEAL, NULL, &spec, error))
        abort();
    if (circuit_build(&network, &spec, NULL, &circuit, error))
        write_circuit(&network, &options, &circuit, error);
    circuit_free(&circuit);
    network_free(&network);
    document_free(&document);
    unlink(link), unlink(file), rmdir(folder);
}

static void read_plan(const char *path, Error *error) {
    CaptureList list;
    if (capture_list_read(path, &(Network){.n = 2}, &list, error))
        free(text_written(capture_list_write, &list, error));
    capture_list_free(&list);
}

/* A shape that is accepted must rise, or the energy would mean nothing. */
static void read_curve(const char *path, Error *error) {
    Settings settings = {0};
    if (!settings_set(&settings, OPT_transfer, path, NULL, 0, error))
        abort();
    const Options options = options_resolve("check", (Layers){.callers = &settings});
    ShapeTable *shape = setup_curve_file(&options, NULL, error);
    for (size_t k = 1; shape && k < shape->count; k++)
        if (!(shape->corners[k].x > shape->corners[k - 1].x &&
              shape->corners[k].y > shape->corners[k - 1].y && shape->corners[k].integral >= -1e-9))
            abort();
    free(shape);
    settings_free(&settings);
}

static void read_cities(const char *path, Error *error) {
    Cities cities;
    cities_read(&(ProblemRequest){.path = path}, &cities, error);
    cities_free(&cities);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static void (*const readers[])(const char *, Error *) = {
        read_network,  read_pictures, read_graph, read_waves,     read_deck,      read_archive, read_shard,
        read_template, read_opamp,    read_plan,  read_schematic, read_schematic, read_curve,   read_cities};
    const char *name = getenv("FUZZ_READER");
    const int
        reader = text_choice(
            "network|pictures|graph|waves|deck|archive|shard|template|opamp|plan|ltspice|kicad|curve|cities",
            name ? name : ""),
        file = memfd_create("input", 0);
    char path[40];
    Error error;
    if (reader < 0 || file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    readers[reader](path, &error);
    close(file);
    return 0;
}
