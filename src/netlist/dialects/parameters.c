/* What a name means at a place. As in the tools, a subcircuit sees the names of the one that calls it. */
#include "base/memory.h"
#include "netlist/dialects/expression.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    double value;
} constants[] = {{"pi", M_PI},
                 {"e", M_E},
                 {"boltz", 1.380649e-23},
                 {"echarge", 1.602176634e-19},
                 {"planck", 6.62607015e-34},
                 {"kelvin", -273.15},
                 {"gmin", 1e-12},
                 {"hertz", 0},
                 {"true", 1},
                 {"false", 0}};

// NOLINTBEGIN(misc-no-recursion): parameters name parameters, as deep as descend allows.
static Term evaluate_at(Translation *t, Instance *instance, size_t card, Span text) {
    const SpiceCard *user = t->card;
    t->card = &t->catalogue->text->cards[card];
    const Term term = expression_whole(&(Scope){t, instance, .is_ours = false}, text);
    t->card = user;
    return term;
}

static bool branch_holds(Translation *t, Instance *instance, size_t branch) {
    const char *text = t->catalogue->text->cards[branch].text;
    const Span condition = span_trim(span_of(text + strcspn(text, " \t({")));
    return !condition.length || term_constant(t, evaluate_at(t, instance, branch, condition)) != 0;
}

bool card_is_active(Translation *t, Instance *instance, size_t card) {
    const Standing *standings = t->catalogue->standings;
    for (size_t branch = standings[card].branch;
         branch != NO_CARD && standings[branch].owner == standings[card].owner;
         branch = standings[branch].branch) {
        for (size_t earlier = standings[branch].earlier; earlier != NO_CARD && !t->failed;
             earlier = standings[earlier].earlier)
            if (branch_holds(t, instance, earlier))
                return false;
        if (!spend(t, 1) || !branch_holds(t, instance, branch))
            return false;
    }
    return true;
}

/* Of two parameters with one name the later counts, and of two models or subcircuits the earlier. */
static Entry *entry_in(Translation *t, Instance *instance, EntryKind kind, Span name) {
    size_t count;
    Entry *entries = catalogue_find(t->catalogue, kind, instance->definition, name, &count);
    for (size_t k = 0; k < count && spend(t, count); k++) {
        Entry *entry = &entries[kind == ENTRY_MODEL || kind == ENTRY_SUBCIRCUIT ? k : count - 1 - k];
        if (entry->card == instance->definition || card_is_active(t, instance, entry->card))
            return entry;
    }
    return NULL;
}

/* The models and subcircuits that a caller defines are visible only to those that are defined within it. */
Entry *entry_visible(Translation *t, Instance *instance, EntryKind kind, Span name, Instance **home) {
    size_t around = instance->definition;
    for (*home = instance; *home; *home = (*home)->caller) {
        const bool encloses = (*home)->definition == around;
        Entry *entry = encloses || kind == ENTRY_FUNCTION ? entry_in(t, *home, kind, name) : NULL;
        if (entry)
            return entry;
        around = encloses && around != NO_CARD ? t->catalogue->standings[around].owner : around;
    }
    return NULL;
}

static Term value_of_entry(Translation *t, Instance *home, Entry *entry) {
    if (entry->instance == home->id)
        return term_of(entry->number);
    const Term term = evaluate_at(t, home, entry->card, span_trim(entry->text));
    if (!term.text)
        entry->instance = home->id, entry->number = term.number;
    return term;
}

/* With a NULL `value`, it only looks. */
static bool look_up(Translation *t, Instance *instance, Span name, Term *value) {
    for (; instance && spend(t, instance->arguments.length); instance = instance->caller) {
        Span given = {0};
        for (Span rest = instance->arguments, key, text; assignment_next(&rest, &key, &text);)
            given = span_equal(key, name) ? text : given;
        if (given.at && value)
            *value = evaluate_at(t, instance->caller, instance->card, given);
        if (given.at)
            return true;
        for (size_t k = 0; !instance->caller && k < t->stepped_count; k++)
            if (t->stepped[k].kind == ENTRY_PARAMETER && span_equal(t->stepped[k].name, name))
                return !value || (*value = term_of(t->stepped[k].value), true);
        Entry *entry = entry_in(t, instance, ENTRY_PARAMETER, name);
        if (entry && value)
            *value = value_of_entry(t, instance, entry);
        if (entry)
            return true;
    }
    return false;
}

bool parameter_exists(Translation *t, Instance *instance, Span name) {
    return look_up(t, instance, name, NULL);
}

Term parameter_value(const Scope *scope, Span name) {
    Translation *t = scope->t;
    Term value = term_of(1);
    size_t index = 0;
    for (Span rest = scope->arguments.names, word; rest.length && span_next_word(&rest, ", \t", &word);
         index++)
        if (span_equal(word, name))
            return scope->arguments.values[index];
    if (span_is(name, "time"))
        return term_named("time");
    if (!scope->is_ours && look_up(t, scope->instance, name, &value))
        return value;
    if (spice_word_is_among(name, "temp|temper"))
        return term_of(t->celsius);
    if (span_is(name, "vt"))
        return FORMULA(t, "celsius", "boltz*(celsius-kelvin)/echarge", term_of(t->celsius));
    for (size_t k = 0; k < COUNT_OF(constants); k++)
        if (span_is(name, constants[k].name))
            return term_of(constants[k].value);
    refuse(t, "'%.*s' is not a number, and no .param defines it", SPAN_SHOWN(name));
    return value;
}
// NOLINTEND(misc-no-recursion)
