/* A circuit, cut at its linear resistor network: what the split solver needs to know of it.
 *
 * Without the network the rest falls apart into cells. A share is some of those, for one ngspice. A port is a
 * node of a cell that the network touches, or that is only watched.
 */
#pragma once

#include "model/transfer.h"
#include "spice/readings.h"

typedef struct {
    Probe node;
    double siemens; /* the sum of the network's conductances at it; 0 if it gets no current */
    /* What a wrong current does: it moves this neuron's u by so much for each coulomb, and the error leaks
     * away at this rate per second. */
    size_t neuron;
    double per_coulomb, leak_rate;
} Port;

typedef struct {
    size_t first, last; /* its neurons are order[first] to order[last - 1] */
    size_t first_port, last_port;
    size_t fed; /* only so many of them, the first, may get a current */
} Share;

/* A cut does not change once it is made, unless its kind says so. Vectors of volts and currents have a value
 * for each port. */
typedef struct Cut Cut;
struct Cut {
    Port *ports;
    size_t port_count;
    Share *shares;
    size_t share_count;
    size_t *order;         /* [n], or NULL for the neurons in their own order */
    const char *zero;      /* the node that the ports' volts are measured from */
    Transfer transfer;     /* at its steepest */
    double *start_volts;   /* a guess, */
    bool start_is_known;   /* and whether the first operating point will do: the guess is good, or does not
                              matter */
    bool holds_inverters;  /* the network does, so the shares do not */
    bool is_foreign;       /* see DeckText */
    bool plain;            /* see SpiceJob */
    OpAmpModel opamp;      /* if its op-amps can be written without their limits */
    double repeated_watts; /* see Readings */
    /* The sum over b of G_ab v_b, for each port a that gets a current. */
    void (*currents)(const Cut *cut, const double *volts, double *currents);
    /* Each neuron's u, at least roughly. `outputs` are in model units. */
    void (*states)(const Cut *cut, const double *volts, const double *outputs, double *states);
    /* Adds each such op-amp of a share, by probes_add_unlimited. */
    bool (*watch)(const Cut *cut, const Share *share, const Netlist *netlist, Probes *probes, Error *error);
    Writer *write; /* of a ShareDeck, with the lines of cut_write_ports */
};

typedef struct {
    const Cut *cut;
    const Share *share;
    const Netlist *netlist;
    const Transient *transient;
    const OpAmpModel *unlimited; /* NULL for op-amps with their limits */
} ShareDeck;

/* How many shares suit that much work, counted in ideal cells. They follow the circuit, never the machine, so
 * that results do not depend on it. */
size_t cut_count_shares(size_t work);

void cut_free(Cut *cut);

/* The lines that stand in for the network in a share's deck. */
void cut_write_ports(FILE *stream, const Cut *cut, const Share *share);
