#include "formats/network/schema.h"

#include "base/templates.h"
#include "options/table.h"

bool network_schema_write(FILE *stream, const void *subject, Error *error) {
    (void)subject, (void)error;
    for (Span rest = span_of(template_built_in("network.xsd.in")), line; span_next_line(&rest, &line);) {
        if (span_is(line, "@OPTIONS@")) {
            for (OptionId id = 0; id < OPTION_COUNT; id++)
                if (option_may_stand_in_file(id))
                    fprintf(stream, "        <xs:element name=\"%s\" type=\"xs:string\" minOccurs=\"0\"/>\n",
                            option_table[id].about.name);
        } else if (span_is(line, "@RECIPES@")) {
            fprintf(stream, "          <xs:pattern value=\"%s\"/>\n", WORDS(RECIPES));
        } else {
            fprintf(stream, "%.*s\n", (int)line.length, line.at);
        }
    }
    return true;
}
