/* Writes a network file. */
#include "base/bounds.h"
#include "base/number.h"
#include "formats/network/document.h"

static void write_entry(FILE *stream, size_t i, size_t j, double value) {
    fprintf(stream, "    %zu %zu %s\n", i + 1, j + 1, number_exact(value).text);
}

static void write_weights(FILE *stream, const Weights *weights) {
    const bool sparse = weights->row_start != NULL;
    if (sparse)
        fprintf(stream, "  <weights layout=\"sparse\" neurons=\"%zu\">\n", weights->n);
    else
        fputs("  <weights>\n", stream);
    for (size_t i = 0; i < weights->n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++) {
            if (sparse)
                write_entry(stream, i, row.columns[k], row.values[k]);
            else
                fprintf(stream, "%s%2s%s", k ? " " : "    ", number_exact(row.values[k]).text,
                        k + 1 == row.count ? "\n" : "");
        }
    }
    fputs("  </weights>\n", stream);
}

static void write_pattern(FILE *stream, const Patterns *patterns, const Pattern *pattern) {
    fputs("    <pattern name=\"", stream);
    xml_write_text(stream, pattern->name);
    fputs("\">", stream);
    for (size_t k = 0; k < patterns->rows * patterns->columns; k++)
        fprintf(stream, "%s%c", k % patterns->columns ? "" : "\n      ", pattern->bits[k] > 0 ? '#' : '.');
    fputs("\n    </pattern>\n", stream);
}

static void write_names(FILE *stream, const char *names) {
    fputs("    <names>\n", stream);
    for (Span rest = span_of(names), line; span_next_line(&rest, &line);) {
        char name[MAX_NAME_BYTES + 1];
        snprintf(name, sizeof name, "%.*s", (int)line.length, line.at);
        fputs("    ", stream);
        xml_write_text(stream, name);
        fputc('\n', stream);
    }
    fputs("    </names>\n", stream);
}

static void write_recipe(FILE *stream, const Recipe *recipe) {
    const Patterns *patterns = &recipe->patterns;
    fprintf(stream, "  <recipe kind=\"%s\"", recipe_name(recipe->kind));
    if (patterns->count)
        fprintf(stream, " columns=\"%zu\"%s", patterns->columns,
                patterns->bottom_up ? " bottom-up=\"true\"" : "");
    if (recipe->offset != 0)
        fprintf(stream, " offset=\"%s\"", number_exact(recipe->offset).text);
    fputs(recipe->maximize ? " maximize=\"true\">\n" : ">\n", stream);
    for (size_t k = 0; k < patterns->count; k++)
        write_pattern(stream, patterns, &patterns->items[k]);
    if (recipe->names)
        write_names(stream, recipe->names);
    for (size_t k = 0; k < recipe->point_count; k++)
        fprintf(stream, "%s    %s %s\n%s", k ? "" : "    <points>\n",
                number_exact(recipe->points[2 * k]).text, number_exact(recipe->points[2 * k + 1]).text,
                k + 1 < recipe->point_count ? "" : "    </points>\n");
    fputs(recipe->terms.count ? "    <terms>\n" : "", stream);
    for (size_t k = 0; k < recipe->terms.count; k++)
        write_entry(stream, recipe->terms.items[k].row, recipe->terms.items[k].column,
                    recipe->terms.items[k].value);
    fputs(recipe->terms.count ? "    </terms>\n  </recipe>\n" : "  </recipe>\n", stream);
}

bool network_xml_write(FILE *stream, const void *document, Error *error) {
    const Document *what = document;
    (void)error;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<network format=\"1\" name=\"", stream);
    xml_write_text(stream, what->name);
    fputs("\">\n", stream);
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (!settings_has(&what->settings, id) || !option_may_stand_in_file(id))
            continue;
        fprintf(stream, "  <%s>", option_table[id].about.name);
        xml_write_text(stream, what->settings.values[id].text);
        fprintf(stream, "</%s>\n", option_table[id].about.name);
    }
    if (what->recipe.kind != RECIPE_NONE)
        write_recipe(stream, &what->recipe);
    write_weights(stream, &what->weights);
    fputs("</network>\n", stream);
    return true;
}
