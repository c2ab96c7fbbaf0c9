#include "formats/csv.h"

#include "base/number.h"

#include <string.h>

void csv_write_text(FILE *stream, const char *text, char separator) {
    double number;
    const char *first = text + strspn(text, " \t\r\n");
    const bool formula = *first && strchr("=+-@", *first) && !number_parse(span_of(text), '.', &number);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    fputs(quoted ? "\"" : "", stream);
    fputs(formula ? "'" : "", stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
    fputc(separator, stream);
}
