/* A self-contained HTML page, and its figures as files. */
#pragma once

#include "base/number.h"
#include "options/options.h"

/* The writer makes one SVG of the page's subject. */
typedef struct {
    const char *name; /* of its file, without .svg, and its id in the page */
    const char *title, *caption;
    Writer *write;
    bool (*applies)(const void *subject); /* NULL: always */
} Figure;

/* What reproduces a page. */
typedef struct {
    const char *command, *network_path; /* the path may be NULL */
    const Settings *given;
    const char *simulator; /* its version, or "" */
} Origin;

void page_open(FILE *stream, const char *title);

/* The few figures that matter stand between these two. Each has a label, a value, and a note that goes on
 * from the value. All are text. */
void page_open_facts(FILE *stream);
void page_close_facts(FILE *stream);
void page_fact(FILE *stream, const char *label, const char *value, const char *format, ...) PRINTF_LIKE(4, 5);

/* A share as "85%". */
NumberText page_percent(double share);

/* The writer's text for the terminal, under a heading of its own. */
bool page_details(FILE *stream, Writer *writer, const void *subject, Error *error);

/* A list of figures ends with a NULL name. */
bool page_figures(FILE *stream, const Figure *figures, const void *subject, Error *error);

/* A link that holds the whole file. */
void page_download_text(FILE *stream, const char *file_name, const char *label, const char *text);
bool page_download(FILE *stream, const char *file_name, const char *label, Writer *writer,
                   const void *subject, Error *error);

bool page_close(FILE *stream, const Origin *origin, Error *error);

/* Creates the folder if need be. */
bool figures_save(const char *folder, const Figure *figures, const void *subject, Error *error);
