/* Reads the <recipe> of a network file. */
#include "base/number.h"
#include "formats/matrix/entries.h"
#include "formats/network/document.h"

#include <stdlib.h>
#include <string.h>

static bool is_true(const xmlNode *node, const char *name) {
    const char *value = xml_attribute(node, name);
    return value && text_choice("true|1", value) >= 0;
}

static bool read_pattern(Document *document, const xmlNode *node, const char *text, Error *error) {
    const char *name = xml_attribute(node, "name");
    int8_t *bits = patterns_add(&document->recipe.patterns, span_of(name ? name : ""), error);
    size_t count = 0;
    for (; bits && *text; text++) {
        if (!strchr("#. \t\r\n", *text))
            return FAIL(error, "a pattern is drawn with # and . alone");
        if (strchr("#.", *text) && count++ < document->weights.n)
            bits[count - 1] = *text == '#' ? 1 : -1;
    }
    return bits && (count == document->weights.n ||
                    FAIL(error, "the pattern has %zu pixels for %zu neurons", count, document->weights.n));
}

static bool read_child(Document *document, const xmlNode *node, Error *error) {
    char *text = xml_text(node, error);
    const Source source = {span_of(text ? text : ""), document->path, xmlGetLineNo(node)};
    const bool ok = text && (xml_is(node, "terms")
                                 ? entries_parse(&source, &(EntryFormat){.n = document->weights.n, .base = 1},
                                                 &document->recipe.terms, error)
                                 : read_pattern(document, node, text, error) ||
                                       FAIL_AT(error, "%s:%ld", source.path, source.first_line));
    free(text);
    return ok;
}

bool recipe_xml_read(Document *document, xmlNode *node, Error *error) {
    Recipe *recipe = &document->recipe;
    const size_t n = document->weights.n;
    const char *stated = xml_attribute(node, "columns");
    size_t columns = n;
    document->recipe_line = xmlGetLineNo(node);
    recipe->kind = recipe_find(xml_attribute(node, "kind"));
    recipe->maximize = is_true(node, "maximize");
    if (stated && (!number_parse_count(span_of(stated), &columns) || !columns || n % columns))
        return FAIL(error, "%s:%ld: %zu neurons do not make rows of %.20s", document->path,
                    xmlGetLineNo(node), n, stated);
    recipe->patterns =
        (Patterns){.rows = n / columns, .columns = columns, .bottom_up = is_true(node, "bottom-up")};
    XML_EACH_CHILD (child, node) {
        if (!read_child(document, child, error))
            return false;
    }
    return true;
}
