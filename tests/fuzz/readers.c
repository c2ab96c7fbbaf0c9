/* A libFuzzer target for the parser that FUZZ_READER names. tests/scripts/fuzz.sh builds and runs it. */
#include "formats/document.h"
#include "formats/graph.h"
#include "formats/pictures.h"
#include "formats/record.h"
#include "formats/spice_text.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void read_network(const char *path, Error *error) {
    Document document;
    document_load(&document, path, &(Settings){0}, error);
    document_free(&document);
}

static void read_pictures(const char *path, Error *error) {
    Patterns patterns = {0};
    pictures_read(path, false, &patterns, error);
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
    static void (*const readers[])(const char *, Error *) = {read_network, read_pictures, read_graph,
                                                             read_waves, read_deck};
    const char *name = getenv("FUZZ_READER");
    const int reader = text_choice("network|pictures|graph|waves|deck", name ? name : ""),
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
