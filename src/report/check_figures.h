/* The figures of a check. Each is a Writer of a CheckReport. */
#pragma once

#include "report/page.h"
#include "report/verdict.h"
#include "svg/plot.h"

enum { MOST_SHOWN = 32 };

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

/* recipe_figures.c. The picture's elements carry data-i, and the frames let the page's slider repaint them.
 */
Writer figure_pixels, figure_bump, figure_bits, figure_cut;
bool frames_write(FILE *stream, const CheckReport *report, Error *error);

/* check_page.c */
extern const Figure check_figures[];
Writer check_page_write;

/* Whether the circuit is small enough for the page to hold its deck and its parts list. */
bool check_page_embeds(const Circuit *circuit);
