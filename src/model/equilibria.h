/* The states of rest of one or two neurons. */
#pragma once

#include "model/network.h"

enum { MOST_EQUILIBRIA = 16 };

typedef enum { REST_ATTRACTOR, REST_SADDLE, REST_REPELLER } RestKind;

typedef struct {
    double outputs[2];
    RestKind kind;
} Equilibrium;

/* With the inputs and the gain of `time`. Returns how many it found. */
size_t equilibria_find(const Network *network, double time, Equilibrium found[MOST_EQUILIBRIA]);
