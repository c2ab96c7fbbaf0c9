#include "spice/cuts/cut.h"

#include "base/memory.h"

enum { SECOND_SHARE_FROM = 120, SHARE_SIZE = 300, MOST_SHARES = 128 };

size_t cut_count_shares(size_t work) {
    const size_t pair = 2 * (size_t)SHARE_SIZE, pairs = (work + pair - 1) / pair;
    return work < SECOND_SHARE_FROM ? 1 : 2 * pairs < MOST_SHARES ? 2 * pairs : MOST_SHARES;
}

void cut_free(Cut *cut) {
    free(cut->ports);
    free(cut->start_volts);
    free(cut->shares);
    free(cut->order);
}

/* A "dc" value before "external" would crash ngspice 39, and 36 needs a number after it. */
void cut_write_ports(FILE *stream, const Cut *cut, const Share *share) {
    for (size_t k = 0; k < share->fed; k++) {
        const Port *port = &cut->ports[share->first_port + k];
        if (port->siemens > 0)
            fprintf(stream, "R" PORT_NAME "%zu %s %s %.15g\nI" PORT_NAME "%zu %s %s external 0\n", k,
                    port->node.text, cut->zero, 1 / port->siemens, k, cut->zero, port->node.text);
    }
}
