/* A model of a built board: the network's equations, with a parameter for each way in which its parts may be
 * off. Every parameter is 0 on an exact board. With W the weights as built,
 *
 *     C_i du_i/dt = speed_i (gain_i (sum_j W_ij V_j + I_i) - leak_i u_i),    V_i = g(u_i) + bend_i(g(u_i))
 *
 * Here u is what the output shows, so an amplifier's gain multiplies the drives. */
#pragma once

#include "circuit/circuit.h"

/* Beyond these the fit takes too long: the neurons whose parts are fitted, and the steps of one run. */
enum { MOST_FITTED_NEURONS = 32, MOST_FITTED_STEPS = 4000 };

/* The bend is a broken line through 0 and three points a side, at thirds of the swing. */
enum { BEND_POINTS = 3 };

/* Those marked "log" are logarithms of factors, and the rest are added to their values. */
typedef enum {
    BOARD_TAU,        /* log: on the seconds in a time unit */
    BOARD_VOLTS,      /* log: on the volts for V = 1 */
    BOARD_ZERO,       /* to the volts for V = 0, in units of V */
    BOARD_RAILS,      /* log: on the supply, which sets the references and a shaper's breakpoints */
    BOARD_LOADING,    /* log: on the share of a passive node's leak that its drives make */
    BOARD_REFERENCES, /* two: to the positive one and the negative one, as shares */
    BOARD_BEND = BOARD_REFERENCES + 2, /* the odd bend that all neurons share */
    BOARD_PARAMETERS = BOARD_BEND + BEND_POINTS
} BoardParameter;

typedef enum {
    NEURON_SPEED,        /* log */
    NEURON_GAIN,         /* log */
    NEURON_LEAK,         /* log: on the conductance of its resistor */
    NEURON_FEEDING_LEAK, /* log: the same, where that resistor also sets the gain */
    NEURON_BIAS,
    NEURON_INPUT,      /* as a share */
    NEURON_INVERTER,   /* as a share of each negative weight that leaves it */
    NEURON_START_GAIN, /* log: on u at every start, */
    NEURON_START_SHIFT,
    NEURON_BEND, /* the positive side, then the negative one */
    NEURON_PARAMETERS = NEURON_BEND + 2 * BEND_POINTS
} NeuronParameter;

typedef struct {
    double spread; /* the standard deviation among sound boards; 0 for a parameter that stays 0 */
    double bound;  /* that no sound board passes */
} Prior;

/* What is known of the board before it is measured. */
typedef struct {
    Scales scales;
    PartTolerances tolerances;
    bool real_parts, is_passive, has_shaper;
    bool tau_is_known, volts_are_known;
} BoardKind;

/* The shared parameters come first, then each neuron's, then the weights row by row. */
typedef struct {
    const Network *network;
    BoardKind kind;
    size_t count;   /* of the parameters; only the shared ones in a network that is too large */
    double *values; /* [count] */
    Prior *priors;  /* [count] */
    double fastest_rate, peak_gain, longest_step; /* of the network */
    double *work;
} Board;

/* One capture as the fit sees it: the means of its samples over short stretches of time. It has parameters of
 * its own: the release, in time units, and then what board_own_spread tells of. */
typedef struct {
    size_t channels, bins;
    const size_t *neurons;                       /* [channels] */
    const double *start;                         /* [n] */
    bool start_is_unknown, channels_are_unknown; /* so they may be far off */
    double cost;                                 /* its share, in the last fit */
    bool begins_at_release;                      /* by definition, since its first sample is the start */
    double release_seconds;
    double *seconds; /* [bins] */
    double *errors;  /* [bins], the standard deviation of each mean, in volts */
    double *volts;   /* [bins * channels] */
    double *own;     /* [board_own_count] */
} Binned;

enum { OWN_RELEASE, OWN_START };

/* The caller frees the board, also on failure. */
bool board_init(Board *board, const Network *network, BoardKind kind, Error *error);
void board_free(Board *board);

static inline size_t board_neuron(size_t i, NeuronParameter parameter) {
    return BOARD_PARAMETERS + i * NEURON_PARAMETERS + parameter;
}

static inline size_t board_weight(size_t n, size_t i, size_t j) {
    return BOARD_PARAMETERS + n * NEURON_PARAMETERS + i * n + j;
}

size_t board_own_count(const Board *board, size_t channels);
double board_own_spread(const Board *board, const Binned *binned, size_t k);

/* How long a fit follows the response to the release or to an input, in model units. */
double board_response_time(const Network *network);

/* The time from the release to which a fit looks. */
double board_horizon(const Network *network);

/* Whether the equations can be followed that far in few enough steps. */
bool board_is_affordable(const Network *network);

/* Fills volts [bins * channels] for the first `bins` of the capture. */
void board_predict(const Board *board, const Binned *binned, size_t bins, double *volts);
