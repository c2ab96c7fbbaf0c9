#include "base/memory.h"
#include "base/templates.h"
#include "circuit/cell.h"
#include "circuit/names.h"
#include "formats/decode.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Circuit *circuit;
    Section section;
    size_t *replaced; /* counts the user's own files */
} Assembly;

static bool is_harmless(Span line) {
    static const char *const cards[] = {".ic ", ".nodeset ", ".model ", ".subckt ", ".ends"};
    if (line.length > 1 && line.at[1] == '#')
        return false;
    for (size_t k = 0; k < COUNT_OF(cards); k++)
        if (span_starts(line, cards[k]))
            return true;
    return isalpha((unsigned char)line.at[0]) || line.at[0] == '*' || line.at[0] == '+';
}

static bool check_line(const Circuit *circuit, Span pattern, Error *error) {
    size_t names = 0;
    if (!is_harmless(pattern))
        return FAIL(
            error,
            "a template holds only elements, comments, .ic, .nodeset, .model and .subckt; remove this line");
    for (Span before, name; cell_next_name(&pattern, &before, &name);) {
        NumberText filling;
        ValueId value;
        if (name_look_up(circuit, 0, name, &filling, &value) == NAME_UNKNOWN)
            return FAIL(error, "{%.*s} is not a name that templates can use", SPAN_SHOWN(name));
        if (++names > MOST_NAMES)
            return FAIL(error, "the line has more than %d names", MOST_NAMES);
    }
    return true;
}

/* {k} is replaced here, because it also stands inside other names. Only the first branch keeps its comments.
 */
static bool append_line(const Circuit *circuit, Span line, size_t branch, FILE *stream, Error *error) {
    char text[LONGEST_PATTERN + 1];
    if (!line.length || (line.at[0] == '*' && branch > 0))
        return true;
    if (line.length >= LONGEST_PATTERN)
        return FAIL(error, "the line is longer than %d characters; continue it on a line that starts with +",
                    LONGEST_PATTERN);
    snprintf(text, sizeof text, "%.*s", (int)line.length, line.at);
    for (char *at; (at = strstr(text, "{k}"));) {
        *at = (char)('1' + branch);
        memmove(at + 1, at + 3, strlen(at + 3) + 1);
    }
    fprintf(stream, "%s\n", text);
    return check_line(circuit, span_of(text), error);
}

static bool append(const Assembly *assembly, const char *prefix, const char *piece, size_t branch,
                   FILE *stream, Error *error) {
    const char *folder = assembly->circuit->spec.templates;
    char name[64];
    snprintf(name, sizeof name, "%s%s.cir", prefix, piece);
    char *path = text_format(error, "%s/%s", folder ? folder : "", name);
    const bool own = path && folder && access(path, F_OK) == 0;
    Bytes bytes = {0};
    bool ok = path && (!own || decode_file(path, &bytes, error));
    *assembly->replaced += own;
    Span rest = span_of(!ok ? "" : own ? bytes.data : template_built_in(name)), line;
    for (long number = 1; ok && span_next_line(&rest, &line); number++)
        ok = append_line(assembly->circuit, span_trim(line), branch, stream, error) ||
             FAIL_AT(error, "%s:%ld", own ? path : name, number);
    free(bytes.data);
    free(path);
    return ok;
}

static bool write_section(FILE *stream, const void *subject, Error *error) {
    const Assembly *assembly = subject;
    const Circuit *circuit = assembly->circuit;
    const CircuitSpec *spec = &circuit->spec;
    const char *prefix = spec->real ? "real-" : "ideal-";
    if (assembly->section == SECTION_COMMON)
        return append(assembly, prefix, "common", 0, stream, error);
    if (assembly->section == SECTION_OPAMP)
        return !spec->real || spec->opamp.model ||
               append(assembly, "opamp", spec->dialect == DIALECT_SPICE3 ? "-linear" : "", 0, stream, error);
    bool ok =
        append(assembly, prefix, circuit_topology_name(circuit), 0, stream, error) &&
        append(assembly, prefix, spec->real ? "shaper" : transfer_name(&circuit->transfer), 0, stream, error);
    for (size_t k = 0; ok && k < circuit->shaper.branch_count; k++)
        ok = append(assembly, prefix, "branch", k, stream, error);
    return ok &&
           (!spec->real || !circuit->transfer.unipolar ||
            append(assembly, prefix, "unipolar", 0, stream, error)) &&
           append(assembly, prefix, "inverter", 0, stream, error);
}

bool sections_load(Circuit *circuit, Error *error) {
    size_t replaced = 0;
    if (circuit->spec.templates && access(circuit->spec.templates, X_OK) != 0)
        return FAIL(error, "--templates: there is no folder %s", circuit->spec.templates);
    for (Section section = 0; section < SECTION_COUNT; section++) {
        circuit->sections[section] =
            text_written(write_section, &(Assembly){circuit, section, &replaced}, error);
        if (!circuit->sections[section])
            return false;
    }
    return !circuit->spec.templates || replaced ||
           FAIL(error, "--templates: %s holds no template of this circuit, such as %s-%s.cir",
                circuit->spec.templates, circuit->spec.real ? "real" : "ideal",
                circuit_topology_name(circuit));
}
