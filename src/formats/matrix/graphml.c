/* GraphML. Nodes become neurons in the file's order.
 * A directed edge is the weight from its source into its target. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/matrix/choice.h"
#include "formats/matrix/stored_readers.h"

#include <libxml/hash.h>
#include <string.h>

enum { MOST_TYPES = 6 };

typedef struct {
    xmlNode *keys[MOST_TYPES]; /* of the weights; NetworkX has one for each type */
    size_t key_count;          /* 0 if each edge counts 1 */
    xmlHashTable *nodes;       /* from an id to its place in `numbers` */
    const char *numbers;
    bool directed;
} Graph;

static bool attribute_is(const xmlNode *node, const char *name, const char *choices) {
    return xml_attribute(node, name) && text_choice(choices, xml_attribute(node, name)) >= 0;
}

static xmlNode *data_for(xmlNode *edge, const char *key) {
    XML_EACH_CHILD (child, edge)
        if (xml_is(child, "data") && xml_attribute(child, "key") &&
            strcmp(xml_attribute(child, "key"), key) == 0)
            return child;
    return NULL;
}

static const char *name_of(const xmlNode *key) {
    return xml_attribute(key, xml_attribute(key, "attr.name") ? "attr.name" : "id");
}

static bool choose_keys(xmlNode *root, const char *wanted, Graph *graph, Error *error) {
    Choice choice = {.wanted = wanted};
    XML_EACH_CHILD (key, root) {
        if (!xml_is(key, "key") || !xml_attribute(key, "id") ||
            (xml_attribute(key, "for") && !attribute_is(key, "for", "edge|all")))
            continue;
        const bool same = graph->key_count && strcmp(name_of(key), name_of(graph->keys[0])) == 0;
        if (!same)
            choice_offer(&choice, 0, name_of(key),
                         attribute_is(key, "attr.type", "double|float|int|long") ||
                             attribute_is(key, "attr.name", "weight"));
        if (same && graph->key_count == MOST_TYPES)
            return FAIL(error, "the edge attribute '%.60s' is declared too often", name_of(key));
        if (same || (choice.found && !graph->key_count))
            graph->keys[graph->key_count++] = key;
    }
    return (!wanted && !choice.suitable) || choice_settle(&choice, "edge attribute", error);
}

static bool read_weight(const Graph *graph, xmlNode *edge, double *weight, Error *error) {
    const xmlNode *data = NULL;
    for (size_t k = 0; !data && k < graph->key_count; k++)
        data = data_for(edge, xml_attribute(graph->keys[k], "id"));
    for (size_t k = 0; !data && k < graph->key_count; k++)
        data = xml_child(graph->keys[k], "default");
    char *text = data ? xml_text(data, error) : NULL;
    const bool ok = text && number_parse(span_trim(span_of(text)), '.', weight);
    free(text);
    return ok || FAIL(error, "this edge's weight is missing, or is not a number");
}

static bool add_edge(const Graph *graph, xmlNode *edge, WeightList *list, Error *error) {
    size_t ends[2];
    double weight = 1;
    for (int k = 0; k < 2; k++) {
        const char *id = xml_attribute(edge, k ? "target" : "source"),
                   *place = id ? xmlHashLookup(graph->nodes, (const xmlChar *)id) : NULL;
        if (!place)
            return FAIL(error, "this edge's %s is not a node", k ? "target" : "source");
        ends[k] = (size_t)(place - graph->numbers);
    }
    const bool directed =
        xml_attribute(edge, "directed") ? attribute_is(edge, "directed", "true|1") : graph->directed;
    return (!graph->key_count || read_weight(graph, edge, &weight, error)) &&
           weight_list_add(list, ends[1], ends[0], weight, error) &&
           (directed || ends[0] == ends[1] || weight_list_add(list, ends[0], ends[1], weight, error));
}

static bool read_elements(xmlNode *element, Graph *graph, const Request *request, Stored *stored,
                          Error *error) {
    size_t n = 0;
    XML_EACH_CHILD (child, element) {
        const char *id = xml_attribute(child, "id");
        if (xml_is(child, "hyperedge") || xml_child(child, "graph"))
            return FAIL(error, "%s:%ld: hyperedges and nested graphs have no matrix", request->path,
                        xmlGetLineNo(child));
        if (xml_is(child, "node") &&
            (!id || xmlHashAddEntry(graph->nodes, (const xmlChar *)id, (void *)(graph->numbers + n++)) != 0))
            return FAIL(error, "%s:%ld: this node's id is missing, or stands twice", request->path,
                        xmlGetLineNo(child));
    }
    if (!stored_set_shape(request, n, n, 0, stored, error))
        return false;
    XML_EACH_CHILD (edge, element)
        if (xml_is(edge, "edge") && !add_edge(graph, edge, &stored->list, error))
            return FAIL_AT(error, "%s:%ld", request->path, xmlGetLineNo(edge));
    return true;
}

bool graphml_read(xmlNode *root, const Request *request, Stored *stored, Error *error) {
    xmlNode *element = xml_is(root, "graphml") ? xml_child(root, "graph") : NULL;
    if (!element)
        return FAIL(error, "this XML holds no GraphML graph");
    XML_EACH_CHILD (other, root)
        if (xml_is(other, "graph") && other != element)
            return FAIL(error, "%s:%ld: there is a second graph; save one to a file", request->path,
                        xmlGetLineNo(other));
    char *numbers = memory_array(xmlChildElementCount(element), 1, error);
    Graph graph = {
        .nodes = xmlHashCreate(1024), numbers, !attribute_is(element, "edgedefault", "undirected")};
    const bool ok = numbers && (graph.nodes || memory_exhausted(error)) &&
                    choose_keys(root, request->options->select, &graph, error) &&
                    read_elements(element, &graph, request, stored, error);
    xmlHashFree(graph.nodes, NULL);
    free(numbers);
    return ok;
}
