/* XML through libxml2, with no network, no entities and no document type. */
#pragma once

#include "base/files.h"

#include <libxml/tree.h>

/* True if the bytes, in any Unicode encoding, start with '<'. */
bool xml_detect(const Bytes *bytes);

xmlDoc *xml_parse(const Bytes *bytes, const char *path, Error *error);
bool xml_validate(xmlDoc *document, const char *schema, const char *path, Error *error);

bool xml_is(const xmlNode *node, const char *name);

/* The first of that name, or NULL; the parent may be NULL too. */
xmlNode *xml_child(xmlNode *parent, const char *name);

/* Borrowed from the document; NULL if absent. */
const char *xml_attribute(const xmlNode *node, const char *name);

/* The element's text for the caller to free. Comments inside it leave their line ends, so that line
 * numbers hold. */
char *xml_text(const xmlNode *node, Error *error);

// NOLINTBEGIN(bugprone-macro-parentheses): `child` is a declarator.
#define XML_EACH_CHILD(child, parent)                                                                        \
    for (xmlNode *child = xmlFirstElementChild(parent); child; child = xmlNextElementSibling(child))
// NOLINTEND(bugprone-macro-parentheses)

/* Users' text as element content or an attribute value, in XML or HTML. */
void xml_write_text(FILE *stream, const char *text);
