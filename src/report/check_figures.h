/* The figures of a check. Each is a Writer of a CheckReport. */
#pragma once

#include "report/page.h"
#include "report/verdict.h"
#include "svg/plot.h"

enum { MOST_SHOWN = 32, MOST_FIGURES = 24 };

/* The neurons that are drawn one by one: all of a small network, else the worst few. The worst comes first,
 * unless all have a colour of their own. */
typedef struct {
    size_t count;
    size_t neurons[MOST_SHOWN];
} Shown;

Shown shown_neurons(const Verdict *verdict);

/* time_figures.c */
Writer figure_trajectories, figure_difference, figure_energy;

/* landscape.c */
Writer figure_energy_curve, figure_landscape, figure_plane;
bool plane_is_of_patterns(const CheckReport *report);

/* check_facts.c */
void check_facts_write(FILE *stream, const CheckReport *report);

/* cause_figures.c */
Writer figure_budget, figure_sensitivity;

/* recipe_figure.c. The frames let the page's slider repaint the figure's neurons. */
Writer figure_recipe;
bool frames_write(FILE *stream, const CheckReport *report, Error *error);

/* check_page.c */
typedef struct {
    Figure items[MOST_FIGURES]; /* up to a NULL name */
} CheckFigures;

CheckFigures check_figures(const CheckReport *report);
Writer check_page_write;

/* Whether the circuit is small enough for the page to hold its deck and its parts list. */
bool check_page_embeds(const Circuit *circuit);
