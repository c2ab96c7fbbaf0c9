#include "report/info.h"

#include <math.h>

static double density(const Network *network) {
    return (double)network->weights->nonzeros / ((double)network->n * (double)network->n);
}

static size_t self_connections(const Network *network) {
    size_t count = 0;
    for (size_t i = 0; i < network->n; i++)
        count += weights_at(network->weights, i, i) != 0;
    return count;
}

bool info_write_text(FILE *stream, const void *info, Error *error) {
    const Network *network = ((const Info *)info)->network;
    const Spectrum *spectrum = &((const Info *)info)->spectrum;
    const bool symmetric = network->weights->symmetric;
    (void)error;
    fprintf(stream, "network        %s\n", network->name);
    fprintf(stream, "neurons        %zu\n", network->n);
    fprintf(stream, "weights        %zu (density %.3g%%), %zu on the diagonal\n", network->weights->nonzeros,
            100 * density(network), self_connections(network));
    fprintf(stream, "symmetric      %s\n", symmetric ? "yes" : "no, so the energy theorem does not apply");
    fprintf(stream, "eigenvalues    %s%.6g to %.6g%s\n", symmetric ? "" : "real parts ", spectrum->range[0],
            spectrum->range[1], spectrum->estimated ? " (estimated)" : "");
    fprintf(stream, "transfer       %s %s, gain %g\n", network->transfer.unipolar ? "unipolar" : "bipolar",
            transfer_name(&network->transfer), network->transfer.gain);
    if (isinf(spectrum->critical_gain))
        fputs("critical gain  none: the state u = 0 is stable at every gain\n", stream);
    else
        fprintf(stream, "critical gain  %.6g: above it, the state u = 0 is unstable\n",
                spectrum->critical_gain);
    return true;
}

json_t *info_json(const Info *info) {
    const Network *network = info->network;
    const Spectrum *spectrum = &info->spectrum;
    return json_pack("{s:i, s:s, s:I, s:I, s:f, s:I, s:b, s:{s:o, s:o, s:b}, s:f, s:o}", "format", 1, "name",
                     network->name, "neurons", (json_int_t)network->n, "weights",
                     (json_int_t)network->weights->nonzeros, "density", density(network), "self_connections",
                     (json_int_t)self_connections(network), "symmetric", network->weights->symmetric,
                     "eigenvalues", "min", json_number(spectrum->range[0]), "max",
                     json_number(spectrum->range[1]), "estimated", spectrum->estimated, "gain",
                     network->transfer.gain, "critical_gain", json_number(spectrum->critical_gain));
}
