/* Eigenvalues of the weights, and the gain at which they overcome the leaks. */
#pragma once

#include "model/network.h"

typedef struct {
    double range[2];      /* the least and greatest real part of T's eigenvalues */
    bool estimated;       /* by Arnoldi's iteration, for a large network */
    double critical_gain; /* where the equations, linearised at u = 0, turn unstable; infinite if never */
} Spectrum;

bool spectrum_of_weights(const Weights *weights, double range[2], Error *error);
bool spectrum_of_network(const Network *network, Spectrum *spectrum, Error *error);

/* Two orthonormal vectors [2 n] that span, roughly, the eigenvectors with the greatest real parts. */
bool spectrum_leading_plane(const Weights *weights, double *vectors, Error *error);
