#include "report/schematic_files.h"

#include "base/memory.h"
#include "export/editors/editor.h"
#include "formats/xml.h"
#include "report/page.h"

/* The three files take about 1.6 kB for each part. */
enum { MOST_OFFERED_PARTS = 2000 };

static bool offer_link(FILE *stream, const char *text, Error *error) {
    char *link = circuitjs_link(text, error);
    if (!link)
        return false;
    if (strlen(link) <= LONGEST_CIRCUITJS_LINK)
        fprintf(stream,
                "<li><a href=\"%s\" rel=\"noreferrer\">Run it in CircuitJS</a>: the link holds the circuit, "
                "and needs the internet</li>\n",
                link);
    free(link);
    return true;
}

static bool offer(FILE *stream, const Editor *editor, const EditorExport *export, Error *error) {
    Name file, label;
    Error failure;
    snprintf(file.text, sizeof file.text, "circuit%s", editor->ending);
    snprintf(label.text, sizeof label.text, "the schematic for %s", editor->name);
    char *text = editor_accepts(editor, export->circuit->n, file.text, &failure)
                     ? text_written(editor->write, export, &failure)
                     : NULL;
    if (!text) {
        fprintf(stream, "<li>There is no schematic for %s: ", editor->name);
        xml_write_text(stream, failure.message);
        fputs("</li>\n", stream);
        return !memory_was_exhausted(&failure) || memory_exhausted(error);
    }
    page_download_text(stream, file.text, label.text, text);
    const bool ok = editor != &circuitjs_editor || offer_link(stream, text, error);
    free(text);
    return ok;
}

bool schematics_offer(FILE *stream, const Circuit *circuit, const Transient *transient, Error *error) {
    if (circuit->netlist.array.nonzeros + circuit->n * circuit->spec.cell->part_count > MOST_OFFERED_PARTS) {
        fputs("<li>The schematics are too large for this page; <code>--schematic</code> writes them.</li>\n",
              stream);
        return true;
    }
    for (size_t k = 0; k < EDITOR_COUNT; k++)
        if (!offer(stream, editors[k], &(EditorExport){circuit, .transient = transient}, error))
            return false;
    return true;
}
