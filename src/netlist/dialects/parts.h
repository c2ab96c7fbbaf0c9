/* The readers of the kinds of card. Each takes the line after its first word, and writes plain lines for it.
 */
#pragma once

#include "netlist/dialects/line.h"

/* passives.c */
/* Most lines of a large deck are a resistor's name, nodes and ohms, with nothing to translate. False, with
 * nothing done, for any other. */
bool copy_plain_resistor(Translation *t, Instance *instance, size_t card);
void read_resistor(Line *line);
void read_capacitor(Line *line);
void read_inductor(Line *line);
void read_coupling(Line *line);

/* Puts a resistor, capacitor or inductor (by its letter) across the nodes, unless the value is 0 or NaN. */
void add_across(Line *line, char letter, const char *purpose, const char *plus, const char *minus,
                double value);

/* The same in series. Returns the node behind it. */
const char *add_in_series(Line *line, char letter, const char *purpose, const char *node, double value);

/* Holds the voltage between the nodes while the operating point is found. */
void add_start(Line *line, const char *name, const char *plus, const char *minus, double volts);

/* sources.c */
void read_source(Line *line);

/* controlled.c */
void read_controlled_source(Line *line);
void read_behavioural_source(Line *line);
void read_special_function(Line *line);

/* The pairs that come next, as a function of the input. */
Term read_table(Line *line, Term input);

/* devices.c */
void read_diode(Line *line);
void read_transistor(Line *line);
void read_switch(Line *line);
void read_transmission_line(Line *line);

/* models.c */
typedef struct {
    Entry *entry;
    Instance *home;
    Span type;
    const char *parameters; /* with those of the model that it is derived from */
} Model;

bool model_exists(Line *user, Span name);
Model model_find(Line *user, Span name);

/* Whether it sets one of the parameters "a|b". */
bool model_sets(const Model *model, const char *parameters);

/* line_attributes, for its parameters. */
const char *model_read(Line *user, const Model *model, const char *wanted, double *values,
                       const char *passed);

/* Makes sure that ngspice gets the model, and returns its name. */
const char *model_emit(Line *user, const Model *model);

/* Says that one of our own definitions stands in for a tool's, if that is so. */
void note_stand_in(Line *user, const Entry *entry);

/* Refuses a name that nothing defines. */
void refuse_undefined(Line *user, const char *what, Span name);

/* directives.c */
void read_directive(Line *line);

/* Reads what holds for the whole deck: .step, the temperature and .tran. `run` counts from 1, or is 0. */
void read_settings(Translation *t, size_t run);

/* steps.c: returns how many values the .step has, and takes number `index` of them, counting round. */
size_t read_step(Line *line, size_t index);
