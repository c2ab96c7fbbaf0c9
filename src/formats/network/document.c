#include "formats/network/document.h"

#include "formats/matrix/matrix.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool read_content(Document *document, Bytes *bytes, const Settings *given, Error *error) {
    const Options resolved = options_resolve("info", (Layers){.callers = given});
    const ReadOptions options = read_options(&resolved);
    xmlDoc *xml = NULL;
    if (xml_detect(bytes) && !(xml = xml_parse(bytes, document->path, error)))
        return false;
    const bool is_network = xml && !xml_is(xmlDocGetRootElement(xml), "graphml");
    const bool ok = !is_network || network_xml_read(document, xml, given, error);
    xmlFreeDoc(xml);
    return is_network ? ok : matrix_from_bytes(bytes, document->path, &options, &document->weights, error);
}

bool document_load(Document *document, const char *path, const Settings *given, Error *error) {
    Bytes bytes = {0};
    *document = (Document){.name = text_copy(file_base_name(path), error), .path = text_copy(path, error)};
    if (strchr(path, '#') && access(path, F_OK) != 0)
        return FAIL(error,
                    "%s: there is no such file; a variable in the weights' file is chosen with --select",
                    path);
    const bool ok = document->name && document->path && file_read(path, &bytes, error) &&
                    read_content(document, &bytes, given, error);
    free(bytes.data);
    if (ok)
        text_make_plain(document->name);
    return ok;
}

void document_free(Document *document) {
    free(document->name);
    free(document->path);
    free(document->weights_path);
    weights_free(&document->weights);
    settings_free(&document->settings);
    recipe_free(&document->recipe);
    *document = (Document){0};
}
