/* What a network file holds. A matrix file is a document without settings. */
#pragma once

#include "base/files.h"
#include "formats/matrix/table.h"
#include "formats/xml.h"
#include "model/recipe.h"
#include "model/weights.h"

/* A zeroed value is empty. */
typedef struct {
    char *name;         /* one plain line */
    char *path;         /* NULL for weights from memory */
    char *weights_path; /* of a matrix file that it links to, or NULL */
    Weights weights;
    Settings settings;
    Recipe recipe;
    long recipe_line; /* in the file, for the errors of recipe_validate */
} Document;

/* The content decides the format. `given` are the caller's settings, which govern the reading. The
 * caller frees the document, also on failure. */
bool document_load(Document *document, const char *path, const Settings *given, Error *error);
void document_free(Document *document);

bool network_xml_read(Document *document, xmlDoc *xml, const Settings *given, Error *error);
bool recipe_xml_read(Document *document, xmlNode *node, Error *error);

/* A Writer of a Document. */
bool network_xml_write(FILE *stream, const void *document, Error *error);
