#include "formats/document.h"

#include "formats/matrix.h"

#include <stdlib.h>
#include <string.h>

/* GraphML names itself before any element of ours could stand. */
static bool is_network_xml(const Bytes *bytes) {
    const char *graphml = xml_detect(bytes) ? strstr(bytes->data, "<graphml") : NULL;
    return xml_detect(bytes) &&
           (!graphml || memmem(bytes->data, (size_t)(graphml - bytes->data), "<network", 8));
}

static bool read_xml(Document *document, const Bytes *bytes, const Settings *given, Error *error) {
    xmlDoc *xml = xml_parse(bytes, document->path, error);
    const bool ok = xml && network_xml_read(document, xml, given, error);
    xmlFreeDoc(xml);
    return ok;
}

bool document_load(Document *document, const char *path, const Settings *given, Error *error) {
    const ReadOptions options = read_options(given);
    Bytes bytes = {0};
    *document = (Document){.name = text_copy(file_base_name(path), error), .path = text_copy(path, error)};
    const bool ok =
        document->name && document->path && file_read(path, &bytes, error) &&
        (is_network_xml(&bytes) ? read_xml(document, &bytes, given, error)
                                : matrix_from_bytes(&bytes, path, &options, &document->weights, error));
    free(bytes.data);
    if (ok)
        text_make_plain(document->name);
    return ok;
}

void document_free(Document *document) {
    free(document->name);
    free(document->path);
    weights_free(&document->weights);
    settings_free(&document->settings);
    recipe_free(&document->recipe);
    *document = (Document){0};
}
