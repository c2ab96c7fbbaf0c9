#include "report/page.h"

#include "base/files.h"
#include "base/templates.h"
#include "formats/xml.h"
#include "svg/svg.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

void page_open(FILE *stream, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<link rel=\"icon\" "
          "href=\"data:,\">\n<title>",
          stream);
    xml_write_text(stream, title);
    fprintf(stream, "</title>\n<style>\n%s</style>\n<main>\n<h1>", template_built_in("report.css"));
    xml_write_text(stream, title);
    fputs("</h1>\n", stream);
}

void page_open_facts(FILE *stream) {
    fputs("<dl class=\"facts\">\n", stream);
}

void page_close_facts(FILE *stream) {
    fputs("</dl>\n", stream);
}

void page_fact(FILE *stream, const char *label, const char *value, const char *format, ...) {
    char texts[3][1000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(texts[2], sizeof *texts, format, arguments);
    va_end(arguments);
    snprintf(texts[0], sizeof *texts, "%s", label);
    snprintf(texts[1], sizeof *texts, "%s", value);
    for (size_t k = 0; k < 3; k++) {
        text_make_plain(texts[k]);
        fputs((const char *[]){"<div><dt>", "</dt><dd><b>", "</b> "}[k], stream);
        xml_write_text(stream, texts[k]);
    }
    fputs("</dd></div>\n", stream);
}

NumberText page_percent(double share) {
    NumberText text;
    snprintf(text.text, sizeof text.text, share > 0.99 && share < 1 ? "%.4g%%" : "%.0f%%", 100 * share);
    return text;
}

static bool page_preformatted(FILE *stream, Writer *writer, const void *subject, Error *error) {
    char *text = text_written(writer, subject, error);
    if (!text)
        return false;
    fputs("<pre>", stream);
    for (char *rest = text; rest && *rest;) { /* each line wraps under its own start */
        fputs("<span>", stream);
        xml_write_text(stream, strsep(&rest, "\n"));
        fputs("\n</span>", stream);
    }
    fputs("</pre>\n", stream);
    free(text);
    return true;
}

bool page_details(FILE *stream, Writer *writer, const void *subject, Error *error) {
    fputs("<h2>In detail</h2>\n", stream);
    return page_preformatted(stream, writer, subject, error);
}

static bool applies(const Figure *figure, const void *subject) {
    return !figure->applies || figure->applies(subject);
}

bool page_figures(FILE *stream, const Figure *figures, const void *subject, Error *error) {
    fputs("<div class=\"figures\">\n", stream);
    for (const Figure *figure = figures; figure->name; figure++) {
        if (!applies(figure, subject))
            continue;
        fprintf(stream, "<figure id=\"%s\">\n<h2>%s</h2>\n<div class=\"picture\">", figure->name,
                figure->title);
        if (!figure->write(stream, subject, error))
            return false;
        fprintf(stream, "</div>\n<figcaption>%s</figcaption>\n</figure>\n", figure->caption);
    }
    fputs("</div>\n", stream);
    return true;
}

void page_download_text(FILE *stream, const char *file_name, const char *label, const char *text) {
    fprintf(stream, "<li><a download=\"%s\" href=\"data:text/plain;charset=utf-8;base64,", file_name);
    base64_write(stream, text, strlen(text));
    fprintf(stream, "\">%s</a>: %s</li>\n", file_name, label);
}

bool page_download(FILE *stream, const char *file_name, const char *label, Writer *writer,
                   const void *subject, Error *error) {
    char *text = text_written(writer, subject, error);
    if (!text)
        return false;
    page_download_text(stream, file_name, label, text);
    free(text);
    return true;
}

static bool write_command(FILE *stream, const void *subject, Error *error) {
    const Origin *origin = subject;
    (void)error;
    fprintf(stream, "hopspice %s", origin->command);
    if (origin->network_path) {
        fputs(origin->network_path[0] == '-' ? " ./" : " ", stream);
        text_write_shell_word(stream, origin->network_path);
    }
    settings_write_arguments(stream, origin->given);
    return true;
}

bool page_close(FILE *stream, const Origin *origin, Error *error) {
    fputs("<h2>To reproduce this page</h2>\n", stream);
    if (!page_preformatted(stream, write_command, origin, error))
        return false;
    fprintf(stream, "<p>hopspice %s%s", HOPSPICE_VERSION, origin->simulator[0] ? " with " : "");
    xml_write_text(stream, origin->simulator);
    fprintf(stream, "</p>\n</main>\n<script>\n%s</script>\n</html>\n", template_built_in("report.js"));
    return true;
}

bool figures_save(const char *folder, const Figure *figures, const void *subject, Error *error) {
    bool ok = mkdir(folder, 0777) == 0 || errno == EEXIST ||
              FAIL(error, "%s: cannot make the folder: %s", folder, strerror(errno));
    for (const Figure *figure = figures; ok && figure->name; figure++) {
        char *path = text_format(error, "%s/%s.svg", folder, figure->name);
        ok = path && (!applies(figure, subject) || file_write(path, figure->write, subject, error));
        free(path);
    }
    return ok;
}
