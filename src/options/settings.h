/* Values for the options, each with the place that it came from. */
#pragma once

#include "base/error.h"
#include "options/table.h"

typedef struct {
    char *text;  /* NULL when unset */
    char *place; /* "--gain" or "net.xml:12: gain" */
    char *file;  /* the network file that holds it, or NULL */
} Setting;

/* A zeroed value is empty. */
typedef struct {
    Setting values[OPTION_COUNT];
} Settings;

/* Checks the value and stores it; NULL unsets. `file` is NULL for the command line. */
bool settings_set(Settings *settings, OptionId id, const char *text, const char *file, long line,
                  Error *error);

/* Copies what `over` sets into `settings`. A start in `over` replaces a start of either kind, with its noise.
 */
bool settings_overlay(Settings *settings, const Settings *over, Error *error);

void settings_free(Settings *settings);

bool settings_has(const Settings *settings, OptionId id);

/* The value, else the default, else NULL, 0 or false. */
const char *settings_text(const Settings *settings, OptionId id);
double settings_number(const Settings *settings, OptionId id);
size_t settings_count(const Settings *settings, OptionId id);
int settings_choice(const Settings *settings, OptionId id);
bool settings_switch(const Settings *settings, OptionId id);

double settings_number_or(const Settings *settings, OptionId id, double fallback);

/* For messages. */
const char *settings_place(const Settings *settings, OptionId id);

/* As the words of a shell command, each after a space. */
void settings_write_arguments(FILE *stream, const Settings *settings);
