/* Inputs that change with time: piecewise linear, and level before the first corner and after the last. */
#pragma once

#include "base/error.h"

typedef struct {
    double time, value;
} Corner;

/* A zeroed value is 0 at all times. */
typedef struct {
    size_t count;
    Corner *corners; /* in strictly ascending time */
} Waveform;

double waveform_at(const Waveform *waveform, double time);
double waveform_peak(const Waveform *waveform);

/* sum += addend */
bool waveform_add(Waveform *sum, const Waveform *addend, Error *error);

/* Sorts, drops repeats, and returns how many are left. */
size_t times_sort(double *times, size_t count);
