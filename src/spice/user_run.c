/* Simulating a user's deck, and tracing ngspice's errors back to its lines. */
#include "base/memory.h"
#include "spice/analysis.h"
#include "spice/user_deck.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const UserDeck *deck;
    bool probing;
    const Transient *transient;
    Sink sink;
    Simulation *simulation;
    double *values;
} Run;

/* Keeps the options that do not bear on accuracy. "interp" would replace the results by poor interpolations.
 */
static void write_options(FILE *stream, const SpiceCard *card) {
    static const char *const replaced[] = {"reltol", "trtol",    "vntol", "abstol",
                                           "interp", "autostop", "klu",   "sparse"};
    bool dropping = false, value_follows = false;
    for (Span rest = span_of(card->text), word; span_next_word(&rest, " ", &word);) {
        const bool continues = value_follows || word.at[0] == '=';
        for (size_t k = 0; !continues && k < COUNT_OF(replaced); k++)
            dropping = (k && dropping) || span_starts(word, replaced[k]);
        value_follows = word.at[word.length - 1] == '=';
        if (!dropping)
            fprintf(stream, "%.*s ", (int)word.length, word.at);
    }
}

/* Card k goes on line k + 2, so that ngspice's line numbers lead back to it. */
static bool write_deck(FILE *stream, const void *subject, Error *error) {
    const Run *run = subject;
    const UserDeck *deck = run->deck;
    const Knob *knob = deck->knobs, *end = run->probing ? deck->knobs + deck->n : knob;
    const double seconds = deck->scales.seconds_per_unit, reltol = run->transient->reltol;
    bool uic = false, semiconductors = false, has_method = false;
    (void)error;
    fputs("the user's deck\n", stream);
    for (size_t k = 0; k + (deck->last_card_probes && !run->probing) < deck->text.count; k++) {
        const SpiceCard *card = &deck->text.cards[k];
        size_t at = 0;
        semiconductors |= strchr("dqjm", card->text[0] | 0x20) != NULL;
        for (; knob < end && knob->card == k; at = knob->offset + knob->length, knob++)
            fprintf(stream, "%.*s%.10g", (int)(knob->offset - at), card->text + at, knob->volts);
        if (spice_card_starts(card, ".opt"))
            write_options(stream, card), has_method |= strcasestr(card->text, "method") != NULL;
        else if (spice_card_starts(card, ".tran"))
            uic |= strcasestr(card->text, "uic") != NULL;
        else
            fputs(card->text + at, stream);
        fputc('\n', stream);
    }
    analysis_write_idle_source(stream, "hopspice_idle", run->transient, seconds, false);
    fprintf(stream, ".options reltol=%g trtol=1 vntol=%.0e abstol=%.0e%s\n", reltol,
            fmax(1e-14, reltol * 1e-2),
            fmax(semiconductors ? 1e-10 : 0, reltol * (semiconductors ? 1e-5 : 1e-8)),
            semiconductors && !has_method ? " method=gear" : "");
    fprintf(stream, ".tran %.3g %.12g 0 %.3g%s\n.end\n",
            run->transient->first_step * seconds / (uic ? 100 : 1),
            job_analysis_end(run->transient->t_end * seconds), run->transient->longest_step * seconds,
            uic ? " uic" : "");
    return true;
}

static bool convert(void *context, double seconds, const double *volts, Error *error) {
    Run *run = context;
    const UserDeck *deck = run->deck;
    for (size_t i = 0; i < deck->n; i++) {
        run->values[i] = (volts[i] - deck->scales.zero_volts) / deck->scales.volts_per_unit;
        run->values[deck->n + i] = run->probing && deck->has_states ? volts[deck->n + i] : 0;
    }
    run->simulation->points++;
    const double time = seconds / deck->scales.seconds_per_unit, t_end = run->transient->t_end;
    return run->sink.accept(run->sink.context, time > t_end * (1 - 1e-9) ? t_end : time, run->values, error);
}

static bool start_again(void *context, Error *error) {
    Run *run = context;
    run->simulation->points = 0;
    return run->sink.restart(run->sink.context, error);
}

/* The first element that the message names, or else the card on the line that it gives. */
static const SpiceCard *blamed_card(const UserDeck *deck, const char *message) {
    const char *line = strcasestr(message, "line ");
    const SpiceCard *found = NULL;
    for (Span rest = span_of(message), word; !found && span_next_word(&rest, " :,'\"#", &word);) {
        for (size_t k = 0; !found && k < deck->text.count && isalpha((unsigned char)word.at[0]); k++) {
            const Span name = spice_word(&deck->text.cards[k], 0);
            if (name.length == word.length && strncasecmp(name.at, word.at, word.length) == 0)
                found = &deck->text.cards[k];
        }
    }
    const size_t number = line ? strtoul(line + strcspn(line, "0123456789"), NULL, 10) : 0;
    return found                                          ? found
           : number >= 2 && number - 2 < deck->text.count ? &deck->text.cards[number - 2]
                                                          : NULL;
}

/* ngspice's line numbers are those of the text that it was given, and its last words say nothing new. */
static void trim_message(char *message) {
    static const char *const endings[] = {" Error: no circuit loaded", " Error: circuit not parsed",
                                          " Error: there aren't any", " Error: ngspice.dll"};
    static const char OWN_LINE[] = "Error on line ", SUBSTITUTE[] = " or its substitute";
    for (size_t k = 0; k < COUNT_OF(endings); k++) {
        char *ending = strcasestr(message, endings[k]);
        if (ending)
            *ending = '\0';
    }
    for (char *at; (at = strstr(message, OWN_LINE));) {
        const char *rest = at + strlen(OWN_LINE) + strspn(at + strlen(OWN_LINE), "0123456789");
        rest += span_starts(span_of(rest), SUBSTITUTE) ? strlen(SUBSTITUTE) : 0;
        memmove(at + strlen("Error"), rest, strlen(rest) + 1);
    }
}

static bool locate(const UserDeck *deck, Error *error) {
    const char *cause = strstr(error->message, NGSPICE_SAYS);
    const SpiceCard *card = error->status == HS_SIMULATOR_FAILED && cause
                                ? blamed_card(deck, cause + strlen(NGSPICE_SAYS))
                                : NULL;
    if (error->status == HS_BAD_INPUT && strstr(error->message, "has no node")) {
        const Error missing = *error;
        return FAIL(error, "%s: %s; name the outputs with --nodes", deck->path, missing.message);
    }
    trim_message(error->message);
    return card ? FAIL_AT(error, "%s:%ld", card->path, card->line) : FAIL_AT(error, "%s", deck->path);
}

bool user_deck_simulate(const UserDeck *deck, bool probing, const Transient *transient, Sink sink,
                        const Monitor *monitor, Simulation *simulation, Error *error) {
    Run run = {deck, probing, transient, sink, simulation, NULL};
    *simulation = (Simulation){.solver = "flat", .reltol = transient->reltol};
    char *text = text_written(write_deck, &run, error);
    const SpiceJob job = {
        .deck = text,
        .probes = deck->probes,
        .probe_count = (probing && deck->has_states ? 2 : 1) * deck->n,
        .stop_seconds = transient->t_end * deck->scales.seconds_per_unit,
        .landmarks = {transient->landmarks, transient->landmark_count, deck->scales.seconds_per_unit},
        .milestones = {transient->milestones, transient->milestone_count, deck->scales.seconds_per_unit},
        .timeout_seconds = transient->timeout_seconds,
        .klu = deck->text.count >= PARTS_WORTH_KLU,
        .pspice = spice_needs_pspice(&deck->text),
        .plain = text && !strcasestr(text, "poly") && !strcasestr(text, "table") &&
                 !strcasestr(text, "\na") && !spice_needs_pspice(&deck->text)};
    const bool ok =
        text && ALLOCATE(run.values, 2 * deck->n, error) &&
        (worker_run(&job, (Sink){convert, &run, sink.restart ? start_again : NULL}, monitor, error) ||
         locate(deck, error));
    free(text);
    free(run.values);
    return ok;
}
