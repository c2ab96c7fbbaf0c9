#include "circuit/assembly.h"

#include "base/memory.h"
#include "base/templates.h"
#include "circuit/roles.h"
#include "circuit/support.h"
#include "circuit/vocabulary.h"
#include "formats/decode.h"
#include "netlist/reader.h"
#include "netlist/subcircuits.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    Span text;
    size_t repeat;
} Copy;

/* {k} is replaced here, because it also stands inside other names. Every line keeps its number. */
static bool write_copy(FILE *stream, const void *subject, Error *error) {
    const Copy *copy = subject;
    (void)error;
    for (Span rest = copy->text, line; span_next_line(&rest, &line); fputc('\n', stream)) {
        line = span_trim(line);
        if (copy->repeat && span_starts(line, "*") && !line_is_placement(line))
            continue;
        for (const char *mark; (mark = memmem(line.at, line.length, "{k}", 3));) {
            fprintf(stream, "%.*s%zu", (int)(mark - line.at), line.at, copy->repeat + 1);
            line = span_after(line, (size_t)(mark - line.at) + 3);
        }
        fwrite(line.at, 1, line.length, stream);
    }
    return true;
}

typedef struct {
    const char *folder; /* of the user's templates, or NULL */
    TemplateVisitor *visit;
    void *context;
} Search;

static bool visit_file(Search search, const char *prefix, const char *stem, size_t repeat, Error *error) {
    char name[64];
    snprintf(name, sizeof name, "%s%s.cir", prefix, stem);
    char *path = text_format(error, "%s/%s", search.folder ? search.folder : "", name), *text = NULL;
    const bool is_users = path && search.folder && access(path, F_OK) == 0;
    Bytes bytes = {0};
    bool ok = path && (is_users ? decode_file(path, &bytes, error)
                                : template_built_in(name) || FAIL(error, "there is no template %s", name));
    if (ok)
        text = text_written(write_copy,
                            &(Copy){span_of(is_users ? bytes.data : template_built_in(name)), repeat}, error);
    ok = text && search.visit(search.context, &(TemplateText){is_users ? path : name, text, is_users}, error);
    free(text);
    free(bytes.data);
    free(path);
    return ok;
}

static bool visit_stage(Search search, const CellType *cell, const char *stem, size_t repeat, Error *error) {
    char name[64];
    snprintf(name, sizeof name, "%s-%s.cir", cell->name, stem);
    snprintf(name, sizeof name, "%s-", cell->base && !template_built_in(name) ? cell->base : cell->name);
    return visit_file(search, name, stem, repeat, error);
}

static bool visit_stages(Search search, const CellType *cell, const char *first, Stages stages,
                         Error *error) {
    bool ok = visit_stage(search, cell, first, 0, error);
    for (size_t k = 0; ok && k < stages.count; k++)
        ok = visit_stage(search, cell, stages.items[k].name, stages.items[k].repeat, error);
    return ok;
}

/* The split solver computes the array itself, so its template is never the user's. */
bool assembly_visit(const Circuit *circuit, BlockId block, TemplateVisitor *visit, void *context,
                    Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    const Search search = {spec->templates, visit, context};
    switch (block) {
    case BLOCK_COMMON:
        return visit_stages(search, spec->cell, "common",
                            spec->cell->common_stages ? spec->cell->common_stages(circuit) : (Stages){0},
                            error);
    case BLOCK_MODELS:
        return !spec->cell->real || spec->opamp.model ||
               visit_file(search, "opamp", spec->dialect == DIALECT_SPICE3 ? "-linear" : "", 0, error);
    case BLOCK_CELL:
        return visit_stages(search, spec->cell, spec->topology->name, spec->cell->stages(circuit), error);
    default:
        return visit_file((Search){NULL, visit, context}, "arrays/", spec->array->name, 0, error);
    }
}

typedef struct {
    Netlist *netlist;
    BlockId block;
    size_t users; /* how many of the templates were the user's */
} Reading;

static bool read_template(void *context, const TemplateText *template, Error *error) {
    Reading *reading = context;
    reading->users += template->is_users;
    return netlist_read(reading->netlist, reading->block,
                        (NetlistSource){SPICE_TEMPLATE, template->path, template->text, NULL, 0}, NULL,
                        error);
}

bool assembly_read(Circuit *circuit, Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    Reading reading = {.netlist = &circuit->netlist};
    if (spec->templates && access(spec->templates, X_OK) != 0)
        return FAIL(error, "--templates: there is no folder %s", spec->templates);
    bool ok = vocabulary_define(circuit, error);
    for (; ok && reading.block < BLOCK_COUNT; reading.block++)
        ok = assembly_visit(circuit, reading.block, read_template, &reading, error);
    if (!ok || !subcircuits_find_opamps(&circuit->netlist, error))
        return false;
    vocabulary_settle_junction(circuit);
    roles_complete(circuit);
    circuit->packages = support_count_packages(circuit);
    return !spec->templates || reading.users ||
           FAIL(error, "--templates: %s holds no template of this circuit, such as %s-%s.cir",
                spec->templates, spec->cell->base ? spec->cell->base : spec->cell->name,
                spec->topology->name);
}
