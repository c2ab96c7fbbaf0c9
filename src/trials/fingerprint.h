/* A study's fingerprint: a hash of everything that its results depend on. Shards and checkpoints carry it, so
 * what enters it, and in which order, is part of format 1. */
#pragma once

#include "trials/trial.h"

/* Gives the study its fingerprint and its problem, from a prepared bench. */
bool fingerprint_take(const Bench *bench, Study *study, Error *error);
