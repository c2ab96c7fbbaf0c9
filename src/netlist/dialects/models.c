/* .model cards. One is read only when a part needs it. */
#include "netlist/dialects/parts.h"

#include <math.h>
#include <string.h>

/* The types whose parameters are plain numbers. Any other is a code model, and goes to ngspice as it stands.
 */
static const char NUMERIC_TYPES[] = "d|npn|pnp|lpnp|njf|pjf|nmos|pmos|vdmos|nmf|pmf|r|c|l|urc|ltra";

void note_stand_in(Line *user, const Entry *entry) {
    Translation *t = user->t;
    if (t->catalogue->text->cards[entry->card].is_ours && !t->card->is_ours &&
        is_first_time(t, scratch(t, "stand-in %.*s", SPAN_SHOWN(entry->name))))
        monitor_warn(t->monitor,
                     "%s:%ld: nothing defines %.*s, so a simple model of hopspice's own stands in for it",
                     t->card->path, t->card->line, SPAN_SHOWN(entry->name));
}

void refuse_undefined(Line *user, const char *what, Span name) {
    const char *missing = user->t->catalogue->text->missing;
    refuse(user->t, "%s needs the %s %.*s, which nothing defines; %s%s", user->name, what, SPAN_SHOWN(name),
           missing[0]
               ? "copy it into the deck, or put the file that has it beside the deck; these are not here: "
               : "add it, or .include its file",
           missing);
}

/* ngspice chooses among the models NAME.1, NAME.2 and so on by a transistor's size. */
static Span bin_name(Line *user, Span name, size_t bin) {
    return span_of(scratch(user->t, "%.*s.%zu", (int)name.length, name.at, bin));
}

static Entry *find_entry(Line *user, Span name, Instance **home) {
    Entry *entry = entry_visible(user->t, user->instance, ENTRY_MODEL, name, home);
    for (size_t bin = 0; !entry && bin < 2 && span_starts(user->part, "m"); bin++)
        entry = entry_visible(user->t, user->instance, ENTRY_MODEL, bin_name(user, name, bin), home);
    return entry;
}

bool model_exists(Line *user, Span name) {
    Instance *home;
    return find_entry(user, name, &home) != NULL;
}

// NOLINTBEGIN(misc-no-recursion): a model may be derived from another, as deep as descend allows.
static Model open_model(Line *user, Entry *entry, Instance *home) {
    Translation *t = user->t;
    Model model = {entry, home, span_of(""), ""};
    Span rest = span_trim(entry->text), word;
    if (span_starts(rest, "ako:") && descend(t)) {
        Line beside = *user;
        beside.instance = home;
        rest = span_after(rest, strlen("ako:"));
        span_next_word(&rest, " \t(", &word);
        const Model base = model_find(&beside, word);
        model.type = base.type, model.parameters = base.parameters;
        ascend(t);
    }
    rest = span_trim(rest);
    word = (Span){rest.at, strcspn(rest.at, " \t({,=")};
    if (word.length && word.at[word.length] != '=')
        model.type = word, rest = span_after(rest, word.length);
    rest = span_trim(rest);
    if (span_starts(rest, "{") && rest.at[rest.length - 1] == '}') /* LTspice takes these for brackets */
        rest = (Span){rest.at + 1, rest.length - 2};
    model.parameters = scratch(t, "%s %.*s", model.parameters, (int)rest.length, rest.at);
    return model;
}

Model model_find(Line *user, Span name) {
    Instance *home;
    Entry *entry = find_entry(user, name, &home);
    if (!entry) {
        refuse_undefined(user, "model", name);
        return (Model){.type = span_of(""), .parameters = ""};
    }
    note_stand_in(user, entry);
    return open_model(user, entry, home);
}
// NOLINTEND(misc-no-recursion)

bool model_sets(const Model *model, const char *parameters) {
    for (Span rest = span_of(model->parameters), word; span_next_word(&rest, " \t,()=", &word);)
        if (spice_word_is_among(word, parameters))
            return true;
    return false;
}

static Line line_of(Line *user, const Model *model) {
    Line line = line_open(user->t, model->home, model->entry->card);
    line.part = model->entry->name, line.at = model->parameters;
    return line;
}

const char *model_read(Line *user, const Model *model, const char *wanted, double *values,
                       const char *passed) {
    const SpiceCard *card = user->t->card;
    if (!model->entry)
        return "";
    Line line = line_of(user, model);
    const char *text = line_attributes(&line, wanted, values, passed);
    user->t->card = card;
    return text;
}

/* PSpice's level 7 is BSIM3, which is ngspice's 8. A VDMOS's Ron only describes it. */
static void write_model(Line *user, const Model *model, Cards *cards) {
    enum { LEVEL, T_MEASURED, T_ABS, RON, COUNT };
    Translation *t = user->t;
    const SpiceCard *card = t->card;
    double p[COUNT] = {NAN, NAN, NAN, NAN};
    Line line = line_of(user, model);
    const char *name = plain_name(t, model->entry->name),
               *type = span_is(model->type, "lpnp") ? "pnp" : plain_name(t, model->type);
    if (spice_word_is_among(model->type, NUMERIC_TYPES)) {
        const char *text = line_attributes(&line, "level|t_measured|t_abs|ron", p, NULL);
        emit(t, cards, ".model %s %s(%s%s%s )", name, type,
             isnan(p[LEVEL]) ? "" : scratch(t, " level=%g", p[LEVEL] == 7 ? 8 : p[LEVEL]), text,
             isnan(p[T_MEASURED]) ? "" : scratch(t, " tnom=%g", p[T_MEASURED]));
    } else {
        emit(t, cards, ".model %s %s%s", name, type, line_verbatim(&line));
    }
    t->card = card;
}

/* One that is defined in a subcircuit may depend on its parameters, so each user gets a copy. */
static void emit_once(Line *user, const Model *model) {
    const Instance *keeper = model->home->caller ? user->instance : model->home;
    if (is_first_time(user->t, scratch(user->t, "model %zu in %zu", model->entry->card, keeper->id)))
        write_model(user, model, keeper->caller ? user->cards : &user->t->definitions);
}

const char *model_emit(Line *user, const Model *model) {
    if (!model->entry)
        return "";
    Span name = model->entry->name;
    const char *dot = memrchr(name.at, '.', name.length);
    emit_once(user, model);
    if (!dot || !span_starts(user->part, "m") ||
        strcasestr(user->t->card->text, scratch(user->t, "%.*s", (int)name.length, name.at)))
        return plain_name(user->t, name);
    name.length = (size_t)(dot - name.at);
    for (size_t bin = 1; !user->t->failed && model_exists(user, bin_name(user, name, bin)); bin++) {
        const Model other = model_find(user, bin_name(user, name, bin));
        if (other.entry)
            emit_once(user, &other);
    }
    return plain_name(user->t, name);
}
