#include "formats/problems/foreign_problems.h"

#include "base/memory.h"

#include <string.h>
#include <sys/param.h>

enum { START = 4096 }; /* bytes at the start of a file, in which its keywords are sought */

static const char AS_EDGES[] = "save it with networkx's write_edgelist, or as GraphML";
static const char AS_TERMS[] = "save its terms as lines 'i j value' below '# vartype=BINARY' or SPIN";
static const char AS_TOUR[] = "make tsp reads it";
static const char AS_DIMOD[] = "turn it into a binary quadratic model, and save that as dimod's JSON";

/* Each mark begins a line, in any case. One that ends with a line end is the whole line. */
static const struct {
    const char *mark, *what, *remedy;
} FORMATS[] = {
    {"graph [\n", "a graph in GML", AS_EDGES},
    {"*vertices ", "a graph in Pajek's format", AS_EDGES},
    {"graph {\n", "a graph in Graphviz's format", AS_EDGES},
    {"graph G {\n", "a graph in Graphviz's format", AS_EDGES},
    {"strict graph {\n", "a graph in Graphviz's format", AS_EDGES},
    {"EDGE_WEIGHT_TYPE", "a problem in TSPLIB's format", AS_TOUR},
    {"obj:", "a problem in the LP format", AS_DIMOD},
    {"subject to\n", "a problem in the LP format", AS_DIMOD},
};

/* JSON has its keys in any order, and often on one line. */
static const struct {
    const char *key, *what, *remedy;
} JSON_FORMATS[] = {
    {"\"multigraph\":", "a graph in networkx's JSON", AS_EDGES},
    {"\"variable_domain\":", "a problem in BQPJSON", AS_TERMS},
};

static bool has_mark(Span text, const char *mark) {
    Span wanted = span_of(mark), line;
    const bool is_whole = wanted.at[wanted.length - 1] == '\n';
    wanted.length -= is_whole;
    while (span_next_line(&text, &line)) {
        line = span_trim(line);
        if (span_equal((Span){line.at, is_whole ? line.length : MIN(line.length, wanted.length)}, wanted))
            return true;
    }
    return false;
}

bool foreign_problem_is_absent(Span text, const char *path, Error *error) {
    const Span start = {text.at, MIN(text.length, START)};
    for (size_t k = 0; k < COUNT_OF(JSON_FORMATS) && span_starts(span_trim(start), "{"); k++)
        if (memmem(text.at, text.length, JSON_FORMATS[k].key, strlen(JSON_FORMATS[k].key)))
            return FAIL(error, "%s: this is %s; %s", path, JSON_FORMATS[k].what, JSON_FORMATS[k].remedy);
    for (size_t k = 0; k < COUNT_OF(FORMATS); k++)
        if (has_mark(start, FORMATS[k].mark))
            return FAIL(error, "%s: this is %s; %s", path, FORMATS[k].what, FORMATS[k].remedy);
    return true;
}
