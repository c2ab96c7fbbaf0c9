#include "export/editors/kicad_text.h"

static void write_quoted(FILE *stream, const char *text, bool keeps_braces) {
    fputc('"', stream);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\' || *text == '\n')
            fputc('\\', stream);
        fputc(*text == '\n'  ? 'n'
              : keeps_braces ? *text
              : *text == '{' ? '('
              : *text == '}' ? ')'
                             : *text,
              stream);
    }
    fputc('"', stream);
}

void kicad_write_string(FILE *stream, const char *text) {
    write_quoted(stream, text, false);
}

void kicad_write_spice(FILE *stream, const char *text) {
    write_quoted(stream, text, true);
}

NumberText kicad_place(Point at) {
    enum { FRAME = 12 * GRID };
    NumberText text;
    snprintf(text.text, sizeof text.text, "%.2f %.2f", (at.x + FRAME) * MM_PER_PIXEL,
             (at.y + FRAME) * MM_PER_PIXEL);
    return text;
}

/* Two hashes of the key, with the marks of a random UUID. */
NumberText kicad_uuid(const char *kind, const char *name, size_t number) {
    char key[2 * sizeof(Name)];
    NumberText text;
    snprintf(key, sizeof key, "%zu %s %s uuid", number, kind, name);
    const unsigned long long first = text_hash(span_of(key));
    snprintf(key, sizeof key, "%llx", first);
    const unsigned long long second = text_hash(span_of(key));
    snprintf(text.text, sizeof text.text, "%08llx-%04llx-4%03llx-8%03llx-%012llx", first >> 32,
             first >> 16 & 0xFFFF, first & 0xFFF, second >> 52, second & 0xFFFFFFFFFFFF);
    return text;
}

void kicad_write_field(FILE *stream, const char *name, const char *text, const Point *middle,
                       bool is_turned) {
    fprintf(stream, "    (property \"%s\" ", name);
    kicad_write_spice(stream, text);
    fprintf(stream, " (at %s %d) (effects " KICAD_FONT "%s))\n", middle ? kicad_place(*middle).text : "0 0",
            is_turned ? 90 : 0, middle ? "" : " hide");
}
