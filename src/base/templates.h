/* The files of templates/, compiled into the library. */
#pragma once

#include "base/error.h"

typedef struct {
    const char *name; /* the path below templates/ */
    const char *text;
} Template;

/* Ends with a NULL name. cmake/Embed.cmake generates it. */
extern const Template built_in_templates[];

/* NULL for an unknown name. */
const char *template_built_in(const char *name);
