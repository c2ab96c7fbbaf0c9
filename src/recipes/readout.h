/* A network's outputs, read in the terms of the problem that it was made from. */
#pragma once

#include "model/network.h"
#include "model/recipe.h"

typedef struct {
    RecipeKind kind;
    union {
        struct {
            const Pattern *nearest;
            double overlap; /* of the outputs' signs with it; negative for its inverse */
            size_t wrong_pixels;
            bool recalled, faded; /* else the state is spurious */
        } hebb;
        struct {
            bool truth_known;
            size_t active, true_matches, found;
            double energy, true_energy; /* of the two-state network */
        } stereo;
        struct {
            double degrees, amplitude;
        } ring;
        double value; /* the converter's code, the cut, or the objective */
    };
} Readout;

bool readout_take(const Network *network, const Recipe *recipe, const double *outputs, Readout *readout,
                  Error *error);

/* 1 for on, -1 for off, 0 for an output that has stayed near the centre of its range. */
int readout_sign(const Network *network, double output);

/* Higher is better; 0 where the problem has no such order. */
double readout_merit(const Recipe *recipe, const Readout *readout);
