#include "base/templates.h"

#include <string.h>

const char *template_built_in(const char *name) {
    const Template *entry = built_in_templates;
    while (entry->name && strcmp(entry->name, name) != 0)
        entry++;
    return entry->text;
}
