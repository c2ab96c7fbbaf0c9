/* The verdict as a JUnit file, for a design's CI. */
#include "formats/xml.h"
#include "report/verdict.h"

#include <stdlib.h>

typedef struct {
    const char *name;
    bool skipped, failed;
    const char *message;
} Case;

static bool write_headline(FILE *stream, const void *report, Error *error) {
    (void)error;
    verdict_write_headline(stream, report);
    return true;
}

static void write_suite(FILE *stream, const char *name, const Case *cases, size_t count,
                        const char *details) {
    size_t failures = 0, skipped = 0;
    for (size_t k = 0; k < count; k++)
        failures += cases[k].failed, skipped += cases[k].skipped;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"", stream);
    xml_write_text(stream, name);
    fprintf(stream, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n", count, failures,
            skipped);
    for (size_t k = 0; k < count; k++) {
        fprintf(stream, "  <testcase classname=\"hopspice\" name=\"%s\">", cases[k].name);
        if (cases[k].failed) {
            fputs("<failure message=\"", stream);
            xml_write_text(stream, cases[k].message);
            fputs("\"/>", stream);
        }
        fprintf(stream, "%s</testcase>\n", cases[k].skipped ? "<skipped/>" : "");
    }
    fputs("  <system-out>", stream);
    xml_write_text(stream, details);
    fputs("</system-out>\n</testsuite>\n</testsuites>\n", stream);
}

/* An inconclusive check fails its first case: CI must not take it for a pass. */
bool verdict_write_junit(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Verdict *verdict = report->verdict;
    const Descent *descent = &verdict->findings.descent;
    const bool faulty = report->faults && report->faults->count,
               rises = descent->applies && !descent->monotone;
    const FaultText fault = faulty ? fault_text(report->faults->items) : (FaultText){""};
    char *headline = text_written(write_headline, report, error),
         *details = text_written(verdict_write_details, report, error);
    const Case cases[] = {{"trajectory", false,
                           report->is_broken || verdict->outcome == OUTCOME_INCONCLUSIVE ||
                               verdict->findings.deviation.max > verdict->tolerance,
                           headline},
                          {"energy", !descent->applies, rises, "the energy rises"},
                          {"diagnosis", false, faulty, fault.text}};
    const bool ok = headline && details;
    if (ok)
        write_suite(stream, report->network->name, cases, report->faults ? 3 : 2, details);
    free(headline);
    free(details);
    return ok;
}

bool failure_write_junit(FILE *stream, const void *message, Error *error) {
    (void)error;
    write_suite(stream, "hopspice", &(Case){"check", false, true, message}, 1, "");
    return true;
}
