/* Reads the <recipe> of a network file. */
#include "base/number.h"
#include "formats/matrix/entries.h"
#include "formats/matrix/table.h"
#include "formats/network/document.h"

#include <math.h>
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

/* Takes over the text, and leaves in it the bare names, a line each. */
static bool read_names(Document *document, char *text, long line_number, Error *error) {
    size_t count = 0;
    char *end = document->recipe.names = text;
    for (Span rest = span_of(text), line; span_next_line(&rest, &line);) {
        line = span_trim(line);
        if (!line.length)
            continue;
        if (count++)
            *end++ = '\n';
        memmove(end, line.at, line.length);
        end[line.length] = '\0';
        text_make_plain(end);
        end += line.length;
    }
    return count == document->weights.n ||
           FAIL(error, "%s:%ld: there are %zu names for %zu neurons; give each a line of its own",
                document->path, line_number, count, document->weights.n);
}

static bool read_points(Recipe *recipe, const Source *source, Error *error) {
    Table table = {0};
    const bool ok =
        table_parse(source, &(ReadOptions){.decimal = '.'}, (Want){WANT_COLUMNS, 2}, &table, error);
    recipe->points = table.values, recipe->point_count = table.rows;
    return ok;
}

static bool read_child(Document *document, const xmlNode *node, Error *error) {
    char *text = xml_text(node, error);
    if (text && xml_is(node, "names"))
        return read_names(document, text, xmlGetLineNo(node), error);
    const Source source = {span_of(text ? text : ""), document->path, xmlGetLineNo(node)};
    const bool ok = text && (xml_is(node, "points") ? read_points(&document->recipe, &source, error)
                             : xml_is(node, "terms")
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
    const char *stated = xml_attribute(node, "columns"), *offset = xml_attribute(node, "offset");
    size_t columns = n;
    document->recipe_line = xmlGetLineNo(node);
    recipe->kind = recipe_find(xml_attribute(node, "kind"));
    recipe->maximize = is_true(node, "maximize");
    if (offset &&
        !(number_parse(span_trim(span_of(offset)), '.', &recipe->offset) && isfinite(recipe->offset)))
        return FAIL(error, "%s:%ld: the offset '%.40s' is not a finite number", document->path,
                    xmlGetLineNo(node), offset);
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
