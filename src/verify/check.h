/* The main job: is this circuit what the equations say? */
#pragma once

#include "reference/reference.h"
#include "spice/solver.h"
#include "verify/comparison.h"
#include "verify/plan.h"

typedef enum { OUTCOME_PASS, OUTCOME_FAIL, OUTCOME_INCONCLUSIVE } Outcome;

/* Why a check is inconclusive. */
typedef enum {
    DOUBT_NONE,
    DOUBT_SENSITIVE, /* the trajectories part only after the equations have parted from themselves */
    DOUBT_REFERENCE, /* the equations could not be solved to a tenth of the tolerance */
    DOUBT_SIMULATOR, /* the error still changed with the finest steps that ngspice managed */
    DOUBT_TOLERANCE, /* the error is within the tolerance, but so is most of the signal */
    DOUBT_SHORT,     /* a record ends before the network has settled */
    DOUBT_LATE,      /* it starts after most of the movement */
    DOUBT_COARSE,    /* its samples are too far apart */
    DOUBT_NOISE,     /* it is too noisy for the tolerance */
    DOUBT_STILL,     /* the equations hardly move from its start, so a dead circuit would agree with them */
    DOUBT_SCALES,    /* it fails as its time and volts were given, and passes with others */
    DOUBT_JOINED,    /* its own start may be the work of a short between two neurons */
} Doubt;

/* Every output format renders this one value. */
typedef struct {
    Outcome outcome;
    Doubt doubt;
    size_t n;
    double tolerance, t_end, noise;
    bool unsettled;
    double nudge, amplification, sensitive_from;
    Reference reference;
    Findings findings;
    Simulation simulation;
    double settling_time; /* NaN if the circuit is still moving at the end */
} Verdict;

/* Whatever can play a trajectory into a sink. */
typedef struct {
    bool (*play)(const void *context, const Transient *transient, Sink sink, const Monitor *monitor,
                 Simulation *simulation, Error *error);
    const void *context;
    bool fixed;          /* it is a record, which finer steps cannot improve */
    bool foreign;        /* it is the user's, and may have no weights at all */
    bool is_partial;     /* some outputs are the equations' own, so its energy means nothing */
    double noise;        /* its standard deviation, in V */
    double static_error; /* how far its g or its resting state is known to be from the intended one, in V */
    Doubt doubt;         /* why it cannot pass, whatever it shows */
    const Network *descends; /* whose energy it should descend; NULL for the intended one */
} Subject;

Subject subject_of_circuit(const Circuit *circuit);

/* The caller frees the verdict, also on failure. */
bool check_subject(const Network *network, const Plan *plan, Subject subject, const Monitor *monitor,
                   Verdict *verdict, Error *error);
void verdict_free(Verdict *verdict);

const char *verdict_word(const Verdict *verdict);
