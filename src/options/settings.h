/* Values for the options, each with the place that it came from. */
#pragma once

#include "base/error.h"
#include "options/table.h"

typedef struct Setting {
    char *text;           /* NULL when unset */
    char *place;          /* "--gain" or "net.xml:12: gain" */
    char *file;           /* the network file that holds it, or NULL */
    struct Setting *next; /* a further value of an option that REPEATABLE, or NULL */
} Setting;

/* A zeroed value is empty. */
typedef struct {
    Setting values[OPTION_COUNT];
} Settings;

/* Checks the value and stores it; NULL unsets. `file` is NULL for the command line. */
bool settings_set(Settings *settings, OptionId id, const char *text, const char *file, long line,
                  Error *error);

/* Keeps the caller's earlier values of an option that REPEATABLE. For any other it is settings_set. */
bool settings_add(Settings *settings, OptionId id, const char *text, Error *error);

void settings_free(Settings *settings);

bool settings_has(const Settings *settings, OptionId id);

bool switch_is_on(const char *text);

/* As the words of a shell command, each after a space. */
void settings_write_arguments(FILE *stream, const Settings *settings);
