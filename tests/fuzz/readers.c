/* A libFuzzer target for the parser that FUZZ_READER names. tests/scripts/fuzz.sh builds and runs it. */
#include "formats/matrix/stored.h"
#include "formats/network/document.h"
#include "formats/pictures/pictures.h"
#include "formats/problems/graph.h"
#include "formats/waves/record.h"
#include "netlist/spice_text.h"
#include "recipes/table.h"
#include "setup/setup.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

static void read_network(const char *path, Error *error) {
    Document document;
    Network network = {0};
    if (document_load(&document, path, &(Settings){0}, error) && recipe_validate(&document, error)) {
        const Options options = options_resolve("check", (Layers){.file = &document.settings});
        setup_network(&document, &options, &network, error);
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
    WeightList edges = {0};
    size_t nodes;
    graph_read(path, &(ReadOptions){0}, &nodes, &edges, error);
    edges.count = 0;
    qubo_read(path, &nodes, &edges, error);
    free(edges.items);
}

static void read_waves(const char *path, Error *error) {
    Record record;
    record_read(path, &record, error);
    record_free(&record);
}

static void read_deck(const char *path, Error *error) {
    SpiceText text = {0};
    spice_text_read(path, NULL, SPICE_DECK, NULL, &text, error);
    spice_text_free(&text);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static void (*const readers[])(const char *, Error *) = {
        read_network, read_pictures, read_graph, read_waves, read_deck, read_archive, read_shard};
    const char *name = getenv("FUZZ_READER");
    const int reader = text_choice("network|pictures|graph|waves|deck|archive|shard", name ? name : ""),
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
