#include "formats/xml.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "base/text.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/xmlschemas.h>
#include <libxml/xmlschemastypes.h>
#include <pthread.h>
#include <string.h>

/* libxml2 2.12 made the argument of error handlers const. */
#if LIBXML_VERSION >= 21200
typedef const xmlError *XmlProblem;
#else
typedef xmlError *XmlProblem;
#endif

/* Keeps the first problem. */
typedef struct {
    const char *path;
    Error *error;
    bool failed;
} Problems;

static void note(Problems *problems, int line, Span message) {
    if (!problems->failed)
        error_set(problems->error, HS_BAD_INPUT, "%s:%d: %.*s", problems->path, line, (int)message.length,
                  message.at);
    problems->failed = true;
}

static void on_schema_problem(void *context, XmlProblem problem) {
    if (problem->level < XML_ERR_ERROR)
        return;
    const xmlNode *node = problem->node;
    char text[200];
    Span message = span_trim(span_of(problem->message ? problem->message : "unreadable XML"));
    if (problem->code == XML_SCHEMAV_ELEMENT_CONTENT && node && strstr(message.at, "not expected")) {
        snprintf(text, sizeof text,
                 "the element <%.60s> is unknown here, or stands twice; check its spelling",
                 (const char *)node->name);
        message = span_of(text);
    }
    note(context, problem->line, message);
}

static void on_parser_problem(void *context, XmlProblem problem) {
    on_schema_problem(((xmlParserCtxt *)context)->_private, problem);
}

static void refuse(xmlParserCtxt *parser, const char *message) {
    note(parser->_private, xmlSAX2GetLineNumber(parser), span_of(message));
    xmlStopParser(parser);
}

/* Entities can only be declared in a document type, so refusing it shuts out all of them. */
static void on_document_type(void *context, const xmlChar *name, const xmlChar *external,
                             const xmlChar *system) {
    (void)name, (void)external, (void)system;
    refuse(context, "a DOCTYPE is not accepted, because its entities can expand without bound or read other "
                    "files; remove it");
}

static void on_element(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                       int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                       const xmlChar **attributes) {
    if (((xmlParserCtxt *)context)->nodeNr >= MAX_NESTING)
        refuse(context, "the elements are nested too deeply");
    else
        xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, attribute_count,
                              defaulted, attributes);
}

bool xml_detect(const Bytes *bytes) {
    size_t at = 0;
    while (at < bytes->length && at < 4096 && strchr("\xEF\xBB\xBF\xFF\xFE \t\r\n", bytes->data[at]))
        at++; /* strchr also matches the NULs of UTF-16 */
    return at < bytes->length && bytes->data[at] == '<';
}

static void prepare_library(void) {
    xmlInitParser();
    xmlSchemaInitTypes();
}

xmlDoc *xml_parse(const Bytes *bytes, const char *path, Error *error) {
    Problems problems = {path, error, false};
    static pthread_once_t once = PTHREAD_ONCE_INIT; /* libxml2 cannot set itself up in two threads at once */
    pthread_once(&once, prepare_library);
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser) {
        memory_exhausted(error);
        return NULL;
    }
    parser->_private = &problems;
    parser->sax->serror = on_parser_problem;
    parser->sax->internalSubset = on_document_type;
    parser->sax->startElementNs = on_element;
    /* HUGE lifts libxml2's limit of 10 MB a text; the handlers above stand in for its other limits. */
    xmlDoc *document = xmlCtxtReadMemory(parser, bytes->data, (int)bytes->length, NULL, NULL,
                                         XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_BIG_LINES);
    xmlFreeParserCtxt(parser);
    if (!document || !xmlDocGetRootElement(document))
        note(&problems, 1, span_of("this is not well-formed XML"));
    if (!problems.failed)
        return document;
    xmlFreeDoc(document);
    return NULL;
}

bool xml_validate(xmlDoc *document, const char *schema, const char *path, Error *error) {
    Problems problems = {path, error, false};
    xmlSchemaParserCtxt *reader = xmlSchemaNewMemParserCtxt(schema, (int)strlen(schema));
    xmlSchema *rules = reader ? xmlSchemaParse(reader) : NULL;
    xmlSchemaValidCtxt *validator = rules ? xmlSchemaNewValidCtxt(rules) : NULL;
    if (validator)
        xmlSchemaSetValidStructuredErrors(validator, on_schema_problem, &problems);
    if (!validator || xmlSchemaValidateDoc(validator, document) != 0)
        note(&problems, 1, span_of("the file could not be validated"));
    xmlSchemaFreeValidCtxt(validator);
    xmlSchemaFree(rules);
    xmlSchemaFreeParserCtxt(reader);
    return !problems.failed;
}

bool xml_is(const xmlNode *node, const char *name) {
    return strcmp((const char *)node->name, name) == 0;
}

xmlNode *xml_child(xmlNode *parent, const char *name) {
    XML_EACH_CHILD (child, parent)
        if (xml_is(child, name))
            return child;
    return NULL;
}

const char *xml_attribute(const xmlNode *node, const char *name) {
    const xmlAttr *attribute = xmlHasProp(node, (const xmlChar *)name);
    if (!attribute)
        return NULL;
    return attribute->children ? (const char *)attribute->children->content : "";
}

char *xml_text(const xmlNode *node, Error *error) {
    size_t length = 0;
    for (const xmlNode *child = node->children; child; child = child->next)
        length += child->content ? strlen((const char *)child->content) : 0;
    char *text = memory_array(length + 1, 1, error), *end = text;
    for (const xmlNode *child = node->children; text && child; child = child->next) {
        const bool is_text = child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE;
        for (const char *at = (const char *)child->content; at && *at; at++)
            if (is_text || *at == '\n')
                *end++ = *at;
    }
    return text;
}

void xml_write_text(FILE *stream, const char *text) {
    for (const char *end = text + strlen(text); *text; text++) {
        const size_t length = text_character_length(text, (size_t)(end - text));
        if (length != 1) {
            fwrite(length ? text : "?", 1, length ? length : 1, stream);
            text += length ? length - 1 : 0;
            continue;
        }
        const char *entity = *text == '<'    ? "&lt;"
                             : *text == '>'  ? "&gt;"
                             : *text == '&'  ? "&amp;"
                             : *text == '"'  ? "&quot;"
                             : *text == '\'' ? "&#39;"
                                             : NULL;
        if (entity)
            fputs(entity, stream);
        else
            fputc((unsigned char)*text < ' ' && *text != '\n' ? ' ' : *text, stream);
    }
}
