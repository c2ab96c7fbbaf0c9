#include "options/settings.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static const char SWITCH_WORDS[] = "no|yes|false|true|0|1";

static bool check_number(const Option *option, const char *text, Error *error) {
    double value;
    if (!number_parse_quantity(span_of(text), &value))
        return FAIL(error, "'%.40s' is not a finite number%s", text,
                    strchr(text, ',') ? "; give one number, with a decimal point" : "");
    if (strcmp(option->about.value, "TIME") == 0 && text[strlen(text) - 1] == 's')
        return FAIL(error, "'%.40s' has a unit, but this time is in model units; divide seconds by --tau",
                    text);
    if (option->kind == KIND_COUNT && value != floor(value))
        return FAIL(error, "'%.40s' is not a whole number", text);
    if (value <= 0 && option->least > 0 && option->kind == KIND_NUMBER)
        return FAIL(error, "%.40s is not positive", text);
    if (value < option->least || value > option->most)
        return FAIL(error, "%.40s is out of range; give a value from %.10g to %.10g%s", text, option->least,
                    option->most,
                    strcmp(option->about.value, "FRACTION") == 0 && value > option->most && !strchr(text, '%')
                        ? ", or write a percentage with %"
                        : "");
    return true;
}

static bool check_value(const Option *option, const char *text, Error *error) {
    if (!text[0])
        return FAIL(error, "the value is empty");
    switch (option->kind) {
    case KIND_SWITCH:
        return text_choice(SWITCH_WORDS, text) >= 0 || FAIL(error, "'%.40s' is neither yes nor no", text);
    case KIND_CHOICE: /* a bare word that is no file is more likely a slip */
        return text_choice(option->about.value, text) >= 0 ||
               ((option->traits & INPUT_FILE) && (strpbrk(text, "./") || access(text, F_OK) == 0)) ||
               FAIL(error, "'%.40s' is unknown; choose from %s", text, option->about.value);
    case KIND_NUMBER:
    case KIND_COUNT:
        return ((option->traits & MAY_BE_AUTO) && span_is(span_of(text), "auto")) ||
               check_number(option, text, error);
    default:
        return true;
    }
}

static void free_texts(Setting *setting) {
    free(setting->text);
    free(setting->place);
    free(setting->file);
}

static void clear(Setting *setting) {
    for (Setting *further = setting->next, *next; further; further = next) {
        next = further->next;
        free_texts(further);
        free(further);
    }
    free_texts(setting);
    *setting = (Setting){0};
}

static bool store(Setting *setting, const Setting *value, Error *error) {
    Setting copy = {text_copy(value->text, error), text_copy(value->place, error),
                    value->file ? text_copy(value->file, error) : NULL, NULL};
    if (!copy.text || !copy.place || (value->file && !copy.file)) {
        clear(&copy);
        return false;
    }
    clear(setting);
    *setting = copy;
    return true;
}

static bool check_and_store(Setting *setting, OptionId id, const char *text, const char *file, long line,
                            Error *error) {
    const Option *option = &option_table[id];
    char place[600];
    if (file)
        snprintf(place, sizeof place, "%s:%ld: %s", file, line, option->about.name);
    else
        snprintf(place, sizeof place, "--%s", option->about.name);
    if (!check_value(option, text, error))
        return FAIL_AT(error, "%s", place);
    char *value = file_resolve(option_is_path(id, text) ? file : NULL, text, error);
    const bool ok = value && store(setting, &(Setting){value, place, (char *)file, NULL}, error);
    free(value);
    return ok;
}

bool settings_set(Settings *settings, OptionId id, const char *text, const char *file, long line,
                  Error *error) {
    if (text)
        return check_and_store(&settings->values[id], id, text, file, line, error);
    clear(&settings->values[id]);
    return true;
}

bool settings_add(Settings *settings, OptionId id, const char *text, Error *error) {
    if (!text || !option_has(id, REPEATABLE) || !settings_has(settings, id))
        return settings_set(settings, id, text, NULL, 0, error);
    Setting *last = &settings->values[id], *further;
    while (last->next)
        last = last->next;
    if (!ALLOCATE(further, 1, error) || !check_and_store(further, id, text, NULL, 0, error)) {
        free(further);
        return false;
    }
    last->next = further;
    return true;
}

void settings_free(Settings *settings) {
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        clear(&settings->values[id]);
}

bool settings_has(const Settings *settings, OptionId id) {
    return settings->values[id].text != NULL;
}

bool switch_is_on(const char *text) {
    return text_choice("yes|true|1", text) >= 0;
}

static void write_argument(FILE *stream, OptionId id, const char *text) {
    const bool is_switch = option_table[id].kind == KIND_SWITCH;
    fprintf(stream, " --%s", option_table[id].about.name);
    if (is_switch && switch_is_on(text))
        return;
    fputc(is_switch || text[0] == '-' ? '=' : ' ', stream);
    text_write_shell_word(stream, text);
}

void settings_write_arguments(FILE *stream, const Settings *settings) {
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        for (const Setting *value = &settings->values[id]; value && value->text; value = value->next)
            write_argument(stream, id, value->text);
}
