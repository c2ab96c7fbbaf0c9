/* A fault in words. */
#pragma once

#include "diagnosis/faults.h"

/* One sentence, without a line end. */
typedef struct {
    char text[1000];
} FaultText;
FaultText fault_text(const Fault *fault);

/* What would decide between the causes that the behaviour cannot tell apart; empty if there is one cause. */
FaultText fault_measurement(const Fault *fault);

typedef struct {
    char text[80];
} Phrase;

/* `neuron` is the one that the sentence is about, or 0. */
Phrase suspect_phrase(Suspect value, size_t neuron);
