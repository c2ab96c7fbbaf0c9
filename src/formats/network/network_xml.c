/* Reads the network file that schema.c describes. */
#include "base/number.h"
#include "formats/matrix/entries.h"
#include "formats/matrix/matrix.h"
#include "formats/network/document.h"
#include "formats/network/schema.h"

#include <stdlib.h>
#include <string.h>

static bool check_format(const xmlNode *root, const char *path, Error *error) {
    const char *format = xml_attribute(root, "format");
    if (!xml_is(root, "network"))
        return FAIL(error,
                    "%s:%ld: the root element is <%s>; a network file starts with <network format=\"1\">",
                    path, xmlGetLineNo(root), (const char *)root->name);
    if (format && strcmp(format, "1") != 0)
        return FAIL(error,
                    "%s:%ld: the file has format %.20s, and this hopspice reads format 1; upgrade hopspice",
                    path, xmlGetLineNo(root), format);
    return true;
}

static bool is_valid(xmlDoc *xml, const char *path, Error *error) {
    char *schema = text_written(network_schema_write, NULL, error);
    const bool ok = schema && xml_validate(xml, schema, path, error);
    free(schema);
    return ok;
}

static bool read_setting(Document *document, const xmlNode *node, OptionId id, Error *error) {
    char *text = xml_text(node, error);
    char *value = text ? span_copy(span_trim(span_of(text)), error) : NULL;
    const bool ok =
        value && settings_set(&document->settings, id, value, document->path, xmlGetLineNo(node), error);
    free(text);
    free(value);
    return ok;
}

static bool read_sparse(const Source *source, size_t n, Weights *weights, Error *error) {
    WeightList list = {0};
    bool ok = entries_parse(source, &(EntryFormat){.n = n, .base = 1}, &list, error);
    const WeightEntry *repeat = ok ? weight_list_find_repeat(&list) : NULL;
    if (repeat)
        ok = FAIL(error, "%s:%ld: the weight %u %u is listed twice; give each once", source->path,
                  source->first_line, repeat->row + 1, repeat->column + 1);
    ok = ok && (weights_from_list(weights, n, &list, error) || FAIL_AT(error, "%s", source->path));
    free(list.items);
    return ok;
}

static bool read_weights_from(Document *document, const xmlNode *node, const Source *source,
                              const ReadOptions *options, Error *error) {
    const char *file = xml_attribute(node, "file"), *layout = xml_attribute(node, "layout");
    const char *neurons = xml_attribute(node, "neurons");
    size_t n = 0;
    bool ok;
    if (neurons && !(number_parse_count(span_of(neurons), &n) ? weights_check_size(n, 0, error)
                                                              : FAIL(error, "neurons is out of range")))
        return FAIL_AT(error, "%s:%ld", source->path, source->first_line);
    if (file) {
        if (span_trim(source->text).length)
            return FAIL(error, "%s:%ld: <weights> has both a file and values; keep one", source->path,
                        source->first_line);
        const char *path = document->weights_path = file_resolve(document->path, file, error);
        ok = (path && matrix_from_file(path, options, &document->weights, error)) ||
             FAIL_AT(error, "%s:%ld", source->path, source->first_line);

    } else if (layout && strcmp(layout, "sparse") == 0) {
        ok = neurons ? read_sparse(source, n, &document->weights, error)
                     : FAIL(error, "%s:%ld: sparse weights need the attribute neurons", source->path,
                            source->first_line);
    } else {
        ok = matrix_from_text(source, options, &document->weights, error);
    }
    if (ok && neurons && n != document->weights.n)
        return FAIL(error, "%s:%ld: neurons is %zu, but the matrix has %zu rows", source->path,
                    source->first_line, n, document->weights.n);
    return ok;
}

static bool read_weights(Document *document, const xmlNode *node, const Settings *given, Error *error) {
    const Options resolved = options_resolve("info", (Layers){.file = &document->settings, .callers = given});
    const ReadOptions options = read_options(&resolved);
    char *text = xml_text(node, error);
    const bool ok = text && read_weights_from(document, node,
                                              &(Source){span_of(text), document->path, xmlGetLineNo(node)},
                                              &options, error);
    free(text);
    return ok;
}

bool network_xml_read(Document *document, xmlDoc *xml, const Settings *given, Error *error) {
    xmlNode *root = xmlDocGetRootElement(xml), *weights = NULL, *recipe = NULL;
    if (!check_format(root, document->path, error) || !is_valid(xml, document->path, error))
        return false;
    const char *name = xml_attribute(root, "name");
    if (name && name[0]) {
        free(document->name);
        document->name = text_copy(name, error);
        if (!document->name)
            return false;
    }
    XML_EACH_CHILD (child, root) {
        const OptionId id = option_find((const char *)child->name);
        if (xml_is(child, "weights"))
            weights = child;
        else if (xml_is(child, "recipe"))
            recipe = child;
        else if (id < OPTION_COUNT && option_may_stand_in_file(id) &&
                 !read_setting(document, child, id, error))
            return false;
    }
    return read_weights(document, weights, given, error) &&
           (!recipe || recipe_xml_read(document, recipe, error));
}
